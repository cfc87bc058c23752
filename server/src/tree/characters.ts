// XML's lexical classes, as patterns for regular expressions with the `u` flag.
import { CHAR, NAME_CHAR, NAME_START_CHAR } from 'xmlchars/xml/1.0/ed5';
import { NC_NAME_CHAR, NC_NAME_START_CHAR } from 'xmlchars/xmlns/1.0/ed3';

export const SPACE = '[ \\t\\r\\n]';
export const NAME = `[${NAME_START_CHAR}][${NAME_CHAR}]*`;
export const NAME_TOKEN = `[${NAME_CHAR}]+`;
/** A name without a colon. */
export const NC_NAME = `[${NC_NAME_START_CHAR}][${NC_NAME_CHAR}]*`;
export const FORBIDDEN_CHARACTER = new RegExp(`[^${CHAR}]`, 'u');
export const NAME_HERE = sticky(NAME);

const QUALIFIED_NAME = new RegExp(`^${NC_NAME}(?::${NC_NAME})?$`, 'u');
const WHOLE_NAME = new RegExp(`^${NAME}$`, 'u');

export function isName(text: string): boolean {
  return WHOLE_NAME.test(text);
}

export function isQualifiedName(text: string): boolean {
  return QUALIFIED_NAME.test(text);
}

export function isBlank(text: string): boolean {
  return !/[^ \t\r\n]/.test(text);
}

/** Trims XML's four whitespace characters; `String.trim` would take a no-break space too. */
export function trimSpace(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && isSpace(text.charCodeAt(start))) start++;
  while (end > start && isSpace(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

export function isSpace(code: number): boolean {
  return code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0d;
}

export function normaliseLineEnds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

export function forbiddenCharacterMessage(code: number): string {
  return `XML does not allow the character U+${code.toString(16).toUpperCase().padStart(4, '0')}.`;
}

/** Reports the first character that XML does not allow in a text that stands at `start`. */
export function reportForbidden(text: string, start: number, report: (message: string, offset: number) => void): void {
  const at = text.search(FORBIDDEN_CHARACTER);
  if (at >= 0) report(forbiddenCharacterMessage(text.charCodeAt(at)), start + at);
}

export function sticky(pattern: string): RegExp {
  return new RegExp(pattern, 'uy');
}

/** The match of a sticky pattern at `offset`. */
export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}
