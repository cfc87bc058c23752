// The parsed tree numbers its nodes, so one edit renumbers half of them. The library therefore unfolds the parts that
// a caller touches into linked nodes, which keep their identity and their source text and change in constant time.
import type { Decoded } from '../files/decode';
import { attributeMarkup, elementMarkup } from '../tree/markup';
import { Flag, Kind, type NodeId, type Span } from '../tree/node';
import type { ElementName } from '../tree/space';
import type { Tree } from '../tree/tree';

export type LiveNode = LiveElement | Leaf;

abstract class Sibling {
  parent: LiveElement | undefined;
  previous: LiveNode | undefined;
  next: LiveNode | undefined;
  /** Made by an entity. The reference stands in the source of an earlier sibling. */
  fromEntity = false;
}

export class Leaf extends Sibling {
  constructor(
    readonly kind: Kind.Text | Kind.Comment | Kind.ProcessingInstruction,
    public source: string,
    public value: string,
    readonly target = '',
  ) {
    super();
  }
}

export interface LiveAttribute {
  readonly kind: Kind.Attribute;
  readonly name: string;
  value: string;
  parent: LiveElement | undefined;
  /** Absent for a default from the DTD. */
  written?: { space: string; upToQuote: string; quote: string; value: string };
  handle?: object;
}

export interface ElementParts {
  /** With namespace declarations. */
  attributes: Map<string, LiveAttribute>;
  /** What follows the attributes, with the `>`. */
  startTagEnd: string;
  /** Empty for `<a/>`. */
  endTag: string;
  first?: LiveNode;
  last?: LiveNode;
  /** Cached, since finding its namespace takes a walk to the root. */
  resolvedName?: ElementName;
  /** Worked out once, and set when text is added. Working it out after each change would be quadratic. */
  holdsText?: boolean;
  /** The indexes of its descendants, by their range and label. */
  watchers?: Map<string, Watcher>;
}

/** Is told of each change to an element or to its descendants. */
export type Watcher = Record<'willChange' | 'added' | 'willRemove', (element: LiveElement) => void>;

/** A parsed text, and the elements that have been unfolded from it. */
export interface SourceTree {
  tree: Tree;
  elements: Map<NodeId, LiveElement>;
  /** Set if the text is a whole document. */
  root?: LiveElement;
}

/** What surrounds a root element. */
export interface LiveDocument extends Omit<Decoded, 'text'> {
  /** The byte-order mark, if the caller's string began with one. */
  mark: string;
  before: string;
  after: string;
  /** The tree as first parsed, for its DTD and its style of indentation. Absent if the document was built. */
  parsed?: Tree;
  wasBytes?: boolean;
}

export class LiveElement extends Sibling {
  readonly kind = Kind.Element;
  /** Its row in a parsed tree. Cleared when the element or anything in it changes. */
  parsedAt: { sourceTree: SourceTree; node: NodeId } | undefined;
  unfolded: ElementParts | undefined;
  document: LiveDocument | undefined;
  /** After a removal: a stand-in for the parent, which gives its prefixes and entities their meaning. */
  formerParent: LiveElement | undefined;
  handle: object | undefined;
  /** Rises from each sibling to the next, since an element is only ever added after the last. */
  rank = 0;

  constructor(readonly name: string) {
    super();
  }

  get parts(): ElementParts {
    return this.unfolded ?? unfold(this);
  }

  *children(): Generator<LiveNode> {
    for (let child = this.parts.first; child; child = child.next) yield child;
  }

  childElements(name?: string): LiveElement[] {
    const found: LiveElement[] = [];
    for (let child = this.parts.first; child; child = child.next)
      if (child.kind === Kind.Element && child.name === (name ?? child.name)) found.push(child);
    return found;
  }
}

export function emptyElement(name: string): LiveElement {
  const element = new LiveElement(name);
  element.unfolded = { attributes: new Map(), startTagEnd: '/>', endTag: '' };
  return element;
}

/** Call before any change to the element's tags or children. */
export function willChange(element: LiveElement): ElementParts {
  const { parts } = element;
  for (let outer: LiveElement | undefined = element; outer?.parsedAt; outer = outer.parent) outer.parsedAt = undefined;
  tellWatchers('willChange', element);
  return parts;
}

/** Tells the watchers of the element's ancestors, and for `willChange` also its own. */
export function tellWatchers(event: keyof Watcher, element: LiveElement): void {
  for (let outer = event === 'willChange' ? element : element.parent; outer; outer = outer.parent)
    outer.parts.watchers?.forEach((watcher) => watcher[event](element));
}

let lastRank = 0;

export function link(parent: LiveElement, node: LiveNode, after: LiveNode | undefined): void {
  const next = after ? after.next : parent.parts.first;
  node.parent = parent;
  join(parent, after, node);
  join(parent, node, next);
  if (node.kind === Kind.Element) node.rank = ++lastRank;
}

export function unlink(node: LiveNode): void {
  join(node.parent!, node.previous, node.next);
  node.parent = node.previous = node.next = undefined;
}

/** Makes two children neighbours. Undefined stands for the start or the end of the list. */
function join({ parts }: LiveElement, previous: LiveNode | undefined, next: LiveNode | undefined): void {
  if (previous) previous.next = next;
  else parts.first = next;
  if (next) next.previous = previous;
  else parts.last = previous;
}

/** Ties an element, and those unfolded inside it, to a parse that has the same elements in the same order. */
export function bind(element: LiveElement, sourceTree: SourceTree, node: NodeId): LiveElement {
  const pending = [bindToRow(element, sourceTree, node)];
  for (const next of pending) {
    if (!next.unfolded) continue;
    unfold(next);
    for (const child of next.childElements()) pending.push(child);
  }
  return element;
}

/** The element in a row of a parse. Unfolds the ancestors that are still folded. */
export function elementAt({ tree, elements }: SourceTree, node: NodeId): LiveElement {
  const folded: NodeId[] = [];
  for (let each = node; !elements.has(each); each = tree.parent(each)) folded.push(tree.parent(each));
  for (const ancestor of folded.reverse()) void elements.get(ancestor)!.parts;
  return elements.get(node)!;
}

function bindToRow(element: LiveElement, sourceTree: SourceTree, node: NodeId): LiveElement {
  element.parsedAt = { sourceTree, node };
  element.fromEntity = sourceTree.tree.has(node, Flag.FromEntity);
  sourceTree.elements.set(node, element);
  return element;
}

/** Reuses the elements and attributes of an earlier unfolding, since callers hold them. */
function unfold(element: LiveElement): ElementParts {
  const { sourceTree, node } = element.parsedAt!;
  const { tree } = sourceTree;
  const earlier = element.unfolded ? element.childElements() : [];
  const markup = element.fromEntity ? undefined : elementMarkup(tree, node);
  const parts: ElementParts = {
    attributes: readAttributes(element, tree, node),
    startTagEnd: markup ? tree.source.slice(markup.attributesEnd, markup.startTag.end) : '>',
    endTag: markup?.endTag ? tree.source.slice(markup.endTag.start, markup.endTag.end) : '',
  };
  element.unfolded = parts;
  for (const child of readChildren(sourceTree, node, markup?.content, earlier)) link(element, child, parts.last);
  return parts;
}

export function readChildren(from: SourceTree, parent: NodeId, content?: Span, earlier?: LiveElement[]): LiveNode[] {
  const { tree } = from;
  const children: LiveNode[] = [];
  let at = content?.start ?? Infinity;
  let reused = 0;
  /** Keeps source text that belongs to no node: references to markup, and empty CDATA sections. */
  const keepUpTo = (offset: number): void => {
    if (offset > at) children.push(new Leaf(Kind.Text, tree.source.slice(at, offset), ''));
  };
  for (const node of tree.children(parent)) {
    const { start, end } = tree.span(node);
    const { qualified } = tree.name(node);
    const kind = tree.kind(node) as LiveNode['kind'];
    const fromEntity = tree.has(node, Flag.FromEntity);
    keepUpTo(fromEntity ? end : start);
    at = Math.max(at, end);
    const child =
      kind === Kind.Element
        ? bindToRow(earlier?.[reused++] ?? new LiveElement(qualified), from, node)
        : new Leaf(kind, fromEntity ? '' : tree.sourceOf(node), tree.value(node), qualified);
    child.fromEntity = fromEntity;
    children.push(child);
  }
  keepUpTo(content?.end ?? 0);
  return children;
}

function readAttributes(parent: LiveElement, tree: Tree, element: NodeId): Map<string, LiveAttribute> {
  const { source } = tree;
  const attributes = new Map<string, LiveAttribute>();
  let at = tree.span(element).start + '<'.length + parent.name.length;
  for (let node = element + 1; node < tree.subtreeEnd(element) && tree.kind(node) >= Kind.Attribute; node++) {
    const name = tree.name(node).qualified;
    const attribute = parent.unfolded?.attributes.get(name) ?? { kind: Kind.Attribute, name, value: '', parent };
    attribute.value = tree.value(node);
    attributes.set(name, attribute);
    if (!tree.isWritten(node)) continue;
    const { name: nameSpan, value, quote } = attributeMarkup(tree, node);
    const [space, upToQuote] = [source.slice(at, nameSpan.start), source.slice(nameSpan.start, value.start - 1)];
    attribute.written = { space, upToQuote, quote, value: source.slice(value.start, value.end) };
    at = value.end + 1;
  }
  return attributes;
}
