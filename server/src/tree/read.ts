import { parseHtml } from './html/parse';
import { mayBeHtml } from './html/signs';
import { parse } from './parse';
import type { Tree } from './tree';

export interface HowToRead {
  /** Its extension may say that the text is HTML. */
  fileName?: string;
  /** Reads it as HTML even if it is well-formed XML. */
  html?: boolean;
}

/** As XML, or as HTML where that is asked for or the text is a page that is not well-formed. */
export function readText(text: string, { fileName, html }: HowToRead = {}): Tree {
  const xml = html ? undefined : parse(text);
  return xml && (xml.wellFormed || !mayBeHtml(text, fileName)) ? xml : parseHtml(text);
}
