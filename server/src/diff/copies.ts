// Most records of two revisions are written alike, and need not be read.
import { DOCUMENT, type NodeId, NONE } from '../tree/node';
import type { Tree } from '../tree/tree';

/** Shorter ones are as quickly read. */
const MIN_LENGTH = 100;

/** Pairs of records with the same source and so the same meaning: children of the root, or of its largest part. */
export function findCopies(trees: [Tree, Tree]): NodeId[][] {
  const meansAlike = (context: (tree: Tree, at: number) => string): boolean => new Set(trees.map(context)).size === 1;
  if (!meansAlike(doctypeOf) || trees.some(({ readAs }) => readAs !== 'xml')) return [];
  for (let parents = [DOCUMENT, DOCUMENT]; ;) {
    if (!meansAlike((tree, at) => declarationsOf(tree, parents[at]))) return [];
    const children = trees.map((tree, at) => tree.childElements(parents[at]));
    const largest = trees.map((tree, at) => onlyLargePart(tree, children[at]));
    if (largest.every((node) => node !== undefined) && meansAlike((tree, at) => tree.name(largest[at]).local)) {
      parents = largest;
      continue;
    }
    const [lefts, rights] = trees.map((tree, at) => byBeginning(tree, children[at]));
    const pairs = Array.from(lefts, ([beginning, left]) => [left, rights.get(beginning) ?? NONE]);
    return pairs.filter(
      ([left, right]) => left !== NONE && right !== NONE && trees[0].sourceOf(left) === trees[1].sourceOf(right),
    );
  }
}

/** It must be the only one of its name, or it might be paired with another. */
function onlyLargePart(tree: Tree, elements: NodeId[]): NodeId | undefined {
  const large = elements.find((node) => tree.subtreeEnd(node) - node > tree.size / 2);
  return elements.some((node) => large && node !== large && tree.name(node).local === tree.name(large).local)
    ? undefined
    : large;
}

/** By the length and the beginning of the source. Where those repeat, the node is NONE. */
function byBeginning(tree: Tree, elements: NodeId[]): Map<string, NodeId> {
  const [text, nodes] = [tree.source.toString(), new Map<string, NodeId>()];
  for (const node of elements) {
    const { start, end } = tree.span(node);
    const beginning = `${end - start} ${text.slice(start, start + MIN_LENGTH)}`;
    if (tree.isWritten(node) && end - start >= MIN_LENGTH) nodes.set(beginning, nodes.has(beginning) ? NONE : node);
  }
  return nodes;
}

function declarationsOf(tree: Tree, element: NodeId): string {
  return String(tree.declarations(element).map((each) => tree.sourceOf(each)));
}

export function doctypeOf({ dtd: { doctype }, source }: Tree): string {
  return doctype ? source.slice(doctype.start, doctype.end) : '';
}
