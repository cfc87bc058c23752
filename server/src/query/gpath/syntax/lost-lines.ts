// Pasting a script into a one-line input box turns its line ends into spaces.

export const LOST_LINE_END = 'All that follows // is a comment. On one line, remove it or write /* it so */.';

/** Text that cannot continue an expression, and so must start a new statement. */
export const STATEMENT_START =
  /(?:def|println|print|return)\b|(?:if|for)\s*\(|log\.info\b|\p{L}[\p{L}\d_.*@']*\.each|\p{L}[\p{L}\d_.]*(?:\[[^\]]*\])?\s*(?:[-+]?=(?![=~])|<<|\+\+)/uy;

/** Whether the text after the last token is a `//` comment that seems to have swallowed code. */
export function hidesCode(rest: string): boolean {
  return /^[\s;]*\/\/.*(?:[{}]|\w[(.][\w@'")]|\bprintln\b).*$/.test(rest);
}
