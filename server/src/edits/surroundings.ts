import { enclosingOnLine } from '../languages/reading/literals';
import type { Span } from '../tree/node';
import type { Tree } from '../tree/tree';

/** In a file of code, the one-line string or comment around the span, which a line break would end. */
export function oneLineHostOf({ source, lines }: Tree, { start, end }: Span): 'string' | 'comment' | undefined {
  const before = source.slice(start - lines.locate(start).character, start);
  const after = source.slice(end, lines.offsetAt({ line: lines.locate(end).line + 1, character: 0 }));
  return enclosingOnLine(before, after);
}
