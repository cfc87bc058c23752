// A box of one line turns the line ends of what is pasted into spaces.

export const LOST_LINE_END = 'All that follows // is a comment. On one line, remove it or write /* it so */.';

/** No expression can go on with one of these. */
export const STATEMENT_START =
  /(?:def|println|print|return)\b|(?:if|for)\s*\(|log\.info\b|\p{L}[\p{L}\d_.*@']*\.each|\p{L}[\p{L}\d_.]*(?:\[[^\]]*\])?\s*(?:[-+]?=(?![=~])|<<|\+\+)/uy;

/** For the text after the last token. */
export function hidesCode(rest: string): boolean {
  return /^[\s;]*\/\/.*(?:[{}]|\w[(.][\w@'")]|\bprintln\b).*$/.test(rest);
}
