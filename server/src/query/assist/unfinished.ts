// Turns an expression that is being typed into one that parses, with a stand-in at the cursor.
import { NAME_TOKEN, matchAt, sticky } from '../../tree/characters';
import type { Span } from '../../tree/node';

const STAND_IN = 'x';
const CLOSERS = new Map(Object.entries({ '(': ')', '[': ']', '{': '}' }));
const NAME_CHARACTERS = sticky(NAME_TOKEN);
const NAME_CHARACTER = new RegExp(`^${NAME_TOKEN}$`, 'u');

/** The span is the word or quoted value that a completion replaces. */
export interface Unfinished extends Span {
  /** The expression up to the word, then the stand-in, then all that closes it. */
  finished: string;
  /** The part of the word before the cursor. */
  typed: string;
  /** The cursor is inside quotes. */
  isValue?: boolean;
}

export function finish(expression: string, cursor: number, dotsSeparate: boolean): Unfinished {
  const closers: string[] = [];
  let quoteStart = -1;
  for (let at = 0; at < cursor; at++) {
    const character = expression[at];
    if (quoteStart >= 0) quoteStart = character === expression[quoteStart] ? -1 : quoteStart;
    else if (character === "'" || character === '"') quoteStart = at;
    else if (CLOSERS.has(character)) closers.push(CLOSERS.get(character)!);
    else if (character === closers.at(-1)) closers.pop();
  }
  const closing = closers.toReversed().join('');
  const around = (start: number, standIn: string): string => expression.slice(0, start) + standIn + closing;

  if (quoteStart >= 0) {
    const end = expression.indexOf(expression[quoteStart], cursor) + 1 || cursor;
    const typed = expression.slice(quoteStart + 1, cursor);
    return { finished: around(quoteStart, `'${STAND_IN}'`), typed, isValue: true, start: quoteStart, end };
  }
  if (expression.slice(0, cursor).trimEnd().endsWith('=')) {
    return { finished: around(cursor, `'${STAND_IN}'`), typed: '', start: cursor, end: cursor };
  }
  const separator = dotsSeparate && closers.length === 0 ? /::|\./ : /::/;
  let start = cursor;
  while (start > 0 && NAME_CHARACTER.test(expression[start - 1])) start--;
  const typed = expression.slice(start, cursor).split(separator).at(-1)!;
  const [rest] = (matchAt(NAME_CHARACTERS, expression, cursor)?.[0] ?? '').split(separator);
  start = cursor - typed.length;
  return { finished: around(start, STAND_IN), typed, start, end: cursor + rest.length };
}
