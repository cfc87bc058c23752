// XML in the strings of a file of code, or of a log.
import { type JoinedString, stringsAt } from '../languages/reading/joined-strings';
import { LOGGED_STRINGS, type StringSyntax } from '../languages/reading/string-syntax';
import type { Span } from '../tree/node';
import { type Payload, payloadOf, together } from './payloads';

const HAS_CODE = 'Code works out a part of the string. That code stands in the XML, in braces.';
/** A string in a log is unescaped as JSON only if it has one of these escapes. `"C:\new"` has none. */
const SIGNS_OF_JSON = /\\"|\\u003c|<\\\/|>\\[nr]/i;

/** A selection without XML, such as a word, counts as a cursor. `lines` are the lines of the selection. */
export function inStrings(code: string, at: Span, lines: Span, syntax: StringSyntax): Payload | undefined {
  const selected = at.start < at.end ? payloadsOf(stringsAt(code, at, syntax, true)) : undefined;
  return selected ?? nearest([...stringsAt(code, lines, syntax)], at);
}

/** A start tag in one string and an end tag in another do not make the code between them a message. */
export function startsInString(code: string, { start }: Span, syntax: StringSyntax): boolean {
  return !stringsAt(code, { start, end: start }, syntax).next().done;
}

/** The strings on these lines of a log that JSON or Python has escaped. */
export function escapedStringsOn(text: string, lines: Span): JoinedString[] {
  const part = text.slice(lines.start, lines.end);
  const isEscaped = ({ start, end }: Span): boolean =>
    part[start] === 'b' ||
    SIGNS_OF_JSON.test(part.slice(start, end)) ||
    /[{,]\s*"[^"]*"\s*: ?$/.test(part.slice(Math.max(start - 200, 0), start));
  return [...stringsAt(part, { start: 0, end: part.length }, LOGGED_STRINGS)]
    .filter(isEscaped)
    .map((string) => ({ ...string, start: lines.start + string.start, end: lines.start + string.end }));
}

/** The cursor may be beside a string, such as on the variable that takes it. A string after the cursor is preferred. */
export function nearest(strings: JoinedString[], { start }: Span): Payload | undefined {
  const before = strings.filter(({ end }) => end < start).reverse();
  for (const string of [...strings.filter(({ end }) => end >= start), ...before]) {
    const payload = payloadsOf([string]);
    if (payload) return payload;
  }
  return undefined;
}

export function payloadsOf(strings: Iterable<JoinedString>): Payload | undefined {
  const found = Array.from(strings).flatMap(({ value, hasOperands, hasInterpolation }) => {
    const payload = payloadOf(value);
    if (payload && (hasOperands || hasInterpolation)) payload.warnings.unshift(HAS_CODE);
    return payload ?? [];
  });
  return together(found);
}
