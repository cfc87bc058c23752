// When a new node gets a line of its own, and a removed one takes its line along. The rules serve the parsed tree and
// the library's live tree alike.
import type { Space } from '../tree/space';

export interface LineStart {
  /** The line end before it. */
  eol: string;
  indent: string;
}

/** How to write markup that has lines of its own. `indent` is that of the outermost nodes. */
export interface LineStyle extends LineStart {
  /** Added for each level. */
  unit: string;
}

/** `reindent` moves the lines that there are; it breaks new ones only between top-level nodes. */
export type FormatMode = 'pretty' | 'reindent' | 'minify';

export interface FormatStyle extends LineStyle {
  /** A start tag with a longer line gets a line for each attribute. Default: no limit. */
  width?: number;
  /** The columns of a tab, for `width`. Default: 4. */
  tabSize?: number;
}

/** What the rules ask about a tree. Blank text is not a child here. */
export interface LineView<Node> {
  /** Undefined at the top level. */
  parentOf(node: Node): Node | undefined;
  firstSiblingOf(node: Node): Node;
  lastChildOf(element: Node): Node | undefined;
  isElement(node: Node): boolean;
  /** False for text, and for what an entity made. */
  isMarkup(node: Node): boolean;
  /** Undefined unless only blanks precede the node on its line. */
  lineStartOf(node: Node): LineStart | undefined;
  endsLine(node: Node): boolean;
  endTagLineOf(element: Node): LineStart | undefined;
  spaceIn(element: Node): Space;
  /** One level of indentation, where the node's own place does not show it. */
  usualUnit(node: Node): string;
}

/** The line for the next child of an element. */
export interface NextLine<Node> {
  style: LineStyle;
  /** It follows this child, or else the start tag, or else the blank text that is all the element holds. */
  after: Node | 'start tag' | 'blank';
  /** White space to add before the end tag. */
  closing: string;
}

/** Undefined unless the node starts a line, and more lines beside it would not change any text's meaning. */
export function styleBeside<Node>(view: LineView<Node>, node: Node): LineStyle | undefined {
  const start = view.isMarkup(node) ? view.lineStartOf(node) : undefined;
  if (!start) return undefined;
  const space = spaceAround(view, node);
  if (space === 'content' || (space === 'separator' && !view.endsLine(node))) return undefined;
  return { ...start, unit: unitAt(view, node) };
}

/** The style for a new line after the node, or after `last`, a later sibling on the same line. */
export function styleAfter<Node>(view: LineView<Node>, node: Node, last = node): LineStyle | undefined {
  const own = styleBeside(view, node);
  if (own || !view.isMarkup(node) || !view.endsLine(last) || spaceAround(view, node) !== 'layout') return own;
  const first = view.firstSiblingOf(node);
  const start = view.lineStartOf(first);
  return start && { ...start, unit: unitAt(view, first) };
}

export function nextLineIn<Node>(view: LineView<Node>, element: Node): NextLine<Node> | undefined {
  const last = view.lastChildOf(element);
  if (last === undefined) return firstLineIn(view, element);
  const style = styleAfter(view, last);
  return style && { style, after: last, closing: '' };
}

/** Whether the siblings from `first` to `last` fill their lines, which can go with them. */
export function takeTheirLines<Node>(view: LineView<Node>, first: Node, last = first): boolean {
  return view.lineStartOf(first) !== undefined && view.endsLine(last) && spaceAround(view, first) !== 'content';
}

/** What the node's indentation adds to its parent's, if both start a line. */
export function stepTo<Node>(view: LineView<Node>, node: Node): string | undefined {
  const parent = view.isElement(node) ? view.parentOf(node) : undefined;
  if (parent === undefined) return undefined;
  const [outer, inner] = [view.lineStartOf(parent)?.indent, view.lineStartOf(node)?.indent];
  return outer !== undefined && inner?.startsWith(outer) ? inner.slice(outer.length) : undefined;
}

function firstLineIn<Node>(view: LineView<Node>, element: Node): NextLine<Node> | undefined {
  const space = view.spaceIn(element);
  const endTagLine = view.endTagLineOf(element);
  const mayOpen = space === 'layout' && view.parentOf(element) !== undefined && spaceAround(view, element) === 'layout';
  const outer = endTagLine ?? (mayOpen ? view.lineStartOf(element) : undefined);
  if (!outer || space === 'content') return undefined;
  const unit = unitAt(view, element);
  const style = { eol: outer.eol, indent: outer.indent + unit, unit };
  if (endTagLine) return { style, after: 'start tag', closing: '' };
  return { style, after: 'blank', closing: outer.eol + outer.indent };
}

function spaceAround<Node>(view: LineView<Node>, node: Node): Space {
  const parent = view.parentOf(node);
  return parent === undefined ? 'layout' : view.spaceIn(parent);
}

function unitAt<Node>(view: LineView<Node>, node: Node): string {
  return stepTo(view, node) ?? view.usualUnit(node);
}
