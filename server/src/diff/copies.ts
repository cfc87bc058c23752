// Most records of two revisions are written alike, and need not be read.
import { DOCUMENT, type NodeId, NONE } from '../tree/node';
import type { Tree } from '../tree/tree';

/** Shorter ones are as quickly read. */
const MIN_LENGTH = 100;
const RUN = 64;

/** Pairs of records with the same source and so the same meaning: children of the root, or of its largest part. */
export function findCopies(trees: [Tree, Tree]): NodeId[][] {
  const meansAlike = (context: (tree: Tree, at: number) => string): boolean => new Set(trees.map(context)).size === 1;
  if (!meansAlike(doctypeOf) || trees.some(({ readAs }) => readAs !== 'xml')) return [];
  for (let parents = [DOCUMENT, DOCUMENT]; ;) {
    if (!meansAlike((tree, at) => String(tree.declarations(parents[at]).map((each) => tree.sourceOf(each))))) return [];
    const children = trees.map((tree, at) => tree.childElements(parents[at]));
    const largest = trees.map((tree, at) => onlyLargePart(tree, children[at]));
    if (largest.includes(NONE) || !meansAlike((tree, at) => tree.name(largest[at]).local))
      return writtenAlike(trees, children);
    parents = largest;
  }
}

function writtenAlike(trees: Tree[], elements: NodeId[][]): NodeId[][] {
  const [lefts, rights] = elements.map((nodes, at) => nodes.filter((node) => trees[at].isWritten(node)));
  const [{ source, columns: a }, { source: other, columns: b }] = trees;
  const isSame = (l: NodeId, r: NodeId, lastL = l, lastR = r): boolean =>
    source.holdsSame({ start: a.starts[l], end: a.ends[lastL] }, other, { start: b.starts[r], end: b.ends[lastR] });
  const pairs: NodeId[][] = [];
  // Most edits leave the start or the end alone, so many records are tried at once there.
  const count = Math.min(lefts.length, rights.length);
  let [head, tail] = [0, 0];
  const isSameRun = (l: number, r: number): boolean =>
    head + tail + RUN <= count && isSame(lefts[l], rights[r], lefts[l + RUN - 1], rights[r + RUN - 1]);
  while (isSameRun(head, head)) head += RUN;
  while (isSameRun(lefts.length - tail - RUN, rights.length - tail - RUN)) tail += RUN;
  for (let at = 0; at < head; at++) pairs.push([lefts[at], rights[at]]);
  for (let at = 1; at <= tail; at++) pairs.push([lefts.at(-at)!, rights.at(-at)!]);

  const middles = [lefts, rights].map((nodes) => nodes.slice(head, nodes.length - tail));
  const [left, right] = middles.map((nodes, at) => byBeginning(trees[at], nodes));
  for (const [beginning, l] of left) {
    const r = right.get(beginning) ?? NONE;
    if (l !== NONE && r !== NONE && isSame(l, r)) pairs.push([l, r]);
  }
  return pairs;
}

/** It must be the only one of its name, or it might be paired with another. */
function onlyLargePart(tree: Tree, elements: NodeId[]): NodeId {
  const large = elements.find((node) => tree.subtreeEnd(node) - node > tree.size / 2);
  const hasItsName = (node: NodeId): boolean => node !== large && tree.name(node).local === tree.name(large!).local;
  return large === undefined || elements.some(hasItsName) ? NONE : large;
}

/** By the length and the beginning of the source. Where those repeat, the node is NONE. */
function byBeginning(tree: Tree, elements: NodeId[]): Map<string, NodeId> {
  const nodes = new Map<string, NodeId>();
  for (const node of elements) {
    const { start, end } = tree.span(node);
    if (end - start < MIN_LENGTH) continue;
    const beginning = `${end - start} ${tree.source.slice(start, start + MIN_LENGTH)}`;
    nodes.set(beginning, nodes.has(beginning) ? NONE : node);
  }
  return nodes;
}

export function doctypeOf({ dtd: { doctype }, source }: Tree): string {
  return doctype ? source.slice(doctype.start, doctype.end) : '';
}
