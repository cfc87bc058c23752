// HTML's parser silently repairs any markup, so this checks that an edited page nests as the edit meant.
import { holdsRawText } from '../tree/html/elements';
import { DOCUMENT, Flag, Kind, type NodeId } from '../tree/node';
import { lowerBound } from '../tree/sorted';
import type { Tree } from '../tree/tree';
import { type Edit, inOrder, newStarts } from './text-edits';

/** The node that is edited, the edits that add nodes for it, and the element in which those belong. */
export interface Intent {
  edits: Edit[];
  target: NodeId;
  parent: NodeId;
  /** The target is removed or replaced. */
  isGone?: boolean;
}

/** The first offset in the old page at which an old node is not where it was, or a new one not where it was put. */
export function firstMisnesting(old: Tree, result: Tree, edits: Edit[], intents: Intent[]): number | undefined {
  const comparison = new NestingCheck(old, result, edits);
  return comparison.movedNode(intents) ?? comparison.strayContent(intents);
}

class NestingCheck {
  private readonly moves: OffsetMap;
  /** The result's elements and comments, by their start. */
  private readonly placed = new Map<number, NodeId>();

  constructor(
    private readonly old: Tree,
    private readonly result: Tree,
    private readonly edits: Edit[],
  ) {
    this.moves = new OffsetMap(inOrder(edits));
    for (let node = 1; node < result.size; node++) {
      if (isMarkup(result, node)) this.placed.set(result.span(node).start, node);
    }
  }

  movedNode(intents: Intent[]): number | undefined {
    const { old, moves } = this;
    const isTargeted = new Uint8Array(old.size);
    for (const { target } of intents) if (!isTargeted[target]) isTargeted.fill(1, target, old.subtreeEnd(target));
    for (let node = 1; node < old.size; node++) {
      if (old.kind(node) >= Kind.Attribute || !old.isWritten(node)) continue;
      if (old.kind(node) === Kind.Text && old.value(node).trim() === '') continue;
      const { start } = old.span(node);
      if (
        moves.isReplaced(start)
          ? !isTargeted[node]
          : this.holderAt(moves.of(start)) !== this.counterpartOf(writtenParent(old, node))
      )
        return start;
    }
    return undefined;
  }

  strayContent(intents: Intent[]): number | undefined {
    const { old, result } = this;
    const starts = newStarts(this.edits);
    for (const { edits, parent } of intents) {
      const home = this.counterpartOf(old.isWritten(parent) ? parent : writtenParent(old, parent));
      for (const edit of holdsRawText(old, parent) ? [] : edits) {
        const start = starts.get(edit)!;
        const isAtHome = (holder: NodeId | undefined): boolean =>
          holder !== undefined && (holder === home || (holder !== DOCUMENT && result.span(holder).start >= start));
        // A `>` opens what was written as `<g/>`.
        const first = edit.text.search(/[^\s>]/);
        if (first >= 0 && !isAtHome(this.holderAt(start + first))) return edit.start;
        for (const { index } of edit.text.matchAll(/</g)) {
          if (this.placed.has(start + index) && !isAtHome(this.holderAt(start + index))) return edit.start;
        }
      }
    }
    return undefined;
  }

  private counterpartOf(node: NodeId): NodeId | null {
    return node === DOCUMENT ? node : (this.placed.get(this.moves.of(this.old.span(node).start)) ?? null);
  }

  /** The parent of the node at this offset in the result. Implied elements are skipped. */
  private holderAt(offset: number): NodeId | undefined {
    const node = this.placed.get(offset);
    return node === undefined ? holderOfText(this.result, offset) : writtenParent(this.result, node);
  }
}

/** Where offsets of the old text lie after edits that are in order. */
class OffsetMap {
  private readonly starts: number[];
  private readonly ends: number[];
  /** At index n, how far the first n edits move the text after them. */
  private readonly shifts = [0];

  constructor(edits: Edit[]) {
    this.starts = edits.map(({ start }) => start);
    this.ends = edits.map(({ end }) => end);
    for (const { start, end, text } of edits) this.shifts.push(this.shifts.at(-1)! + text.length - (end - start));
  }

  /** The new offset of the character that was at `offset`. */
  of(offset: number): number {
    return offset + this.shifts[lowerBound(this.ends, offset + 1)];
  }

  isReplaced(offset: number): boolean {
    return offset < this.ends[lowerBound(this.starts, offset + 1) - 1];
  }
}

function isMarkup(tree: Tree, node: NodeId): boolean {
  return (tree.kind(node) === Kind.Element || tree.kind(node) === Kind.Comment) && tree.isWritten(node);
}

function writtenParent(tree: Tree, node: NodeId): NodeId {
  let parent = tree.parent(node);
  while (tree.has(parent, Flag.Implied)) parent = tree.parent(parent);
  return parent;
}

function holderOfText(tree: Tree, offset: number): NodeId | undefined {
  const { texts, starts } = tree.derived(textsByOffset);
  const text = texts[lowerBound(starts, offset + 1) - 1];
  return text !== undefined && offset < tree.span(text).end ? writtenParent(tree, text) : undefined;
}

function textsByOffset(tree: Tree): { texts: NodeId[]; starts: number[] } {
  const texts: NodeId[] = [];
  for (let node = 1; node < tree.size; node++)
    if (tree.kind(node) === Kind.Text && tree.isWritten(node)) texts.push(node);
  texts.sort((a, b) => tree.span(a).start - tree.span(b).start);
  return { texts, starts: texts.map((text) => tree.span(text).start) };
}
