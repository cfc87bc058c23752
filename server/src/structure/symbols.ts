// The elements of a document as an outline.
import { counted } from '../shared/counts';
import { DOCUMENT, Kind, type NodeId, NONE, type Span } from '../tree/node';
import { getOrInsert } from '../tree/get-or-insert';
import type { Tree } from '../tree/tree';
import { type Label, Labels } from './labels';
import { type Stepwise, writtenChildren } from './walk';

/** Past this, no further element has its children listed. */
const ENOUGH_SYMBOLS = 5000;
/** A list that has been started goes on to this, since Go to Symbol is how one finds a record among thousands. */
const MAX_SYMBOLS = 20_000;
/** Clients read an outline by recursion. */
const MAX_SYMBOL_DEPTH = 50;

export interface OutlineEntry extends Label {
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
  const labels = new Labels(tree);
  const entries: OutlineEntry[] = [];
  const pending: { node: NodeId; depth: number; at?: number }[] = [{ node: DOCUMENT, depth: 0 }];
  let isCut = false;
  for (const { node, depth, at: parent } of pending) {
    if (parent !== undefined && (entries.length >= ENOUGH_SYMBOLS || depth === MAX_SYMBOL_DEPTH)) {
      // Without this, the element would look empty.
      if (tree.firstChildElement(node) !== NONE) {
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
    for (const element of listed) {
      const { qualified } = tree.name(element);
      const span = tree.span(element);
      const head = { start: span.start + 1, end: Math.min(span.start + 1 + qualified.length, span.end) };
      pending.push({ node: element, depth: depth + 1, at: entries.length });
      entries.push({ kind: 'element', ...labels.of(element, byName.get(qualified)!), span, head, parent });
      yield;
    }
    if (listed.length < elements.length) entries.push({ ...restOf(tree, elements.slice(listed.length)), parent });
  }
  const count = entries.filter(({ kind }) => kind === 'element').length;
  return isCut || count < entries.length ? [...entries, noticeOf(count)] : entries;
}

/** Says that the outline is cut short. It is an entry at offset 0, since Go to Symbol shows no `detail`. */
function noticeOf(count: number): OutlineEntry {
  const span = { start: 0, end: 0 };
  const name = `… only ${counted(count, 'element')} are listed; Xen: Query Path finds the rest`;
  return { kind: 'rest', name, span, head: span };
}

function restOf(tree: Tree, elements: NodeId[]): OutlineEntry {
  const { start } = tree.span(elements[0]);
  return {
    kind: 'rest',
    name: `… ${counted(elements.length, 'more element')}`,
    span: { start, end: tree.span(elements.at(-1)!).end },
    head: { start, end: start },
  };
}
