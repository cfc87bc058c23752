// Finds XML that is written as Base64: in a URL, a form's body, a string or a value, on one line or wrapped.
import type { Span } from '../tree/node';
import type { Tree } from '../tree/tree';
import { unescapeSelection } from './escape';
import { touchedOrNearest } from './extract-messages';
import { type Payload, payloadOf, together } from './payloads';

/** Gives the XML that starts with the first word, and how many words it takes. */
export type Base64Decoder = (words: string[]) => { xml: string; count: number } | undefined;

type Found = Span & { payload: Payload };

/** Both alphabets of RFC 4648. Ordinary words fit too, and only decoding tells them apart. */
const WORDS = /[\w+/-][\w+/\s-]*(?:=\s*=|=)?/g;
/** Each try decodes all that follows, so a long text that is no XML is given up. */
const MAX_TRIES = 20;
/** A URL may be a parameter of another, and so be encoded again. */
const URL_LEVELS = 3;

/** `around` is the Base64 that holds the whole selection. `near` is any that it touches, or else the nearest on its lines. */
export function base64At(
  tree: Tree,
  at: Span,
  lines: Span,
  decode: Base64Decoder,
): { around?: Payload; near?: Payload } {
  const { start, end } = withWrappedLines(tree, lines);
  const place = (offset: number): number => unescaped(tree.source.slice(start, offset)).length;
  const [selection, from, to] = [{ start: place(at.start), end: place(at.end) }, place(lines.start), place(lines.end)];
  const found = base64In(unescaped(tree.source.slice(start, end)), { start: from, end: to }, decode);
  return {
    around: found.find((each) => each.start <= selection.start && selection.end <= each.end)?.payload,
    near: together(touchedOrNearest(found, selection).map(({ payload }) => payload)),
  };
}

/** Only if most of the value is that Base64. */
export function base64Value(value: string, decode: Base64Decoder): Payload | undefined {
  const text = unescaped(value).trim();
  const found = base64In(text, { start: 0, end: text.length }, decode);
  return found.find(({ start, end }) => end - start > text.length / 2)?.payload;
}

function base64In(text: string, wanted: Span, decode: Base64Decoder): Found[] {
  const isWanted = ({ start, end }: Span): boolean => start <= wanted.end && wanted.start < end;
  const found: Found[] = [];
  for (const { 0: run, index } of text.matchAll(WORDS)) {
    if (!isWanted({ start: index, end: index + run.length })) continue;
    const words = [...run.matchAll(/[^\s=]+=*/g)];
    for (let first = 0, tries = 0; first < words.length && tries < MAX_TRIES; tries++) {
      const { xml, count = 1 } = decode(words.slice(first).map(([word]) => word.replace(/=+$/, ''))) ?? {};
      const payload = xml === undefined ? undefined : payloadOf(xml);
      const last = words[first + count - 1];
      if (payload) {
        found.push({ payload, start: index + words[first].index, end: index + last.index + last[0].length });
        tries = 0;
      }
      first += count;
    }
  }
  return found.filter(isWanted);
}

/** Undoes the escapes of URLs, XML and JSON, and takes the joint of two string literals for a line break. */
function unescaped(written: string): string {
  const character = (hex: string): string => String.fromCharCode(parseInt(hex, 16));
  let text = unescapeSelection(written)
    .replace(/["'](?:\s*\+\s*|\s*\n\s*)["']|\\+[rn]|\\$/gm, '\n')
    .replace(/\\+(?:\/|u(00[\da-f]{2}))/gi, (_, hex?: string) => character(hex ?? '2f'));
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
