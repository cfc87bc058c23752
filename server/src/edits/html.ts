// What edits must heed in HTML, whose parser mends any markup silently, and so may read an edit otherwise than meant.
import { holdsRawText, VOID_ELEMENTS } from '../tree/html/elements';
import { elementMarkup } from '../tree/markup';
import { DOCUMENT, Flag, Kind, type NodeId } from '../tree/node';
import { lowerBound } from '../tree/sorted';
import type { Tree } from '../tree/tree';
import { XenError } from '../tree/xen-error';
import { withLineEnds } from './escape';
import type { FormatMode } from './format';
import { type NewContent, parseFragment, readFragment } from './fragment';
import { applyEdits, type Edit } from './text-edits';

/** For HTML, `<div/>` gets its end tag, and markup that is not XML goes in as it is given. */
export function readFragmentFor(isHtml: boolean, given: string, mode?: FormatMode): NewContent {
  if (!isHtml || given === '') return readFragment(given, mode);
  let tree: Tree;
  try {
    tree = parseFragment(given);
  } catch (error) {
    if (!(error instanceof XenError)) throw error;
    const inline = (eol: string): string => withLineEnds(given, eol);
    return { holdsText: () => true, inline, onLines: ({ eol }) => inline(eol) };
  }
  const edits: Edit[] = [];
  for (let node = 1; node < tree.size; node++) {
    const { kind, qualified } = tree.name(node);
    if (kind !== Kind.Element || VOID_ELEMENTS.has(qualified.toLowerCase())) continue;
    const { content, attributesEnd, startTag } = elementMarkup(tree, node);
    if (!content) edits.push({ start: attributesEnd, end: startTag.end, text: `></${qualified}>` });
  }
  return readFragment(applyEdits(given, edits), mode);
}

/** Undefined where text is escaped as usual. */
export function asRawText(tree: Tree, element: NodeId, value: string, eol: string): string | undefined {
  if (!holdsRawText(tree, element)) return undefined;
  const { local } = tree.name(element);
  if (value.toLowerCase().includes(`</${local}`))
    throw new XenError(`The text of <${local}> cannot hold "</${local}".`);
  return withLineEnds(value, eol);
}

/** An edit, with the node that it is for and the element in which its new nodes belong. */
export interface Intent {
  edits: Edit[];
  target: NodeId;
  parent: NodeId;
}

/** Throws unless the page, read again, has each old node where it was and each new one where it was put. */
export function checkHtmlResult(old: Tree, result: Tree, edits: Edit[], intents: Intent[]): void {
  const moves = new Moves(edits);
  const placed = new Map<number, NodeId>();
  for (let node = 1; node < result.size; node++) if (isMarkup(result, node)) placed.set(result.span(node).start, node);
  const twinOf = (node: NodeId): NodeId | undefined =>
    node === DOCUMENT ? node : placed.get(moves.of(old.span(node).start));
  const refuse = (offset: number): never => {
    const line = old.lines.locate(offset).line + 1;
    throw new XenError(`By HTML's rules, the edit would change how the page is nested near line ${line}.`);
  };
  const isTargeted = new Uint8Array(old.size);
  for (const { target } of intents) isTargeted.fill(1, target, old.subtreeEnd(target));

  for (let node = 1; node < old.size; node++) {
    if (old.kind(node) >= Kind.Attribute || !old.isWritten(node)) continue;
    const { start } = old.span(node);
    const isText = old.kind(node) === Kind.Text;
    if (isText && old.value(node).trim() === '') continue;
    if (moves.isReplaced(start)) {
      if (!isTargeted[node]) refuse(start);
      continue;
    }
    const twin = isText ? undefined : (twinOf(node) ?? refuse(start));
    const holder = twin === undefined ? holderOfText(result, moves.of(start)) : writtenParent(result, twin);
    if (holder !== twinOf(writtenParent(old, node))) refuse(start);
  }
  for (const { edits: own, parent } of intents) {
    const home = twinOf(old.isWritten(parent) ? parent : writtenParent(old, parent));
    for (const { start, text } of own) {
      const tag = /^(?:>)?\s*(?=<[a-z])/i.exec(text)?.[0];
      if (tag === undefined || holdsRawText(old, parent)) continue;
      const made = placed.get(moves.before(start) + tag.length);
      if (made === undefined || writtenParent(result, made) !== home) refuse(start);
    }
  }
}

/** Where offsets of the old text lie after edits that are in order. */
class Moves {
  private readonly starts: number[];
  private readonly ends: number[];
  /** By the number of edits that come before. */
  private readonly shifts = [0];

  constructor(edits: Edit[]) {
    this.starts = edits.map(({ start }) => start);
    this.ends = edits.map(({ end }) => end);
    for (const { start, end, text } of edits) this.shifts.push(this.shifts.at(-1)! + text.length - (end - start));
  }

  /** Of the character that stood there. */
  of(offset: number): number {
    return offset + this.shifts[lowerBound(this.ends, offset + 1)];
  }

  /** Of what an edit puts there. */
  before(offset: number): number {
    const at = lowerBound(this.starts, offset + 1) - 1;
    return this.starts[at] + this.shifts[at];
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
  const { texts, starts } = tree.derived(textsByPlace);
  const text = texts[lowerBound(starts, offset + 1) - 1];
  return text !== undefined && offset < tree.span(text).end ? writtenParent(tree, text) : undefined;
}

function textsByPlace(tree: Tree): { texts: NodeId[]; starts: number[] } {
  const texts: NodeId[] = [];
  for (let node = 1; node < tree.size; node++)
    if (tree.kind(node) === Kind.Text && tree.isWritten(node)) texts.push(node);
  texts.sort((a, b) => tree.span(a).start - tree.span(b).start);
  return { texts, starts: texts.map((text) => tree.span(text).start) };
}
