// XML in the strings of a file of code, or of a log that writes JSON.
import { type JoinedString, stringsAt, stringSyntaxOf } from '../protocol';
import type { Span } from '../tree/node';
import { type Payload, payloadOf, together } from './payloads';

const HAS_CODE = 'Code works out a part of the string. That code stands in the XML, in braces.';
/** A log's string counts as JSON's only if it shows that: `"C:\new"` does not. */
const SIGNS_OF_JSON = /\\"|\\u003c|<\\\/|>\\[nr]/i;

/** A selection that holds no XML, such as a word, counts as a cursor. `lines` are those that it lies on. */
export function inStrings(code: string, at: Span, lines: Span, languageId: string): Payload | undefined {
  const syntax = stringSyntaxOf(languageId)!;
  const selected = at.start < at.end ? payloadsOf(stringsAt(code, at, syntax, true)) : undefined;
  return selected ?? nearest([...stringsAt(code, lines, syntax)], at);
}

/** Tags in two strings do not make a message of the code between them. */
export function startsInString(code: string, { start }: Span, languageId: string): boolean {
  return !stringsAt(code, { start, end: start }, stringSyntaxOf(languageId)!).next().done;
}

export function inJsonOfLog(text: string, at: Span, lines: Span): Payload | undefined {
  const line = text.slice(lines.start, lines.end);
  const isJson = ({ start, end }: Span): boolean =>
    SIGNS_OF_JSON.test(line.slice(start, end)) ||
    /[{,]\s*"[^"]*"\s*: ?$/.test(line.slice(Math.max(start - 200, 0), start));
  // The `//` of an address in the log's own words starts no comment.
  const syntax = { ...stringSyntaxOf('json')!, comment: '(?!)' };
  const strings = [...stringsAt(line, { start: 0, end: line.length }, syntax)].filter(isJson);
  const [start, end] = [at.start - lines.start, at.end - lines.start];
  const selected = strings.filter((each) => start <= each.start && each.end <= end);
  return payloadsOf(selected) ?? nearest(strings, { start, end });
}

/** The cursor may be beside the string, as on the name that it is given to. One that follows it comes first. */
function nearest(strings: JoinedString[], { start }: Span): Payload | undefined {
  const before = strings.filter(({ end }) => end < start).reverse();
  for (const string of [...strings.filter(({ end }) => end >= start), ...before]) {
    const payload = payloadsOf([string]);
    if (payload) return payload;
  }
  return undefined;
}

function payloadsOf(strings: Iterable<JoinedString>): Payload | undefined {
  const found = Array.from(strings).flatMap(({ value, hasOperands, hasHoles }) => {
    const payload = payloadOf(value);
    if (payload && (hasOperands || hasHoles)) payload.warnings.unshift(HAS_CODE);
    return payload ?? [];
  });
  return together(found);
}
