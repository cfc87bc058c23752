// When a text is read as HTML.
import { hasHtmlExtension } from '../../shared/file-names';

const LEAD = String.raw`^\uFEFF?\s*(?:(?:<\?xml[^>]*>|<!--(?:[^-]|-(?!->))*-->)\s*){0,20}`;
/** Only XML has an internal subset, which starts with `[`. */
const DOCTYPE = new RegExp(String.raw`${LEAD}<!doctype\s+html(?:\s[^[>]*)?>`, 'i');
/** Only this many characters at the start are searched for signs of HTML. */
export const HEAD_LENGTH = 8192;

/** Such a text is HTML unless it is well-formed XML. A browser holds an `.xhtml` file to XML's rules in any case. */
export function mayBeHtml(head: string, fileName = ''): boolean {
  if (hasXhtmlExtension(fileName)) return false;
  return hasHtmlExtension(fileName) || DOCTYPE.test(head.slice(0, HEAD_LENGTH));
}

export function hasXhtmlExtension(fileName: string): boolean {
  return /\.xht(?:ml)?(?:\.gz)?$/i.test(fileName);
}

/** The encoding that `<meta charset>` or the older `<meta http-equiv content>` names. */
export function metaCharset(head: string): string | undefined {
  const markup = head.replace(/<!--[^]*?(?:-->|$)/g, '');
  for (const [tag] of markup.matchAll(/<meta\s[^<>]*>/gi)) {
    const isAboutType = /\shttp-equiv\s*=\s*["']?content-type/i.test(tag);
    const searched = isAboutType ? tag : tag.replace(/\s(?!charset)[\w-]+\s*=\s*(?:"[^"]*"|'[^']*')/gi, '');
    const label = /\bcharset\s*=\s*["']?\s*([\w:.-]+)/i.exec(searched)?.[1];
    if (label) return label;
  }
  return undefined;
}
