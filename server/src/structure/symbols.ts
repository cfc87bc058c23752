// The elements of a document as an outline.
import { counted } from '../shared/counts';
import { DOCUMENT, Kind, type NodeId, NONE, type Span } from '../tree/node';
import { remembered } from '../tree/remembered';
import type { Tree } from '../tree/tree';
import { type Label, Labels } from './labels';
import { firstChildElement, type Stepwise, writtenChildren } from './walk';

const MAX_SYMBOLS = 5000;
/** Clients read an outline by recursion. */
const MAX_SYMBOL_DEPTH = 50;

export interface Entry extends Label {
  /** `rest` stands for the siblings that are past the cap. */
  kind: 'element' | 'rest';
  span: Span;
  /** What to select on going there. */
  head: Span;
  /** Its index in the list, which is before the entry's own; undefined at the top level. */
  parent?: number;
}

/** Level by level, so that the cap takes the innermost elements first. */
export function* entriesOf(tree: Tree): Stepwise<Entry[]> {
  const labels = new Labels(tree);
  const entries: Entry[] = [];
  const pending: { node: NodeId; depth: number; at?: number }[] = [{ node: DOCUMENT, depth: 0 }];
  for (const { node, depth, at: parent } of pending) {
    if (parent !== undefined && (entries.length >= MAX_SYMBOLS || depth === MAX_SYMBOL_DEPTH)) {
      // Without this it would pass for empty.
      if (firstChildElement(tree, node) !== NONE) entries[parent].detail = '…';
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
    for (const element of listed) remembered(byName, tree.name(element).qualified, () => []).push(element);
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
  return entries;
}

function restOf(tree: Tree, elements: NodeId[]): Entry {
  const { start } = tree.span(elements[0]);
  return {
    kind: 'rest',
    name: `… ${counted(elements.length, 'more element')}`,
    span: { start, end: tree.span(elements.at(-1)!).end },
    head: { start, end: start },
  };
}
