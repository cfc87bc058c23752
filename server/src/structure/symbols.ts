// The elements of a document as an outline.
import { withVisibleControls } from '../output/controls';
import { Keys } from '../paths/siblings';
import { nameTest } from '../paths/xpath-steps';
import { normalizeSpace } from '../query/xpath/strings';
import { clipEnd, counted } from '../shared/text';
import { getOrInsert } from '../tree/collections';
import { DOCUMENT, Kind, type NodeId, NONE, type Span } from '../tree/node';
import type { Tree } from '../tree/tree';
import { type Stepwise, writtenChildren } from './walk';

/** Past this, no further element has its children listed. */
const ENOUGH_SYMBOLS = 5000;
/** A list that has been started goes on to this, since Go to Symbol is how one finds a record among thousands. */
const MAX_SYMBOLS = 20_000;
/** Clients read an outline by recursion. */
const MAX_SYMBOL_DEPTH = 50;
const MAX_MARK_LENGTH = 60;
/** Indentation takes up room in a value before it is collapsed. */
const READ_LENGTH = 4 * MAX_MARK_LENGTH;

/** Where to look for a text that tells an element without a key from its siblings, best first. */
const MARKERS: ((tree: Tree, element: NodeId) => NodeId)[] = [
  (tree, element) => (isLeaf(tree, element) ? element : NONE),
  (tree, element) => tree.attributes(element)[0] ?? NONE,
  (tree, element) => tree.firstChildElement(element),
];

export interface OutlineEntry {
  /** Such as `dependency junit-jupiter`, or `row[3]` if nothing tells the element from its siblings. */
  name: string;
  /** The text of an element without children, unless the name has it. */
  detail?: string;
  /** `rest` stands for elements that are past the cap. */
  kind: 'element' | 'rest';
  span: Span;
  /** What to select on going there. */
  head: Span;
  /** The index of the parent's entry, which comes earlier in the list. Undefined at the top level. */
  parent?: number;
}

/** Level by level, so that the cap takes the innermost elements first. */
export function* entriesOf(tree: Tree): Stepwise<OutlineEntry[]> {
  const keys = new Keys(tree, (node) => {
    const name = tree.name(node);
    return nameTest(name, name.qualified, (other) => other.qualified === name.qualified);
  });
  const entries: OutlineEntry[] = [];
  const pending: { node: NodeId; depth: number; at?: number }[] = [{ node: DOCUMENT, depth: 0 }];
  let isCut = false;
  for (const { node, depth, at: parent } of pending) {
    if (parent !== undefined && (entries.length >= ENOUGH_SYMBOLS || depth === MAX_SYMBOL_DEPTH)) {
      // Without this, the element would look empty.
      if (!isLeaf(tree, node)) {
        entries[parent].detail = '…';
        isCut = true;
      }
      yield;
      continue;
    }
    const elements: NodeId[] = [];
    for (const child of writtenChildren(tree, node)) {
      if (tree.kind(child) === Kind.Element) elements.push(child);
      yield;
    }
    const listed = elements.slice(0, MAX_SYMBOLS - entries.length);
    const byName = new Map<string, NodeId[]>();
    for (const element of listed) getOrInsert(byName, tree.name(element).qualified, () => []).push(element);
    const labels = new Map([...byName].map(([name, sameNamed]) => [name, labelsOf(tree, keys, sameNamed)]));
    for (const element of listed) {
      const { qualified } = tree.name(element);
      const span = tree.span(element);
      const head = { start: span.start + 1, end: Math.min(span.start + 1 + qualified.length, span.end) };
      pending.push({ node: element, depth: depth + 1, at: entries.length });
      entries.push({ kind: 'element', ...labels.get(qualified)!.next().value!, span, head, parent });
      yield;
    }
    if (listed.length === elements.length) continue;
    const [{ start }, { end }] = [tree.span(elements[listed.length]), tree.span(elements.at(-1)!)];
    const name = `… ${counted(elements.length - listed.length, 'more element')}`;
    entries.push({ kind: 'rest', name, span: { start, end }, head: { start, end: start }, parent });
  }
  const count = entries.filter(({ kind }) => kind === 'element').length;
  if (!isCut && count === entries.length) return entries;
  // Go to Symbol shows no `detail`, so the note is an entry. At the start, the breadcrumbs would show it on opening.
  const end = { start: tree.source.length, end: tree.source.length };
  const name = `… only ${counted(count, 'element')} are listed; Xen: Query Path finds the rest`;
  return [...entries, { kind: 'rest', name, span: end, head: end }];
}

/** For each of the siblings of one name, in order. */
function* labelsOf(tree: Tree, keys: Keys, sameNamed: NodeId[]): Generator<{ name: string; detail?: string }, void> {
  // For each marker, how many of the siblings have each text.
  const counts: Map<string, number>[] = [];
  const markOf = (element: NodeId): string | undefined => {
    for (const [at, marker] of MARKERS.entries()) {
      const markAt = (each: NodeId): string => shortText(tree, marker(tree, each));
      const mark = markAt(element);
      if (mark && (counts[at] ??= tally(sameNamed.map(markAt))).get(mark) === 1) return mark;
    }
    return undefined;
  };
  const isAlone = sameNamed.length === 1;
  for (const [at, element] of sameNamed.entries()) {
    const key = keys.keyOf(element, sameNamed);
    const mark = key !== undefined ? normalizeSpace(tree.value(key)) : !isAlone && markOf(element);
    const position = isAlone ? '' : `[${at + 1}]`;
    const name = withVisibleControls(tree.name(element).qualified + (mark ? ` ${mark}` : position));
    const text = isLeaf(tree, element) ? shortText(tree, element) : '';
    yield text && text !== mark ? { name, detail: withVisibleControls(text) } : { name };
  }
}

function shortText(tree: Tree, node: NodeId): string {
  if (node === NONE) return '';
  return clipEnd(normalizeSpace(tree.value(node, READ_LENGTH).slice(0, READ_LENGTH)), MAX_MARK_LENGTH);
}

function isLeaf(tree: Tree, element: NodeId): boolean {
  return tree.firstChildElement(element) === NONE;
}

function tally(marks: string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const mark of marks) counts.set(mark, (counts.get(mark) ?? 0) + 1);
  return counts;
}
