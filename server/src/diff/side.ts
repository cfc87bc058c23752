// One of the two documents, without its spelling.
import type { DiffOptions } from '../protocol';
import { isBlank } from '../tree/characters';
import { DOCUMENT, Flag, Kind, type NodeId, NONE } from '../tree/node';
import { heuristicsOf, Spaces } from '../tree/space';
import type { Tree } from '../tree/tree';
import { type Interner, withText } from './interner';
import { Selections } from './selections';
import { Values } from './values';

/** What an element or the document holds. Ignored attributes and children are listed too. */
export interface Content {
  attributes: NodeId[];
  /** Elements, processing instructions, and comments if they count. */
  children: NodeId[];
  /** The text before each child, and that after the last. */
  texts: string[];
  /** Some text is more than white space. */
  hasText: boolean;
}

export class Side {
  readonly values: Values;
  readonly selections: Selections;
  /** By node. Nodes with the same id are the same XML, in this document or the other. An ignored node has 0. */
  readonly ids: Int32Array;
  /** By name id, what stands for the kind and the local name in both documents. */
  private readonly localNames: number[];
  /** The same, with the namespace. */
  private readonly fullNames: number[];
  private readonly spaces: Spaces;

  constructor(
    readonly tree: Tree,
    other: Tree,
    readonly interner: Interner,
    readonly options: DiffOptions,
  ) {
    this.values = new Values(tree);
    this.selections = new Selections(tree, other, options);
    this.localNames = tree.names.all.map(({ kind, local }) => interner.idOf(withText([], `${kind} ${local}`)));
    this.fullNames = tree.names.all.map(({ kind, local, uri }) =>
      interner.idOf(withText([], `${kind} ${local} ${uri}`)),
    );
    // An element that holds text in one of the documents does so in both.
    this.spaces = new Spaces(tree, { heuristics: other.derived(heuristicsOf), namespaceOf: () => '' });
    this.ids = new Int32Array(tree.size);
  }

  /** It passes over a node that has its id already. */
  assignIds(): void {
    const { tree, interner } = this;
    if (this.isIgnored(DOCUMENT)) return;
    const open = [DOCUMENT];
    for (let node = DOCUMENT + 1; open.length > 0; node++) {
      // A node gets its id where it ends, after its content.
      while (open.length > 0 && tree.subtreeEnd(open[open.length - 1]) <= node) {
        const ended = open.pop()!;
        this.ids[ended] = interner.idOf(this.partsOf(ended));
      }
      if (node >= tree.size || tree.kind(node) === Kind.Text) continue;
      if (this.ids[node] !== 0 || this.isIgnored(node)) node = tree.subtreeEnd(node) - 1;
      else if (this.isCompared(tree.kind(node))) open.push(node);
    }
  }

  localName(node: NodeId): number {
    return this.localNames[this.tree.columns.nameIds[node]];
  }

  fullName(node: NodeId): number {
    return this.fullNames[this.tree.columns.nameIds[node]];
  }

  isIgnored(node: NodeId): boolean {
    return this.selections.ignored[node] === 1;
  }

  /** Without a child element, only lines can be layout, as around a comment. */
  hasLayout(element: NodeId): boolean {
    const { tree } = this;
    const isSpaceInLine = (node: NodeId): boolean => tree.kind(node) === Kind.Text && !tree.value(node).includes('\n');
    if (tree.firstChildElement(element) === NONE && tree.children(element).some(isSpaceInLine)) return false;
    return this.spaces.in(element) === 'layout';
  }

  /** White space that is all of an element's content lays nothing out. */
  hasMarkup(element: NodeId): boolean {
    const first = this.tree.firstChild(element);
    return first !== NONE && (this.tree.kind(first) !== Kind.Text || this.tree.nextSibling(first) !== NONE);
  }

  contentOf(element: NodeId, dropsSpace: boolean): Content {
    const { kinds, subtreeEnds } = this.tree.columns;
    const content: Content = { attributes: [], children: [], texts: [], hasText: false };
    let text = '';
    for (let node = element + 1; node < subtreeEnds[element]; node = subtreeEnds[node]) {
      const kind = kinds[node];
      if (kind === Kind.Text) {
        if (dropsSpace || this.isIgnored(node)) continue;
        const value = this.values.of(node);
        content.hasText ||= !this.tree.has(node, Flag.Indent) && !isBlank(value);
        text += value;
      } else if (kind === Kind.Attribute) content.attributes.push(node);
      else if (this.isCompared(kind)) {
        content.children.push(node);
        content.texts.push(text);
        text = '';
      }
    }
    content.texts.push(text);
    return content;
  }

  /** The order of running text always counts. */
  isOrdered({ hasText }: Content): boolean {
    return hasText || !this.options.ignoreOrder;
  }

  isCompared(kind: Kind): boolean {
    return kind === Kind.Comment ? this.options.comments === true : kind !== Kind.Declaration;
  }

  private partsOf(node: NodeId): number[] {
    const { tree, ids } = this;
    const parts = [this.fullName(node)];
    if (tree.kind(node) > Kind.Element) {
      this.addText(parts, this.values.of(node), tree.parent(node));
      return parts;
    }
    const content = this.contentOf(node, this.hasMarkup(node) && this.hasLayout(node));
    const { attributes, children, texts } = content;
    this.addInAnyOrder(parts, attributes);
    if (!this.isOrdered(content)) {
      this.addInAnyOrder(parts, children);
      this.addText(parts, spaceInAnyOrder(content), node);
      return parts;
    }
    let text = texts[0];
    for (let at = 0; at < children.length; at++) {
      if (ids[children[at]] !== 0) {
        this.addText(parts, text, node);
        parts.push(ids[children[at]]);
        text = '';
      }
      text += texts[at + 1];
    }
    this.addText(parts, text, node);
    return parts;
  }

  private addInAnyOrder(parts: number[], nodes: NodeId[]): void {
    const { ids } = this;
    if (nodes.length > 1) nodes.sort((a, b) => ids[a] - ids[b]);
    for (const node of nodes) if (ids[node] !== 0) parts.push(ids[node]);
  }

  private addText(parts: number[], text: string, element: NodeId): void {
    if (text === '') return;
    withText(parts, text);
    const withUris = this.values.withUris(text, element);
    if (withUris !== text) withText(parts, withUris);
  }
}

/** Where the children may come in any order, so may the white space between them. */
export function spaceInAnyOrder({ children, texts }: Content): string {
  return children.length === 0 ? texts[0] : [...texts.join('')].sort().join('');
}
