import { Kind, type NodeId, type Span } from '../tree/node';
import type { Layout } from './layout';
import { takeTheirLines } from './line-rules';
import { deletion, type Edit } from './text-edits';

/** Neighbours with only blanks between them. */
interface AdjacentNodes extends Span {
  nodes: NodeId[];
}

/** Takes nodes in document order, none inside another. */
export function remove(layout: Layout, nodes: NodeId[]): Edit[] {
  const { tree } = layout;
  const texts = nodes.filter((node) => tree.kind(node) === Kind.Text);
  const markup = nodes.filter((node) => tree.kind(node) !== Kind.Text);
  const edits = texts.map((node) => deletion(tree.span(node)));
  for (const run of runsOf(layout, markup)) {
    const whole = tree.kind(run.nodes[0]) === Kind.Attribute ? withSeparator(layout, run) : wholeLines(layout, run);
    for (const span of whole ? [whole] : run.nodes.map((node) => tree.span(node))) edits.push(deletion(span));
  }
  return edits;
}

function* runsOf(layout: Layout, nodes: NodeId[]): Iterable<AdjacentNodes> {
  let run: AdjacentNodes | undefined;
  for (const node of nodes) {
    const [start, end] = [layout.tree.span(node).start, layout.endOf(node)];
    if (run && layout.skipBlanks(run.end) === start) {
      run.end = end;
      run.nodes.push(node);
    } else {
      if (run) yield run;
      run = { start, end, nodes: [node] };
    }
  }
  if (run) yield run;
}

function wholeLines(layout: Layout, run: AdjacentNodes): Span | undefined {
  if (!takeTheirLines(layout, run.nodes[0], run.nodes.at(-1))) return undefined;
  const start = run.start - layout.indentBefore(run.start)!.length;
  const end = layout.nextLineAfter(run.end)!;
  // The last line has no line end of its own, so it takes the one before.
  const isUnended = end === layout.skipBlanks(run.end) && start > 0;
  return { start: isUnended ? start - layout.eolAt(start).length : start, end };
}

/** Removes the white space before attributes, or that after them if they start a line that holds more. */
function withSeparator(layout: Layout, run: AdjacentNodes): Span {
  const next = layout.skipBlanks(run.end);
  if (layout.indentBefore(run.start) !== undefined && !/[\r\n/>]/.test(layout.at(next))) {
    return { start: run.start, end: next };
  }
  const start = layout.startOfSpaceBefore(run.start);
  // In HTML, what comes next could become part of a value without quotes, or of a name.
  const wouldJoin = layout.tree.readAs === 'html' && /^[^"'][^\s>]$/.test(layout.at(start - 1) + layout.at(run.end));
  return { start: wouldJoin ? run.start : start, end: run.end };
}
