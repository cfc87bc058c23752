// Where the XML lies in a log, or in a file of several documents. A log's own lines hold what looks like tags too, such
// as `<main>` or `List<String>`, but nothing ever closes those.
import { isBlank, matchAt, NAME, SPACE, sticky } from '../characters';
import { Dtd } from '../dtd/dtd';
import { readDoctype } from '../dtd/reader';
import type { Span } from '../node';
import { SECTIONS } from '../parser/salvager';
import type { TreeContent } from '../tree';

const TAG = sticky(`<(/?)(${NAME})((?:${SPACE}(?:[^<>"']|"[^<"]*"|'[^<']*'){0,10000}?)?)(/?)>`);
/** Such as `<main> started` or `<14>Dec 1`. */
const LOG_LINE = /^<(?:\d|[^<>\r\n=]*> +[^\s])/gm;
const REST_OF_LINE = sticky('[^\\r\\n]*');

interface Token extends Span {
  type: 'start' | 'end' | 'empty' | 'prolog' | 'remark' | 'cdata';
  name: string;
  hasAttributes?: boolean;
  /** Of a start tag: the index of its end tag. */
  closer?: number;
}

export function startsWithMarkup(text: string): boolean {
  return /^\uFEFF?[ \t\r\n]*</.test(text);
}

/** Whether a reading as one document shows the signs of a log or of several documents. */
export function mayHoldMessages(text: string, { errors, refusal }: TreeContent): boolean {
  if (errors.length === 0 && refusal === undefined) return false;
  if (errors.some(({ code }) => code === 'text-outside-root')) return true;
  const [first, second] = text.slice(0, 10_000).matchAll(LOG_LINE);
  if (first?.index === 0 && second) return true;
  const isProlog = ({ start }: Span): boolean =>
    start > 0 && /^<(?:\?xml\s|!DOCTYPE)/.test(text.slice(start, start + 9));
  return errors.some((error) => error.code === 'syntax' && isProlog(error));
}

/** Each is a root element, with the prolog and the comments that stand right beside it. */
export function findMessages(text: string): Span[] {
  const tokens = tokensOf(text);
  const closedNames = pairTags(tokens);
  const follows = (at: number): boolean => at > 0 && isBlank(text.slice(tokens[at - 1].end, tokens[at].start));
  const messages: Span[] = [];
  for (let at = 0, taken = 0; at < tokens.length; at++) {
    const { type, closer } = tokens[at];
    const isCutOff = type === 'start' && closer === undefined;
    if (isCutOff ? !startsMessage(text, tokens, at, closedNames) : type !== 'start' && type !== 'empty') continue;
    let first = at;
    while (first > taken && follows(first) && /prolog|remark/.test(tokens[first - 1].type)) {
      if (tokens[--first].name === 'xml') break;
    }
    const cut = isCutOff ? cutOffEnd(text, tokens, at) : undefined;
    at = cut?.last ?? closer ?? at;
    while (!cut && tokens[at + 1]?.type === 'remark' && follows(at + 1)) at++;
    messages.push({ start: tokens[first].start, end: cut?.end ?? tokens[at].end });
    taken = at + 1;
  }
  return messages;
}

function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  // Searching again for a terminator that does not come would be quadratic.
  const sections = new Set(SECTIONS);
  const tokenAt = (start: number): Token | undefined => {
    const [tag, slash, name, attributes, closing] = matchAt(TAG, text, start) ?? [];
    if (tag) {
      const type = slash ? 'end' : closing ? 'empty' : 'start';
      return { type, name, start, end: start + tag.length, hasAttributes: /=\s*["']/.test(attributes) };
    }
    if (text.startsWith('<!DOCTYPE', start)) {
      return { type: 'prolog', name: '', start, end: readDoctype(text, start, new Dtd(text.length), () => {}) };
    }
    const section = [...sections].find(({ opener }) => text.startsWith(opener, start));
    const last = section ? text.indexOf(section.terminator, start + section.opener.length) : -1;
    if (last < 0) return void sections.delete(section!);
    const end = last + section!.terminator.length;
    if (/^<\?xml\s/.test(text.slice(start, start + 6))) return { type: 'prolog', name: 'xml', start, end };
    return { type: section!.opener === '<![CDATA[' ? 'cdata' : 'remark', name: '', start, end };
  };
  for (let at = text.indexOf('<'); at >= 0;) {
    const token = tokenAt(at);
    if (token) tokens.push(token);
    at = text.indexOf('<', token?.end ?? at + 1);
  }
  return tokens;
}

/** Gives each start tag its `closer`, and returns the names that have one somewhere. */
function pairTags(tokens: Token[]): Set<string> {
  const closedNames = new Set<string>();
  const open: Token[] = [];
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
      closedNames.add(token.name);
    }
  }
  return closedNames;
}

/** Whether a tag that nothing closes starts a message that was cut off. */
function startsMessage(text: string, tokens: Token[], at: number, closedNames: Set<string>): boolean {
  const [before, tag, next] = [tokens[at - 1], tokens[at], tokens[at + 1]];
  if (tag.hasAttributes || closedNames.has(tag.name)) return true;
  if (before?.type === 'prolog' && isBlank(text.slice(before.end, tag.start))) return true;
  return next !== undefined && next.type !== 'prolog' && /^(?:\r?\n[ \t]+)?$/.test(text.slice(tag.end, next.start));
}

/** Such a message goes on while markup follows markup, and then to the end of the line. */
function cutOffEnd(text: string, tokens: Token[], root: number): { last: number; end: number } {
  let last = root;
  for (let next; (next = tokens[last + 1]);) {
    const gap = text.slice(tokens[last].end, next.start);
    const isAnother = next.type === 'prolog' || (next.name === tokens[root].name && /[\r\n]$/.test(gap));
    if (isAnother || !isBlank(gap)) break;
    last = next.closer ?? last + 1;
  }
  const { type, end } = tokens[last];
  const rest = matchAt(REST_OF_LINE, text.slice(0, tokens[last + 1]?.start), end)![0];
  return { last, end: type === 'start' || rest.startsWith('<') ? end + rest.length : end };
}
