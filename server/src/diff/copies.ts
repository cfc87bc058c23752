// Most records of two revisions are written alike, and need not be read.
import { DOCUMENT, type NodeId, type Span } from '../tree/node';
import type { Tree } from '../tree/tree';
import { Utf8Text } from '../tree/utf8-text';

/** Shorter ones are as quickly read. */
const MIN_LENGTH = 100;

type Written = Span & { node: NodeId };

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
    return writtenAlike(trees, children);
  }
}

function writtenAlike(trees: Tree[], elements: NodeId[][]): NodeId[][] {
  const [left, right] = trees.map(({ source }) => (source instanceof Utf8Text ? source : undefined));
  // Decoding two large files would take longer than all the rest.
  const texts = left && right ? [left, right] : undefined;
  const [lefts, rights] = trees.map((tree, at) => byBeginning(tree, elements[at], texts?.[at]));
  const pairs: NodeId[][] = [];
  for (const [beginning, l] of lefts) {
    const r = rights.get(beginning);
    if (!l || !r) continue;
    const isSame = texts
      ? texts[0].bytes.compare(texts[1].bytes, r.start, r.end, l.start, l.end) === 0
      : trees[0].sourceOf(l.node) === trees[1].sourceOf(r.node);
    if (isSame) pairs.push([l.node, r.node]);
  }
  return pairs;
}

/** It must be the only one of its name, or it might be paired with another. */
function onlyLargePart(tree: Tree, elements: NodeId[]): NodeId | undefined {
  const large = elements.find((node) => tree.subtreeEnd(node) - node > tree.size / 2);
  return elements.some((node) => large && node !== large && tree.name(node).local === tree.name(large).local)
    ? undefined
    : large;
}

/** By the length and the beginning of the source, unless those repeat. With `utf8`, the spans are in bytes. */
function byBeginning(tree: Tree, elements: NodeId[], utf8?: Utf8Text): Map<string, Written | undefined> {
  const records = new Map<string, Written | undefined>();
  for (const node of elements) {
    let { start, end } = tree.span(node);
    if (!tree.isWritten(node) || end - start < MIN_LENGTH) continue;
    if (utf8) [start, end] = [utf8.byteAt(start), utf8.byteAt(end)];
    const text = utf8?.bytes.toString('latin1', start, start + MIN_LENGTH) ?? tree.source.slice(start, start + MIN_LENGTH);
    const beginning = `${end - start} ${text}`;
    records.set(beginning, records.has(beginning) ? undefined : { node, start, end });
  }
  return records;
}

function declarationsOf(tree: Tree, element: NodeId): string {
  return String(tree.declarations(element).map((each) => tree.sourceOf(each)));
}

export function doctypeOf({ dtd: { doctype }, source }: Tree): string {
  return doctype ? source.slice(doctype.start, doctype.end) : '';
}
