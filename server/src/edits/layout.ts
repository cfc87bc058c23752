import { isBlank, isSpace } from '../tree/characters';
import { elementMarkup } from '../tree/markup';
import { DOCUMENT, Flag, Kind, type NodeId } from '../tree/node';
import { heuristicsOf, type Destination, type Space, spacesOf } from '../tree/space';
import type { Tree } from '../tree/tree';
import { type LineStart, type LineView, stepTo } from './line-rules';

const DEFAULT_UNIT = '  ';

const readLayout = (tree: Tree): Layout => new Layout(tree);

export function layoutOf(tree: Tree): Layout {
  return tree.derived(readLayout);
}

/** How a document uses white space, so that new nodes can do the same. */
export class Layout implements LineView<NodeId> {
  /** The first line end. */
  readonly eol: string;
  private readonly hasLines: boolean;
  private readonly hasReturns: boolean;
  private readonly destinations = new Map<NodeId, Destination>();
  private documentUnit: string | undefined;

  constructor(readonly tree: Tree) {
    const [firstReturn, firstFeed] = ['\r', '\n'].map((character) => tree.source.indexOf(character, 0));
    this.hasReturns = firstReturn >= 0;
    this.hasLines = this.hasReturns || firstFeed >= 0;
    const returnIsFirst = this.hasReturns && (firstFeed < 0 || firstReturn < firstFeed);
    this.eol = returnIsFirst ? /\r\n?/.exec(this.at(firstReturn, 2))![0] : '\n';
  }

  /** The whole text. A large file has to be decoded for this, so an edit reads parts where it can. */
  get text(): string {
    return this.tree.source.toString();
  }

  /** Empty outside the text. */
  at(offset: number, length = 1): string {
    return offset < 0 ? '' : this.tree.source.slice(offset, offset + length);
  }

  /** The line end nearest before `offset`, since a file may mix them. */
  eolAt(offset: number): string {
    if (!this.hasReturns) return '\n';
    const lineStart = offset - this.tree.lines.locate(offset).character;
    if (lineStart === 0) return this.eol;
    return this.at(lineStart - 2, 2) === '\r\n' ? '\r\n' : this.at(lineStart - 1);
  }

  /** The blanks before `offset`, if its line holds nothing else before it. */
  indentBefore(offset: number): string | undefined {
    let start = offset;
    while (isInlineBlank(this.at(start - 1))) start--;
    const startsLine = start === 0 ? this.hasLines : hasLineEnd(this.at(start - 1));
    return startsLine ? this.at(start, offset - start) : undefined;
  }

  skipBlanks(offset: number): number {
    while (isInlineBlank(this.at(offset))) offset++;
    return offset;
  }

  /** Where the next line starts, if only blanks follow `offset` on its line. */
  nextLineAfter(offset: number): number | undefined {
    const end = this.skipBlanks(offset);
    if (end === this.tree.source.length) return end;
    if (!hasLineEnd(this.at(end))) return undefined;
    return end + (this.at(end, 2) === '\r\n' ? 2 : 1);
  }

  parentOf(node: NodeId): NodeId | undefined {
    return this.tree.parent(node) > DOCUMENT ? this.tree.parent(node) : undefined;
  }

  firstSiblingOf(node: NodeId): NodeId {
    const first = this.tree.firstChild(this.tree.parent(node));
    return this.isBlankText(first) ? this.tree.nextSibling(first) : first;
  }

  lastChildOf(element: NodeId): NodeId | undefined {
    return this.tree.children(element).findLast((child) => !this.isBlankText(child));
  }

  isElement(node: NodeId): boolean {
    return this.tree.kind(node) === Kind.Element;
  }

  isMarkup(node: NodeId): boolean {
    return this.tree.kind(node) !== Kind.Text && this.tree.isWritten(node);
  }

  lineStartOf(node: NodeId): LineStart | undefined {
    return this.lineStartAt(this.tree.span(node).start);
  }

  endsLine(node: NodeId): boolean {
    return this.nextLineAfter(this.endOf(node)) !== undefined;
  }

  /** The node's end, before the trailing white space that an element without an end tag includes. */
  endOf(node: NodeId): number {
    const { end } = this.tree.span(node);
    return this.tree.has(node, Flag.Unended | Flag.Implied) ? this.startOfSpaceBefore(end) : end;
  }

  startOfSpaceBefore(offset: number): number {
    while (isSpace(this.at(offset - 1).charCodeAt(0))) offset--;
    return offset;
  }

  endTagLineOf(element: NodeId): LineStart | undefined {
    const { endTag } = elementMarkup(this.tree, element);
    return endTag && this.lineStartAt(endTag.start);
  }

  spaceIn(element: NodeId): Space {
    return this.tree.derived(spacesOf).in(element);
  }

  /** The destination for new children of `parent`. Parents with the same namespaces in scope share one. */
  destinationIn(parent: NodeId): Destination {
    const { tree, destinations } = this;
    const inheritors: NodeId[] = [];
    let node = parent;
    for (; node > DOCUMENT && !destinations.has(node) && tree.declarations(node).length === 0; node = tree.parent(node))
      inheritors.push(node);
    if (!destinations.has(node)) {
      const bindings = tree.namespacesInScope(node);
      const namespaceOf = (prefix: string): string => bindings.get(prefix) ?? '';
      destinations.set(node, { heuristics: tree.derived(heuristicsOf), namespaceOf });
    }
    const destination = destinations.get(node)!;
    // Only ancestors are remembered, since each parent is mostly asked for once.
    for (const inheritor of inheritors.slice(1)) destinations.set(inheritor, destination);
    return destination;
  }

  /** The first step of indentation in the document. */
  usualUnit(): string {
    for (let node = 1; this.documentUnit === undefined && node < this.tree.size; node++) {
      this.documentUnit = stepTo(this, node);
    }
    return (this.documentUnit ??= DEFAULT_UNIT);
  }

  isBlankText(node: NodeId): boolean {
    return this.tree.kind(node) === Kind.Text && isBlank(this.tree.sourceOf(node));
  }

  private lineStartAt(offset: number): LineStart | undefined {
    const indent = this.indentBefore(offset);
    return indent === undefined ? undefined : { eol: this.eolAt(offset), indent };
  }
}

export function hasLineEnd(text: string): boolean {
  return /[\r\n]/.test(text);
}

function isInlineBlank(character: string): boolean {
  return character === ' ' || character === '\t';
}
