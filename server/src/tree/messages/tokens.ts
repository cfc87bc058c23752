// All that looks like markup in a log, with the tags paired.
import { matchAt, NAME, SPACE, sticky } from '../characters';
import { Dtd } from '../dtd/dtd';
import { readDoctype } from '../dtd/reader';
import type { Span } from '../node';
import { forwardSearch, sectionAt } from '../parser/sections';

const TAG = sticky(`<(/?)(${NAME})((?:${SPACE}(?:[^<>"']|"[^<"]*"|'[^<']*'){0,10000}?)?)(/?)>`);
/** Java's `Class<?>` and `List<? extends T>` open nothing. */
const SECTION_START = sticky(`<!|<\\?${NAME}`);

export interface LogToken extends Span {
  /** `misc` is a comment or a processing instruction. */
  type: 'start' | 'end' | 'empty' | 'prolog' | 'misc' | 'cdata';
  name: string;
  hasAttributes?: boolean;
  /** Of a start tag: the index of its end tag. */
  closer?: number;
}

export function tokensOf(text: string): LogToken[] {
  const tokens: LogToken[] = [];
  const nextPlaceOf = forwardSearch(text);
  const sectionTokenAt = (start: number): LogToken | undefined => {
    const section = sectionAt(text, start);
    if (!section || !matchAt(SECTION_START, text, start)) return undefined;
    const { opener, terminator } = section;
    const end = nextPlaceOf(terminator, start + opener.length) + terminator.length;
    if (end === Infinity) return undefined;
    // A truncated section must not take the end of one on a later line. Nested CDATA is split, so it may.
    const again = nextPlaceOf(opener, start + opener.length);
    if (again < end && nextPlaceOf('\n', start) < again && !text.startsWith('<![CDATA[', end)) return undefined;
    if (/^<\?xml\s/.test(text.slice(start, start + 6))) return { type: 'prolog', name: 'xml', start, end };
    return { type: opener === '<![CDATA[' ? 'cdata' : 'misc', name: '', start, end };
  };
  const tokenAt = (start: number): LogToken | undefined => {
    if (text.startsWith('<!DOCTYPE', start)) {
      return { type: 'prolog', name: '', start, end: readDoctype(text, start, new Dtd(text.length), () => {}) };
    }
    const [tag, slash, name, attributes, closing] = matchAt(TAG, text, start) ?? [];
    if (!tag) return sectionTokenAt(start);
    const end = start + tag.length;
    // Parsers quote the end tag that they miss.
    if (slash && text.endsWith(' "', start) && text[end] === '"') return undefined;
    const type = slash ? 'end' : closing ? 'empty' : 'start';
    return { type, name, start, end, hasAttributes: /=\s*["']/.test(attributes) };
  };
  for (let at = text.indexOf('<'); at >= 0;) {
    const token = tokenAt(at);
    if (token) tokens.push(token);
    at = text.indexOf('<', token?.end ?? at + 1);
  }
  pairTags(tokens);
  return tokens;
}

function pairTags(tokens: LogToken[]): void {
  const open: LogToken[] = [];
  const openCounts = new Map<string, number>();
  const count = (name: string, by: number): unknown => openCounts.set(name, (openCounts.get(name) ?? 0) + by);
  for (const [at, token] of tokens.entries()) {
    if (token.type === 'start') {
      open.push(token);
      count(token.name, 1);
    } else if (token.type === 'end' && openCounts.get(token.name)) {
      while (open.at(-1)!.name !== token.name) count(open.pop()!.name, -1);
      open.pop()!.closer = at;
      count(token.name, -1);
    }
  }
}
