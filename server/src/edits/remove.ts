import { Kind, type NodeId, type Span } from '../tree/node';
import type { Layout } from './layout';
import { takeTheirLines } from './line-rules';
import type { Edit } from './text-edits';

/** Takes nodes in document order, none inside another. */
export function remove(layout: Layout, nodes: NodeId[]): Edit[] {
  const { tree } = layout;
  const spans = nodes.filter((node) => tree.kind(node) === Kind.Text).map((node) => tree.span(node));
  const markup = nodes.filter((node) => tree.kind(node) !== Kind.Text);
  // Neighbours with only blanks between them go together.
  for (let first = 0, last = 0; last < markup.length; last++) {
    const run = { start: tree.span(markup[first]).start, end: layout.endOf(markup[last]) };
    if (last + 1 < markup.length && layout.skipBlanks(run.end) === tree.span(markup[last + 1]).start) continue;
    if (tree.kind(markup[first]) === Kind.Attribute) spans.push(withSeparator(layout, run));
    else if (takeTheirLines(layout, markup[first], markup[last])) spans.push(wholeLines(layout, run));
    else for (let at = first; at <= last; at++) spans.push(tree.span(markup[at]));
    first = last + 1;
  }
  return spans.map(({ start, end }) => ({ start, end, text: '' }));
}

function wholeLines(layout: Layout, run: Span): Span {
  const start = run.start - layout.indentBefore(run.start)!.length;
  const end = layout.nextLineAfter(run.end)!;
  // The last line has no line end of its own, so it takes the one before.
  const isUnended = end === layout.skipBlanks(run.end) && start > 0;
  return { start: isUnended ? start - layout.eolAt(start).length : start, end };
}

/** Removes the white space before attributes, or that after them if they start a line that holds more. */
function withSeparator(layout: Layout, run: Span): Span {
  const next = layout.skipBlanks(run.end);
  if (layout.indentBefore(run.start) !== undefined && !/[\r\n/>]/.test(layout.at(next))) {
    return { start: run.start, end: next };
  }
  const start = layout.startOfSpaceBefore(run.start);
  // In HTML, what comes next could become part of a value without quotes, or of a name.
  const wouldJoin = layout.tree.readAs === 'html' && /^[^"'][^\s>]$/.test(layout.at(start - 1) + layout.at(run.end));
  return { start: wouldJoin ? run.start : start, end: run.end };
}
