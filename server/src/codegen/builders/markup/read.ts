// From the tree to the neutral model.
import { normaliseLineEnds } from '../../../tree/characters';
import { DOCUMENT, Flag, Kind, type NodeId, type Span } from '../../../tree/node';
import { spacesOf } from '../../../tree/space';
import type { Tree } from '../../../tree/tree';
import { readXmlDeclaration } from '../../../tree/xml-declaration';
import {
  type Attribute,
  type Doctype,
  type Element,
  isText,
  type Leaf,
  type Markup,
  type Node,
  type Warn,
} from './model';
import { inheritedDeclarations, namedOf, scopeWith } from './namespaces';
import type { Selected } from './select';

const CDATA = /<!\[CDATA\[([^]*?)\]\]>/;
const ENTITY_REFERENCE = /&[^#;]+;/g;

/** Siblings that are yet to be read. */
interface Pending {
  nodes: NodeId[];
  into: Node<string>[];
  parent?: Element<string>;
}

export function readMarkup(tree: Tree, { nodes, topLevel }: Selected, warn: Warn): Markup<string> {
  const parent = tree.parent(nodes[0]);
  const markup: Markup<string> = {
    nodes: [],
    parts: [],
    before: topLevel?.start === 0 ? xmlDeclarationOf(tree) : '',
    after: '',
    wrapperName: parent === DOCUMENT ? 'fragment' : tree.name(parent).local,
    isWrapped: false,
    depth: 0,
    mixed: false,
    hasFragileText: false,
  };
  new MarkupReader(tree, markup, warn).read({ nodes, into: markup.nodes });
  const doctype = topLevel && nodes.includes(tree.rootElement) && doctypeIn(tree, topLevel);
  if (doctype) markup.nodes.unshift(doctype);
  return markup;
}

class MarkupReader {
  private readonly pending: Pending[] = [];

  constructor(
    private readonly tree: Tree,
    private readonly markup: Markup<string>,
    private readonly warn: Warn,
  ) {}

  read(top: Pending): void {
    for (let next: Pending | undefined = top; next; next = this.pending.pop()) this.readSiblings(next);
  }

  private readSiblings(siblings: Pending): void {
    const { tree, markup } = this;
    const { nodes, into } = siblings;
    const hasMarkup = nodes.some((node) => tree.kind(node) !== Kind.Text);
    const isIndented = hasMarkup && tree.derived(spacesOf).in(tree.parent(nodes[0])) === 'layout';
    let hasText = false;
    for (const node of nodes) {
      const kind = tree.kind(node);
      if (kind === Kind.Element) into.push(this.element(node, siblings));
      else if (kind === Kind.Comment) into.push({ kind: 'comment', value: tree.value(node) });
      else if (kind !== Kind.Text)
        into.push({ kind: 'instruction', target: tree.name(node).qualified, value: tree.value(node) });
      else if (!isIndented || !tree.value(node).includes('\n')) {
        for (const piece of this.textPieces(node)) into.push(piece);
        hasText = true;
      }
    }
    markup.mixed ||= hasMarkup && (!isIndented || hasText);
    markup.hasFragileText ||= into.some(
      (node) => isText(node) && (node.kind === 'cdata' || /^\s|[\r\n]|\s$/.test(node.value)),
    );
  }

  private element(node: NodeId, { parent }: Pending): Element<string> {
    const { tree } = this;
    const attributes = parent ? [] : inheritedDeclarations(tree, node, this.warn);
    for (let inTag = node + 1; inTag < tree.subtreeEnd(node) && tree.kind(inTag) >= Kind.Attribute; inTag++) {
      attributes.push(this.attribute(inTag));
    }
    const element: Element<string> = {
      kind: 'element',
      ...namedOf(tree.name(node)),
      attributes,
      children: [],
      scope: scopeWith(parent?.scope ?? new Map(), attributes),
      origin: { tree, node },
    };
    const nodes = tree.children(node);
    this.pending.push({ nodes, into: element.children, parent: element });
    return element;
  }

  private attribute(node: NodeId): Attribute<string> {
    const { tree } = this;
    const name = tree.name(node);
    const value = tree.value(node);
    if (tree.kind(node) === Kind.Declaration) return { ...namedOf(name), value, declares: name.local };
    if (tree.has(node, Flag.Encoded)) this.checkEntities(tree.sourceOf(node));
    return { ...namedOf(name), value, defaulted: tree.has(node, Flag.Defaulted) };
  }

  /** The tree joins text and CDATA in one node, so the sections are found in its source. */
  private textPieces(node: NodeId): Leaf<string>[] {
    const { tree } = this;
    if (!tree.has(node, Flag.Encoded) || !tree.isWritten(node)) return [{ kind: 'text', value: tree.value(node) }];
    return normaliseLineEnds(tree.sourceOf(node))
      .split(CDATA)
      .map((written, index): Leaf<string> => {
        if (index % 2 === 1) return { kind: 'cdata', value: written };
        this.checkEntities(written);
        return { kind: 'text', value: tree.dtd.entities.decodeText(written) };
      })
      .filter(({ value }) => value !== '');
  }

  private checkEntities(written: string): void {
    for (const reference of written.match(ENTITY_REFERENCE) ?? []) {
      if (this.tree.dtd.entities.decodeText(reference) !== reference) continue;
      this.warn(`The entity ${reference} is defined outside the document, so the code writes its name as plain text.`);
    }
  }
}

function xmlDeclarationOf(tree: Tree): string {
  const declaration = readXmlDeclaration(/^\s*(<\?xml\s[^>]*>)/.exec(tree.source.slice(0, 1024))?.[1] ?? '');
  if (!declaration) return '';
  const { version, standalone } = declaration;
  return `<?xml version="${version}" encoding="UTF-8"${standalone ? ` standalone="${standalone}"` : ''}?>\n`;
}

function doctypeIn(tree: Tree, { start }: Span): Doctype | undefined {
  const { doctype } = tree.dtd;
  if (!doctype || doctype.end <= start) return undefined;
  const written = (span: Span): string => normaliseLineEnds(tree.source.slice(span.start, span.end));
  const { name, publicId, systemId, internalSubset } = doctype;
  const subset = internalSubset && written(internalSubset);
  return { kind: 'doctype', name, publicId, systemId, subset, source: written(doctype) };
}
