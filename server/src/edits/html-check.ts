// HTML's parser silently repairs any markup, so this checks that an edited page nests as the edit meant.
import { lowerBound } from '../tree/collections';
import { XenError } from '../tree/errors';
import { holdsRawText } from '../tree/html/elements';
import { parseHtml } from '../tree/html/parse';
import { elementMarkup } from '../tree/markup';
import { DOCUMENT, Flag, Kind, type NodeId } from '../tree/node';
import type { Tree } from '../tree/tree';
import type { Layout } from './layout';
import { applyEdits, type Edit, inOrder, insertion, newStarts } from './text-edits';
import type { ValidEdits } from './validate';

/** The node that is edited, the edits that add nodes for it, and the element in which those belong. */
export interface Intent {
  edits: Edit[];
  target: NodeId;
  parent: NodeId;
  /** The target is removed or replaced. */
  isGone?: boolean;
}

/** An element without an end tag gets one where it would take in other nodes. Throws if the page still nests wrongly. */
export function validateHtmlEdits(layout: Layout, given: Edit[], intents: Intent[]): ValidEdits {
  const { tree, text } = layout;
  let firstFault: number | undefined;
  for (const all of [given, [...endTagsBefore(layout, intents), ...given]]) {
    const edits = inOrder(all);
    const result = parseHtml(applyEdits(text, edits));
    if (result.limitError !== undefined) throw new XenError(`The edit would break the document: ${result.limitError}`);
    const fault = firstMisnesting(tree, result, all, intents);
    if (fault === undefined) return { edits, readResult: () => result };
    firstFault ??= fault;
  }
  const line = tree.lines.locate(firstFault!).line + 1;
  throw new XenError(`By HTML's rules, the edit would change how the page is nested near line ${line}.`);
}

/** End tags for the elements that lack one and end right where nodes are added or removed. */
function endTagsBefore(layout: Layout, intents: Intent[]): Edit[] {
  const { tree } = layout;
  const placeOf = (parent: NodeId, offset: number): string => `${parent} ${layout.startOfSpaceBefore(offset)}`;
  const gone = new Set(intents.filter(({ isGone }) => isGone).map(({ target }) => target));
  const placesOf = ({ edits, target, parent, isGone }: Intent): string[] => {
    if (isGone) return [placeOf(tree.parent(target), tree.span(target).start)];
    return edits.filter(({ start, end }) => start === end).map(({ start }) => placeOf(parent, start));
  };
  const places = new Set(intents.flatMap(placesOf));
  const endTags: Edit[] = [];
  // Backwards, so that an inner element is closed first.
  for (let node = tree.size - 1; node > 0; node--) {
    if (!tree.has(node, Flag.Unended) || gone.has(node)) continue;
    if (!places.has(placeOf(tree.parent(node), tree.span(node).end)) || !elementMarkup(tree, node).content) continue;
    endTags.push(insertion(layout.endOf(node), `</${tree.name(node).qualified}>`));
  }
  return endTags;
}

/** The first offset in the old page at which an old node is not where it was, or a new one not where it was put. */
function firstMisnesting(old: Tree, result: Tree, edits: Edit[], intents: Intent[]): number | undefined {
  const { markup, parentAt } = indexByOffset(result);
  const joined = inOrder(edits);
  const ends = joined.map(({ end }) => end);
  // At index n, how far the first n edits move the text after them.
  const shifts = [0];
  for (const { start, end, text } of joined) shifts.push(shifts.at(-1)! + text.length - (end - start));
  const newOffset = (offset: number): number => offset + shifts[lowerBound(ends, offset + 1)];
  const counterpartOf = (node: NodeId): NodeId | null =>
    node === DOCUMENT ? node : (markup.get(newOffset(old.span(node).start)) ?? null);

  const isTargeted = new Uint8Array(old.size);
  for (const { target } of intents) if (!isTargeted[target]) isTargeted.fill(1, target, old.subtreeEnd(target));
  for (let node = 1; node < old.size; node++) {
    if (old.kind(node) >= Kind.Attribute || !old.isWritten(node)) continue;
    if (old.kind(node) === Kind.Text && old.value(node).trim() === '') continue;
    const { start } = old.span(node);
    const isReplaced = joined[lowerBound(ends, start + 1)]?.start <= start;
    if (isReplaced && !isTargeted[node]) return start;
    if (!isReplaced && parentAt(newOffset(start)) !== counterpartOf(writtenParent(old, node))) return start;
  }

  const starts = newStarts(edits);
  for (const { edits: added, parent } of intents) {
    const meant = counterpartOf(old.isWritten(parent) ? parent : writtenParent(old, parent));
    for (const edit of holdsRawText(old, parent) ? [] : added) {
      const start = starts.get(edit)!;
      const isInPlace = (index: number): boolean => {
        const found = parentAt(start + index);
        return found !== undefined && (found === meant || (found !== DOCUMENT && result.span(found).start >= start));
      };
      // A `>` opens what was written as `<g/>`.
      const first = edit.text.search(/[^\s>]/);
      const tags = [...edit.text.matchAll(/</g)].filter(({ index }) => markup.has(start + index));
      if ((first >= 0 && !isInPlace(first)) || !tags.every(({ index }) => isInPlace(index))) return edit.start;
    }
  }
  return undefined;
}

/** The elements and comments by their start, and the parent of the one that starts at an offset or of the text there. */
function indexByOffset(tree: Tree): { markup: Map<number, NodeId>; parentAt(offset: number): NodeId | undefined } {
  const markup = new Map<number, NodeId>();
  const texts: NodeId[] = [];
  for (let node = 1; node < tree.size; node++) {
    if (!tree.isWritten(node)) continue;
    if (tree.kind(node) === Kind.Text) texts.push(node);
    if (tree.kind(node) === Kind.Element || tree.kind(node) === Kind.Comment) markup.set(tree.span(node).start, node);
  }
  const starts = texts.sort((a, b) => tree.span(a).start - tree.span(b).start).map((text) => tree.span(text).start);
  const parentAt = (offset: number): NodeId | undefined => {
    const node = markup.get(offset) ?? texts[lowerBound(starts, offset + 1) - 1];
    return node !== undefined && offset < tree.span(node).end ? writtenParent(tree, node) : undefined;
  };
  return { markup, parentAt };
}

/** Implied elements are skipped. */
function writtenParent(tree: Tree, node: NodeId): NodeId {
  let parent = tree.parent(node);
  while (tree.has(parent, Flag.Implied)) parent = tree.parent(parent);
  return parent;
}
