import type { Range } from '../protocol';
import type { Span } from '../tree/node';
import type { Tree } from '../tree/tree';

export function rangeOf({ lines }: Pick<Tree, 'lines'>, { start, end }: Span): Range {
  return { start: lines.locate(start), end: lines.locate(end) };
}

export function spanOf({ lines }: Pick<Tree, 'lines'>, { start, end }: Range): Span {
  const [from, to] = [lines.offsetAt(start), lines.offsetAt(end)];
  return { start: Math.min(from, to), end: Math.max(from, to) };
}
