// Finds XML that is written as Base64: in a URL, a form's body, a string or a value, on one line or wrapped.
import type { Span } from '../tree/node';
import type { Tree } from '../tree/tree';
import { unescapeSelection } from './escape';
import { type Payload, payloadOf, together, touchedOrNearest } from './payloads';

/** Gives the XML that starts with the word at `first`, and how many words it takes. */
export type Base64Decoder = (words: string[], first: number) => { xml: string; count: number } | undefined;

type Found = Span & { payload: Payload };

/** Both alphabets of RFC 4648. Ordinary words fit too, and only decoding tells them apart. */
const WORDS = /[\w+/-][\w+/\s-]*(?:=\s*=|=)?/g;
/** A text is given up after this many words that start no XML. */
const MAX_TRIES = 20;
/** Spares decoding ordinary words. Compressed XML is longer, though the first of its lines may not be. */
const MIN_WORD_LENGTH = 16;
/** A URL may be a parameter of another, and so be encoded again. */
const URL_LEVELS = 3;

/** The Base64 that holds the whole selection. */
export function base64Around(tree: Tree, at: Span, lines: Span, decode: Base64Decoder): Payload | undefined {
  const [text, selection] = textAround(tree, lines, at);
  const found = base64In(text, { start: selection.start, end: selection.start }, decode);
  return found.find(({ end }) => selection.end <= end)?.payload;
}

/** The Base64 that the selection touches, or else the nearest on its lines. */
export function base64Near(tree: Tree, at: Span, lines: Span, decode: Base64Decoder): Payload | undefined {
  const [text, selection, wanted] = textAround(tree, lines, at, lines);
  return together(touchedOrNearest(base64In(text, wanted, decode), selection).map(({ payload }) => payload));
}

/** Only if most of the value is that Base64. */
export function base64Value(value: string, decode: Base64Decoder): Payload | undefined {
  const text = unescaped(value).trim();
  const found = base64In(text, { start: 0, end: text.length }, decode);
  return found.find(({ start, end }) => end - start > text.length / 2)?.payload;
}

function base64In(text: string, wanted: Span, decode: Base64Decoder): Found[] {
  const isWanted = ({ start, end }: Span): boolean => start <= wanted.end && wanted.start <= end;
  const found: Found[] = [];
  for (const { 0: run, index } of text.matchAll(WORDS)) {
    if (!isWanted({ start: index, end: index + run.length })) continue;
    const matches = [...run.matchAll(/[^\s=]+=*/g)];
    const words = matches.map(([word]) => word);
    for (let first = 0, tries = 0; first < words.length && tries < MAX_TRIES; tries++) {
      // Base64 writes a leading < as P.
      const mayBeBase64 =
        words[first].startsWith('P') || words.slice(first, first + 2).some(({ length }) => length >= MIN_WORD_LENGTH);
      const { xml, count = 1 } = (mayBeBase64 ? decode(words, first) : undefined) ?? {};
      const payload = xml === undefined ? undefined : payloadOf(xml);
      const last = matches[first + count - 1];
      if (payload) {
        found.push({ payload, start: index + matches[first].index, end: index + last.index + last[0].length });
        tries = 0;
      }
      first += count;
    }
  }
  return found.filter(isWanted);
}

/** The unescaped text of the lines and of those that Base64 may be wrapped over, and where `spans` lie in it. */
function textAround(tree: Tree, lines: Span, ...spans: Span[]): [string, ...Span[]] {
  const { start, end } = withWrappedLines(tree, lines);
  const upTo = (offset: number): string => unescaped(tree.source.slice(start, offset));
  return [upTo(end), ...spans.map((span) => ({ start: upTo(span.start).length, end: upTo(span.end).length }))];
}

/** Undoes the escapes of URLs, XML and JSON, and takes the joint of two string literals for a line break. */
function unescaped(written: string): string {
  const character = (hex: string): string => String.fromCharCode(parseInt(hex, 16));
  let text = unescapeSelection(written)
    .replace(/["'](?:\s*\+\s*|[ \t\r]*\n\s*)["']|\\{1,4}[rn]|\\$/gm, '\n')
    .replace(/\\{1,4}(?:\/|u(00[\da-f]{2}))/gi, (_, hex?: string) => character(hex ?? '2f'));
  for (let level = 0; level < URL_LEVELS; level++)
    text = text.replace(/%\s*([\da-f])\s*([\da-f])/gi, (_, high: string, low: string) => character(high + low));
  return text;
}

/** Adds the lines of one word before and after, and one more each way, where the Base64 may start or end. */
function withWrappedLines({ source, lines }: Tree, { start, end }: Span): Span {
  const startOf = (line: number): number => lines.offsetAt({ line, character: 0 });
  const endOf = (line: number): number => lines.offsetAt({ line, character: Infinity });
  const isWrapped = (line: number): boolean =>
    /^\s*(?:\+ )?\S+(?: [+\\])?\s*$/.test(source.slice(startOf(line), endOf(line)));
  const lastLine = lines.locate(source.length).line;
  let [first, last] = [lines.locate(start).line, lines.locate(end).line];
  while (first > 0 && isWrapped(--first));
  while (last < lastLine && isWrapped(++last));
  return { start: startOf(first), end: endOf(last) };
}
