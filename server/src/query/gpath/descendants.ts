// E4X's `shop..name` and `shop..@id`.
import type { NodeId } from '../../tree/node';
import { lowerBound } from '../../tree/sorted';
import type { Evaluation, LinkEvaluator } from './evaluation';
import type { Descendants } from './syntax/ast';
import { Nodes, nodesIn } from './values/nodes';
import { describe } from './values/value';

/** Each node once, in document order. */
export function compileDescendants({ notes, start: { slurper, tree } }: Evaluation, link: Descendants): LinkEvaluator {
  return (receiver) => {
    if (receiver === null) return null;
    const isNodes =
      receiver instanceof Nodes || (Array.isArray(receiver) && receiver.every((it) => it instanceof Nodes));
    if (!isNodes) {
      const message = `.. looks below nodes, but is given ${describe(receiver)}. For a range, put spaces round it.`;
      throw notes.error(message, link, { start: link.start - '..'.length, end: link.start, text: ' .. ' });
    }
    const { all } = slurper.step(link.name);
    const found: NodeId[] = [];
    let covered = 0;
    for (const ancestor of Int32Array.from(nodesIn([receiver])).sort()) {
      if (ancestor < covered) continue;
      covered = tree.subtreeEnd(ancestor);
      for (let at = lowerBound(all, ancestor + 1); all[at] < covered; at++) found.push(all[at]);
    }
    if (found.some((node, at) => found[at + 1] < tree.subtreeEnd(node))) slurper.hasNestedNodes = true;
    return new Nodes(slurper, found, 'many', link.name);
  };
}
