// Finds XML among other text: written as it is, escaped with references, or in the strings of code or of a log.
import { type JoinedString, stringsAt } from '../languages/reading/joined-strings';
import { LOGGED_STRINGS, type StringSyntax } from '../languages/reading/string-syntax';
import { looksLikeXml } from '../shared/embedded-xml';
import { unlessThrown } from '../tree/errors';
import { findMessages } from '../tree/messages/find';
import { FRAGMENT_FAULTS, type Span } from '../tree/node';
import { parse } from '../tree/parse';
import { unescapeSelection } from './escape';
import { shifted } from './text-edits';

export interface Payload {
  /** Each is formatted on its own. */
  documents: string[];
  warnings: string[];
}

const ESCAPED_TAG = /&(?:amp;|#0*38;|#x0*26;)*(?:lt|#0*60|#x0*3c);/i;
/** How many levels of escaping are undone. Each costs a pass over the text. */
const MAX_LEVELS = 8;
/** A string in a log is unescaped as JSON only if it has one of these escapes. `"C:\new"` has none. */
const SIGNS_OF_JSON = /\\"|\\u003c|<\\\/|>\\[nr]/i;
const COMMENT_MARK = /^[ \t]*(?:\/\/+|\*|#) ?/;
const LEFT_OUT = 'The text round the XML is left out.';
const HAS_CODE = 'Code works out a part of the string. That code stands in the XML, in braces.';

/** Unescapes only until there is markup, so that the XML's own references stay. */
export function payloadOf(value: string): Payload | undefined {
  let text = value.trim();
  // A log that writes JSON may pass on the JSON of another.
  const strings = stringsOfJson(text);
  if (strings) return together(strings.map(payloadOf));
  for (let level = 0; level < MAX_LEVELS; level++) {
    const found = markupIn(text);
    if (found || !ESCAPED_TAG.test(text)) return found;
    text = unescapeSelection(text).trim();
  }
  return undefined;
}

function stringsOfJson(text: string): string[] | undefined {
  if (!/^[{["]/.test(text)) return undefined;
  const strings: string[] = [];
  const collect = (_: string, value: unknown): unknown => typeof value === 'string' && strings.push(value);
  return unlessThrown(() => JSON.parse(text, collect)) === undefined ? undefined : strings;
}

function markupIn(text: string): Payload | undefined {
  // A payload that was wrapped in CDATA and then escaped.
  const section = /^<!\[CDATA\[([^]*)\]\]>$/.exec(text)?.[1];
  if (section !== undefined && !section.includes(']]>') && !section.includes('<![CDATA[')) return payloadOf(section);
  const spans = findMessages(text);
  const whole = { documents: [text], warnings: [] };
  if (spans.length === 0) return looksLikeXml(text) && !/^<[^<>]*> +\S/.test(text) ? whole : undefined;
  const hasText = spans.some(({ end }, at) => text.slice(end, spans[at + 1]?.start).trim() !== '');
  if (spans[0].start === 0 && !hasText) return cutOut(text, spans);
  const messages = cutOut(text, spans, [LEFT_OUT]);
  // In running text or in broken XML, what lies between the elements belongs to it.
  return spans[0].start > 0 || (spans.length === 1 && isWellFormed(messages)) ? messages : whole;
}

/** The XML in the nearest string, or else in a comment. A selection without XML, such as a word, counts as a cursor. */
export function inCode(code: string, at: Span, lines: Span, syntax: StringSyntax): Payload | undefined {
  const selected = at.start < at.end ? together(Array.from(stringsAt(code, at, syntax, true), inString)) : undefined;
  const found = selected ?? inNearestString([...stringsAt(code, lines, syntax)], at);
  if (found) return found;
  const spans = messagesAt(code, at, lines);
  // A start tag in one string and an end tag in another do not make the code between them a message.
  const startsInString = ({ start }: Span): boolean => !stringsAt(code, { start, end: start }, syntax).next().done;
  if (spans.length === 0 || startsInString(spans[0])) return undefined;
  return { documents: spans.map(({ start, end }) => withoutCommentMarks(code.slice(start, end))), warnings: [] };
}

/** A comment of several lines starts each with its mark, which is no part of the XML. */
function withoutCommentMarks(xml: string): string {
  const [first, ...others] = xml.split('\n');
  const isMarked = others.every((line) => COMMENT_MARK.test(line));
  return isMarked ? [first, ...others.map((line) => line.replace(COMMENT_MARK, ''))].join('\n') : xml;
}

/** The messages that the selection touches, or else the nearest one on its lines. */
export function messagesAt(text: string, at: Span, lines: Span): Span[] {
  const near = findMessages(text).filter(({ start, end }) => start <= lines.end && lines.start < end);
  return touchedOrNearest(near, at);
}

/** The messages in the selection, if there are at least two. Each may be escaped in its own way. */
export function severalMessages(text: string, at: Span, lines: Span): Payload | undefined {
  if (at.start === at.end) return undefined;
  const inStrings = escapedStringsOn(text, lines).map((string) => ({ ...string, payload: inString(string) }));
  const bare = findMessages(text).map((span) => ({ ...span, payload: cutOut(text, [span]) }));
  const found: (Payload | undefined)[] = [];
  let covered = at.start;
  const takeEscaped = (end: number): void => {
    for (const message of escapedMessagesIn(text.slice(covered, end))) found.push(message);
  };
  for (const { payload, ...span } of [...inStrings, ...bare].sort((a, b) => a.start - b.start)) {
    // A message may lie in a string, and a string in a message.
    if (!payload || !overlaps(span, at) || (found.length > 0 && span.start < covered)) continue;
    takeEscaped(span.start);
    found.push(payload);
    covered = span.end;
  }
  takeEscaped(at.end);
  return found.length > 1 ? together(found) : undefined;
}

/** The escaped messages that stand among a log's own words. */
function escapedMessagesIn(text: string): (Payload | undefined)[] {
  for (let level = 0; level < MAX_LEVELS && ESCAPED_TAG.test(text); level++) {
    text = unescapeSelection(text);
    const spans = findMessages(text);
    if (spans.length > 0) return spans.map((span) => cutOut(text, [span]));
  }
  return [];
}

/** The escaped XML in a span. The log's own words around it are dropped without a warning. */
export function escapedIn(text: string, { start, end }: Span): Payload | undefined {
  const written = text.slice(start, end);
  const payload = written.includes('&') ? payloadOf(written.slice(written.indexOf('&'))) : undefined;
  return payload && { ...payload, warnings: [] };
}

/** The XML in the nearest string. If `message`, the one at the cursor, is outside all strings, it wins instead. */
export function inStringOfLog(text: string, at: Span, lines: Span, message?: Span): Payload | undefined {
  const strings = escapedStringsOn(text, lines);
  const holds = (offset: number, { start, end }: Span): boolean => start < offset && offset < end;
  const isBare = message !== undefined && !strings.some((string) => holds(message.start, string));
  return inNearestString(isBare ? strings.filter((string) => holds(at.start, string)) : strings, at);
}

/** The strings on these lines of a log that JSON or Python has escaped. */
function escapedStringsOn(text: string, lines: Span): JoinedString[] {
  const part = text.slice(lines.start, lines.end);
  const isEscaped = ({ start, end }: Span): boolean =>
    part[start] === 'b' ||
    SIGNS_OF_JSON.test(part.slice(start, end)) ||
    /[{,]\s*"[^"]*"\s*: ?$/.test(part.slice(Math.max(start - 200, 0), start));
  const strings = [...stringsAt(part, { start: 0, end: part.length }, LOGGED_STRINGS)];
  return strings.filter(isEscaped).map((string) => shifted(string, lines.start));
}

/** The cursor may be beside a string, such as on the variable that takes it. A string after the cursor is preferred. */
function inNearestString(strings: JoinedString[], { start }: Span): Payload | undefined {
  const before = strings.filter(({ end }) => end < start).reverse();
  for (const string of [...strings.filter(({ end }) => end >= start), ...before]) {
    const payload = inString(string);
    if (payload) return payload;
  }
  return undefined;
}

function inString({ value, hasOperands, hasInterpolation }: JoinedString): Payload | undefined {
  const payload = payloadOf(value);
  if (hasOperands || hasInterpolation) payload?.warnings.unshift(HAS_CODE);
  return payload;
}

/** The spans that the selection touches. If there are none, the first span after it, or else the last before it. */
export function touchedOrNearest<T extends Span>(spans: T[], selection: Span): T[] {
  const touched = spans.filter((span) => overlaps(span, selection));
  if (touched.length > 0) return touched;
  const next = spans.find(({ end }) => selection.start < end);
  return next ? [next] : spans.slice(-1);
}

function overlaps(a: Span, b: Span): boolean {
  return a.start < b.end && b.start < a.end;
}

/** A document for each span. Undefined if there is none. */
export function cutOut(text: string, spans: Span[], warnings: string[] = []): Payload | undefined {
  return spans.length > 0 ? { documents: spans.map(({ start, end }) => text.slice(start, end)), warnings } : undefined;
}

export function together(all: (Payload | undefined)[]): Payload | undefined {
  const found = all.filter((each) => each !== undefined);
  if (found.length === 0) return undefined;
  return { documents: found.flatMap((each) => each.documents), warnings: found.flatMap((each) => each.warnings) };
}

export function isWellFormed(payload: Payload | undefined): boolean {
  return payload?.documents.every((document) => !parse(document).wellFormednessError(FRAGMENT_FAULTS)) ?? false;
}
