import { getOrInsert, lowerBound } from './collections';
import { Kind, type Name, type NodeId } from './node';
import type { Tree } from './tree';

/**
 * The elements and attributes, sorted by name and then in document order. `starts` tells by a name's id where its nodes
 * start, and the next id's start is where they end.
 */
function nameIndex({ columns: { nameIds, size }, names }: Tree): { nodes: Int32Array; starts: Int32Array } {
  const counts = new Int32Array(names.all.length);
  for (let node = 0; node < size; node++) counts[nameIds[node]]++;
  const starts = new Int32Array(counts.length + 1);
  const next = new Int32Array(counts.length).fill(-1);
  for (const { id, kind } of names.all) {
    const isIndexed = kind === Kind.Element || kind === Kind.Attribute;
    if (isIndexed) next[id] = starts[id];
    starts[id + 1] = starts[id] + (isIndexed ? counts[id] : 0);
  }
  const nodes = new Int32Array(starts[counts.length]);
  for (let node = 0; node < size; node++) if (next[nameIds[node]] >= 0) nodes[next[nameIds[node]]++] = node;
  return { nodes, starts };
}

/** The elements or attributes that bear any of these names, in document order. The caller must not change it. */
export function nodesNamed(tree: Tree, names: readonly Name[]): Int32Array {
  const { nodes, starts } = tree.derived(nameIndex);
  const lists = names.map(({ id }) => nodes.subarray(starts[id], starts[id + 1]));
  if (lists.length === 1) return lists[0];
  const merged = new Int32Array(lists.reduce((sum, list) => sum + list.length, 0));
  lists.reduce((at, list) => (merged.set(list, at), at + list.length), 0);
  return merged.sort();
}

const NO_NODES = new Int32Array(0);

/** One spelling may stand for names of several namespaces. */
function elementSpellings({ names }: Tree): Map<string, { names: Name[]; nodes?: Int32Array }> {
  const spellings = new Map<string, { names: Name[] }>();
  for (const name of names.all) {
    if (name.kind === Kind.Element) getOrInsert(spellings, name.qualified, () => ({ names: [] })).names.push(name);
  }
  return spellings;
}

/** Like `nodesNamed`, for the elements of one spelling, whatever their namespace. */
export function elementsWrittenAs(tree: Tree, qualified: string): Int32Array {
  const spelling = tree.derived(elementSpellings).get(qualified);
  return spelling ? (spelling.nodes ??= nodesNamed(tree, spelling.names)) : NO_NODES;
}

/** The part of a sorted list that lies inside `ancestor`. */
export function within(tree: Tree, nodes: Int32Array, ancestor: NodeId): Int32Array {
  const first = lowerBound(nodes, ancestor + 1);
  return nodes.subarray(first, lowerBound(nodes, tree.subtreeEnd(ancestor), first));
}
