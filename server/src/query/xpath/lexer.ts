import { NC_NAME, SPACE, matchAt, sticky } from '../../tree/characters';
import type { Span } from '../../tree/node';
import { unclosedString } from '../engine';

export interface Token extends Span {
  kind: 'name' | 'number' | 'string' | 'symbol' | 'end';
  text: string;
}

const SPACES = sticky(`${SPACE}*`);
const PATTERNS: [Token['kind'], RegExp][] = [
  ['number', sticky('[0-9]+(?:\\.[0-9]*)?|\\.[0-9]+')],
  ['name', sticky(`${NC_NAME}(?::(?:${NC_NAME}|\\*))?`)],
  ['string', sticky(`"[^"]*"|'[^']*'`)],
  // Any other character is a symbol, so that the parser can say what it expected there.
  ['symbol', sticky(`//|::|\\.\\.|[!=]==|[!<>=]=|<>|&&|\\|\\||[^"']`)],
];

/** Whether `*` or `div` is an operator is left to the parser, which knows what it expects. */
export function readToken(expression: string, offset: number): Token {
  const start = offset + matchAt(SPACES, expression, offset)![0].length;
  if (start >= expression.length) return { kind: 'end', text: '', start, end: start };
  for (const [kind, pattern] of PATTERNS) {
    const text = matchAt(pattern, expression, start)?.[0];
    if (text) return { kind, text, start, end: start + text.length };
  }
  throw unclosedString(expression, start, expression[start]);
}
