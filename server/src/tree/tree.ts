import { normaliseLineEnds } from './characters';
import { lowerBound } from './collections';
import type { Columns } from './columns';
import type { Dtd } from './dtd/dtd';
import { LineIndex } from './line-index';
import {
  DOCUMENT,
  Flag,
  Kind,
  miscValue,
  type Name,
  type NameTable,
  type NodeId,
  NONE,
  readsAsWritten,
  type Span,
  TOLERATED_ERRORS,
  XML_NAMESPACE,
  type XmlError,
  type XmlErrorCode,
} from './node';
import type { SourceText } from './source-text';

/** What a parse yields. By default it was read as `xml`. */
export type TreeContent = Pick<Tree, 'columns' | 'names' | 'dtd' | 'errors'> &
  Partial<Pick<Tree, 'limitError' | 'readAs'>>;

const rootsOf = (tree: Tree): NodeId[] => tree.childElements(DOCUMENT);

/**
 * A parsed document. An element is followed by its attributes and namespace declarations as written, then by its
 * children. Adjacent text, CDATA and entity text are one text node. Node ids hold until the next edit.
 */
export class Tree {
  columns!: Columns;
  names!: NameTable;
  dtd!: Dtd;
  /** In order of position. */
  errors!: XmlError[];
  /** The limit that the text exceeds. The tree is then empty. */
  limitError: string | undefined;
  /** As one XML document, as messages among other text, or by HTML's rules. */
  readAs!: 'xml' | 'messages' | 'html';
  /** A query has made its nodes, so it has no text. */
  readonly isBuilt: boolean = false;
  readonly lines: LineIndex;
  private readonly derivedData = new Map<unknown, unknown>();

  constructor(
    readonly source: SourceText,
    content: TreeContent,
  ) {
    this.lines = new LineIndex(source);
    this.reset(content);
  }

  /** Takes on new content, and forgets all that was derived from the old. */
  reset({ columns, names, dtd, errors, limitError, readAs = 'xml' }: TreeContent): void {
    Object.assign(this, { columns, names, dtd, errors, limitError, readAs });
    this.derivedData.clear();
  }

  /** The result of `build`, kept until the tree changes. */
  derived<T>(build: (tree: Tree) => T): T {
    if (!this.derivedData.has(build)) this.derivedData.set(build, build(this));
    return this.derivedData.get(build) as T;
  }

  get size(): number {
    return this.columns.size;
  }

  get wellFormed(): boolean {
    return this.errors.length === 0 && this.limitError === undefined;
  }

  /** The first error that leaves the meaning in doubt, and so is not a tolerated one. */
  wellFormednessError(tolerated: XmlErrorCode[] = []): XmlError | undefined {
    return this.errors.find(({ code }) => !TOLERATED_ERRORS.includes(code) && !tolerated.includes(code));
  }

  /** The top-level elements. A log has one for each message. */
  get roots(): NodeId[] {
    return this.derived(rootsOf);
  }

  /** The first top-level element, or NONE. */
  get rootElement(): NodeId {
    return this.firstChildElement(DOCUMENT);
  }

  kind(node: NodeId): Kind {
    return this.columns.kinds[node];
  }

  has(node: NodeId, flags: Flag): boolean {
    return (this.columns.flags[node] & flags) !== 0;
  }

  /** False for what an entity, an attribute default or HTML's parser made: such a node has no text of its own to edit. */
  isWritten(node: NodeId): boolean {
    return !this.has(node, Flag.FromEntity | Flag.Defaulted | Flag.Implied);
  }

  /** Text, comments and the document have the empty name. A processing instruction's name is its target. */
  name(node: NodeId): Name {
    return this.names.all[this.columns.nameIds[node]];
  }

  /** An attribute's parent is its element. The document's is NONE. */
  parent(node: NodeId): NodeId {
    return this.columns.parents[node];
  }

  /** 1 for a root element. */
  depthOf(node: NodeId): number {
    let depth = 0;
    for (let each = node; each !== DOCUMENT; each = this.parent(each)) depth++;
    return depth;
  }

  /** The first node that is neither `node` nor inside it. */
  subtreeEnd(node: NodeId): NodeId {
    return this.columns.subtreeEnds[node];
  }

  /** The whole element with its tags, or the whole `name="value"`. */
  span(node: NodeId): Span {
    return { start: this.columns.starts[node], end: this.columns.ends[node] };
  }

  /** The node as it is written. */
  sourceOf(node: NodeId): string {
    return this.source.slice(this.columns.starts[node], this.columns.ends[node]);
  }

  firstChild(node: NodeId): NodeId {
    const { kinds, subtreeEnds } = this.columns;
    const end = subtreeEnds[node];
    let child = node + 1;
    while (child < end && kinds[child] >= Kind.Attribute) child++;
    return child < end ? child : NONE;
  }

  nextSibling(node: NodeId): NodeId {
    const { kinds, parents, subtreeEnds } = this.columns;
    if (node === DOCUMENT || kinds[node] >= Kind.Attribute) return NONE;
    return subtreeEnds[node] < subtreeEnds[parents[node]] ? subtreeEnds[node] : NONE;
  }

  previousSibling(node: NodeId): NodeId {
    const { kinds, parents } = this.columns;
    const parent = parents[node];
    if (node === DOCUMENT || node - 1 === parent || kinds[node] >= Kind.Attribute) return NONE;
    let before = node - 1;
    while (parents[before] !== parent) before = parents[before];
    return kinds[before] >= Kind.Attribute ? NONE : before;
  }

  /** Elements, text, comments and processing instructions. */
  children(node: NodeId): NodeId[] {
    const children: NodeId[] = [];
    for (let child = this.firstChild(node); child !== NONE; child = this.nextSibling(child)) children.push(child);
    return children;
  }

  firstChildElement(parent: NodeId): NodeId {
    let child = this.firstChild(parent);
    while (child !== NONE && this.kind(child) !== Kind.Element) child = this.nextSibling(child);
    return child;
  }

  childElements(node: NodeId): NodeId[] {
    return this.children(node).filter((child) => this.kind(child) === Kind.Element);
  }

  /** Without namespace declarations; with defaults from the DTD. */
  attributes(element: NodeId): NodeId[] {
    return this.inStartTag(element, Kind.Attribute);
  }

  declarations(element: NodeId): NodeId[] {
    return this.inStartTag(element, Kind.Declaration);
  }

  /** The attribute with this written name, or NONE. */
  attribute(element: NodeId, qualified: string): NodeId {
    return this.attributes(element).find((node) => this.name(node).qualified === qualified) ?? NONE;
  }

  /** Prefix to URI, nearest declaration first. The default namespace has the empty prefix, and `xml` comes last. */
  namespacesInScope(element: NodeId): Map<string, string> {
    const bindings = new Map<string, string>();
    for (let node = element; node !== NONE; node = this.parent(node)) {
      for (const declaration of this.declarations(node)) {
        const prefix = this.name(declaration).local;
        if (!bindings.has(prefix)) bindings.set(prefix, this.value(declaration));
      }
    }
    for (const [prefix, uri] of bindings) if (uri === '') bindings.delete(prefix);
    return bindings.set('xml', XML_NAMESPACE);
  }

  /** XPath's string value: for an element or the document, all the text inside. It may stop after `atLeast` units. */
  value(node: NodeId, atLeast = Infinity): string {
    const { kinds, subtreeEnds } = this.columns;
    if (kinds[node] > Kind.Element) return this.leafValue(node);
    let text = '';
    for (let inner = node + 1, end = subtreeEnds[node]; inner < end && text.length < atLeast; inner++) {
      if (kinds[inner] === Kind.Text) text += this.leafValue(inner);
    }
    return text;
  }

  /** The innermost written node whose span holds the character at `offset`; the document if there is none. */
  nodeAt(offset: number): NodeId {
    if (this.readAs === 'html') return this.derived(searchByOffset)(offset);
    const { starts, ends, parents, size } = this.columns;
    let node = Math.max(lowerBound(starts, offset + 1, 0, size) - 1, DOCUMENT);
    while (node !== DOCUMENT && (offset >= ends[node] || !this.isWritten(node))) node = parents[node];
    return node;
  }

  /** For any node but an element or the document. Most values are not stored, but cut from the source. */
  protected leafValue(node: NodeId): string {
    const { kinds, flags, storedValues } = this.columns;
    if (readsAsWritten(flags[node]) && kinds[node] === Kind.Text) return this.sourceOf(node);
    const stored = flags[node] & (Flag.FromEntity | Flag.Stored) ? storedValues.get(node) : undefined;
    if (stored !== undefined) return stored;
    if (kinds[node] >= Kind.Attribute) return this.attributeValue(node);
    const written = normaliseLineEnds(this.sourceOf(node));
    if (kinds[node] === Kind.Text) return this.dtd.entities.decodeText(written);
    return miscValue(written, this.name(node).qualified);
  }

  private attributeValue(node: NodeId): string {
    const { flags, starts, ends } = this.columns;
    const { qualified } = this.name(node);
    if (readsAsWritten(flags[node])) {
      const quoted = this.source.slice(starts[node] + qualified.length + 1, ends[node]);
      return quoted.slice(quoted.indexOf(quoted[quoted.length - 1]) + 1, -1);
    }
    const definition = this.dtd.attribute(this.name(this.parent(node)).qualified, qualified);
    if (flags[node] & Flag.Defaulted) return definition?.defaultValue ?? '';
    return this.dtd.attributeValue(normaliseLineEnds(this.sourceOf(node)), definition?.type);
  }

  private inStartTag(element: NodeId, kind: Kind): NodeId[] {
    const { kinds, subtreeEnds } = this.columns;
    const found: NodeId[] = [];
    for (let node = element + 1; node < subtreeEnds[element] && kinds[node] >= Kind.Attribute; node++) {
      if (kinds[node] === kind) found.push(node);
    }
    return found;
  }
}

/** HTML's parser moves misplaced nodes, so their rows are not in the order of the text. */
function searchByOffset(tree: Tree): (offset: number) => NodeId {
  const { starts, ends, size } = tree.columns;
  const nodes = Array.from({ length: size - 1 }, (_, at) => at + 1).filter((node) => tree.isWritten(node));
  const sortedStarts = nodes.sort((a, b) => starts[a] - starts[b]).map((node) => starts[node]);
  /** Leads from each of `nodes` to the last one before it that ends later. */
  const outer: number[] = [];
  const lastEndingAfter = (offset: number, at: number): number => {
    while (at >= 0 && ends[nodes[at]] <= offset) at = outer[at];
    return at;
  };
  nodes.forEach((node, at) => outer.push(lastEndingAfter(ends[node], at - 1)));
  return (offset) => nodes[lastEndingAfter(offset, lowerBound(sortedStarts, offset + 1) - 1)] ?? DOCUMENT;
}
