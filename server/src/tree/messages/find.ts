// Where the XML lies in a log, or in a file of several documents. A log's own lines hold what looks like tags too, such
// as `<main>` or `List<String>`, but nothing ever closes those.
import { isBlank, matchAt, NAME, SPACE, sticky } from '../characters';
import { Dtd } from '../dtd/dtd';
import { readDoctype } from '../dtd/reader';
import type { Span } from '../node';
import { forwardSearch, sectionAt } from '../parser/sections';
import type { TreeContent } from '../tree';

/** Syslog's `<14>Dec 1`, or WebLogic's `<Dec 1, 2024>`. */
const STAMP = /^\uFEFF?\s*<(?:\d+>|\w+ \d)/;
/** Such as `<main> started` or `<INFO><main> started`, which only repetition tells from XML. */
const LOG_LINE = /^(?:<(?!\/)[^<>\r\n=]*>){1,9} +[^\s]/gm;
/** A start tag with content on its line. */
const ONE_LINE_ROOT = new RegExp(`^<(${NAME})(?:\\s[^<>\\r\\n]*)?>\\S`, 'u');
const REST_OF_LINE = sticky('[^\\r\\n]*');
/** What follows a tag that a sentence mentions. */
const PROSE = sticky(String.raw`[ \t]+[^\s<]|["'.,:)]\s`);
const TAG = sticky(`<(/?)(${NAME})((?:${SPACE}(?:[^<>"']|"[^<"]*"|'[^<']*'){0,10000}?)?)(/?)>`);
/** Java's `Class<?>` and `List<? extends T>` open nothing. */
const SECTION_START = sticky(`<!|<\\?${NAME}`);

interface LogToken extends Span {
  /** `misc` is a comment or a processing instruction. */
  type: 'start' | 'end' | 'empty' | 'prolog' | 'misc' | 'cdata';
  name: string;
  hasAttributes?: boolean;
  /** Of a start tag: the index of its end tag. */
  closer?: number;
}

/** Whether the errors from parsing the text as one document suggest a log or several documents. */
export function mayHoldMessages(text: string, { errors, limitError }: TreeContent): boolean {
  if (errors.length === 0 && limitError === undefined) return false;
  if (errors.some(({ code }) => code === 'text-outside-root')) return true;
  const [first, second] = text.slice(0, 100_000).matchAll(LOG_LINE);
  if (STAMP.test(text) || (first?.index === 0 && second)) return true;
  const root = errors.some(({ code }) => code === 'unclosed-element') && ONE_LINE_ROOT.exec(text)?.[1];
  // Each line may be a document.
  if (root && (text.includes(`\n<${root} `) || text.includes(`\n<${root}>`))) return true;
  const isProlog = ({ start }: Span): boolean =>
    start > 0 && /^<(?:\?xml\s|!DOCTYPE)/.test(text.slice(start, start + 9));
  return errors.some((error) => error.code === 'syntax' && isProlog(error));
}

/** Each is a root element, with the prolog and the comments that stand right beside it. */
export function findMessages(text: string): Span[] {
  const tokens = tokensOf(text);
  const cutOffStarts = cutOffStartsIn(text, tokens);
  const follows = (at: number): boolean => at > 0 && isBlank(text.slice(tokens[at - 1].end, tokens[at].start));
  const messages: Span[] = [];
  for (let at = 0, taken = 0; at < tokens.length; at++) {
    const { type, closer } = tokens[at];
    const isCutOff = type === 'start' && closer === undefined;
    if (isCutOff ? !cutOffStarts.has(at) : type !== 'start' && type !== 'empty') continue;
    let first = at;
    while (first > taken && follows(first) && /prolog|misc/.test(tokens[first - 1].type)) {
      if (tokens[--first].name === 'xml') break;
    }
    const cut = isCutOff ? cutOffEnd(text, tokens, at) : undefined;
    at = cut?.last ?? closer ?? at;
    while (!cut && tokens[at + 1]?.type === 'misc' && follows(at + 1)) at++;
    messages.push({ start: tokens[first].start, end: cut?.end ?? tokens[at].end });
    taken = at + 1;
  }
  return messages;
}

/** The indexes of the unclosed start tags that begin a truncated message. */
function cutOffStartsIn(text: string, tokens: LogToken[]): Set<number> {
  const closedNames = new Set<string>();
  const unclosedCounts = new Map<string, number>();
  for (const { type, name, closer } of tokens) {
    if (closer !== undefined) closedNames.add(name);
    else if (type === 'start') unclosedCounts.set(name, (unclosedCounts.get(name) ?? 0) + 1);
  }
  const leadsOn = (at: number): boolean =>
    at + 1 < tokens.length &&
    tokens[at + 1].type !== 'prolog' &&
    /^(?:\r?\n[ \t]+)?$/.test(text.slice(tokens[at].end, tokens[at + 1].start));
  const starts = new Set<number>();
  const startsMessage = (at: number): boolean => {
    const [before, tag, next] = [tokens[at - 1], tokens[at], tokens[at + 1]];
    if (tag.hasAttributes || (before?.type === 'prolog' && isBlank(text.slice(before.end, tag.start)))) return true;
    if (closedNames.has(tag.name)) return !matchAt(PROSE, text, tag.end);
    if (!leadsOn(at)) return false;
    if (next.type === 'start' && next.closer === undefined)
      return starts.has(at + 1) || !matchAt(PROSE, text, next.end);
    // A logger's `<main>` may stand right before each message, but a cut rarely falls just after the first child.
    const last = next.closer ?? at + 1;
    return unclosedCounts.get(tag.name) === 1 || leadsOn(last) || !/^\s/.test(text.charAt(tokens[last].end) || ' ');
  };
  for (let at = tokens.length - 1; at >= 0; at--) {
    if (tokens[at].type === 'start' && tokens[at].closer === undefined && startsMessage(at)) starts.add(at);
  }
  return starts;
}

/** A truncated message goes on while markup follows markup, and then to the end of the line. */
function cutOffEnd(text: string, tokens: LogToken[], root: number): { last: number; end: number } {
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

/** All that looks like markup, with the tags paired. */
function tokensOf(text: string): LogToken[] {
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
