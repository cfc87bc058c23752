// From the tree to the neutral model.
import { normaliseLineEnds } from '../../../tree/characters';
import { XenError } from '../../../tree/errors';
import { htmlAsXml } from '../../../tree/html/as-xml';
import { parseHtml } from '../../../tree/html/parse';
import { mayBeHtml } from '../../../tree/html/signs';
import { DOCUMENT, Flag, Kind, type NodeId, type Span } from '../../../tree/node';
import { parse } from '../../../tree/parse';
import { spacesOf } from '../../../tree/space';
import type { Tree } from '../../../tree/tree';
import { readXmlDeclaration } from '../../../tree/xml-declaration';
import { type Doctype, type Element, isText, type Leaf, type Markup, type Warn } from './model';
import { declaration, inheritedDeclarations, namedOf, scopeWith } from './namespaces';
import { select, type Selected, type Selection } from './select';

const CDATA = /<!\[CDATA\[([^]*?)\]\]>/;
const ENTITY_REFERENCE = /&[^#;]+;/g;
/** A piece of a table means nothing to the parser outside one. */
const TABLE_PART = /^\s*(?:<!--(?:[^-]|-(?!->))*-->\s*)*<(?:t[rdh]|tbody|thead|tfoot|caption|col|colgroup)[\s/>]/i;

/** Throws a XenError if the XML is broken or too large. */
export function markupOf(tree: Tree, selection: Selection, warn: Warn): Markup<string> {
  if (tree.readAs !== 'html') return readMarkup(tree, select(tree, selection), warn);
  // HTML is converted as the XML that has the same elements.
  const [page, part] = typeof selection === 'string' ? wholeHtml(tree) : [tree, selection];
  return readMarkup(...asXml(page, select(page, part), warn), warn);
}

function readMarkup(tree: Tree, { nodes, topLevel }: Selected, warn: Warn): Markup<string> {
  const holder = tree.parent(nodes[0]);
  const markup: Markup<string> = {
    nodes: topLevel && nodes.includes(tree.rootElement) ? doctypeIn(tree, topLevel) : [],
    parts: [],
    before: topLevel?.start === 0 ? xmlDeclarationOf(tree) : '',
    after: '',
    wrapperName: holder === DOCUMENT ? 'fragment' : tree.name(holder).local,
    isWrapped: false,
    depth: 0,
    mixed: false,
    hasFragileText: false,
  };
  // The XML may be too deep for recursion.
  const pending: [siblings: NodeId[], parent?: Element<string>][] = [[nodes]];
  while (pending.length > 0) {
    const [siblings, parent] = pending.pop()!;
    const into = parent?.children ?? markup.nodes;
    const hasMarkup = siblings.some((node) => tree.kind(node) !== Kind.Text);
    const isIndented = hasMarkup && tree.derived(spacesOf).in(tree.parent(siblings[0])) === 'layout';
    for (const node of siblings) {
      if (tree.kind(node) === Kind.Element) {
        const element = readTag(tree, node, parent, warn);
        into.push(element);
        pending.push([tree.children(node), element]);
      } else if (tree.kind(node) !== Kind.Text || !isIndented || !tree.value(node).includes('\n')) {
        for (const leaf of readLeaves(tree, node, warn)) into.push(leaf);
      }
    }
    const texts = into.filter(isText);
    markup.mixed ||= hasMarkup && (!isIndented || texts.length > 0);
    markup.hasFragileText ||= texts.some(({ kind, value }) => kind === 'cdata' || /^\s|[\r\n]|\s$/.test(value));
  }
  return markup;
}

/** An element without its children. */
function readTag(tree: Tree, node: NodeId, parent: Element<string> | undefined, warn: Warn): Element<string> {
  const attributes = parent ? [] : inheritedDeclarations(tree, node, warn);
  for (let inTag = node + 1; inTag < tree.subtreeEnd(node) && tree.kind(inTag) >= Kind.Attribute; inTag++) {
    const [name, value] = [tree.name(inTag), tree.value(inTag)];
    if (name.kind === Kind.Declaration) attributes.push(declaration(name.local, value));
    else {
      if (tree.has(inTag, Flag.Encoded)) checkEntities(tree, tree.sourceOf(inTag), warn);
      attributes.push({ ...namedOf(name), value, defaulted: tree.has(inTag, Flag.Defaulted) });
    }
  }
  const scope = scopeWith(parent?.scope ?? new Map(), attributes);
  return { kind: 'element', ...namedOf(tree.name(node)), attributes, children: [], scope, origin: { tree, node } };
}

function readLeaves(tree: Tree, node: NodeId, warn: Warn): Leaf<string>[] {
  const value = tree.value(node);
  if (tree.kind(node) === Kind.Comment) return [{ kind: 'comment', value }];
  if (tree.kind(node) !== Kind.Text) return [{ kind: 'instruction', target: tree.name(node).qualified, value }];
  if (!tree.has(node, Flag.Encoded) || !tree.isWritten(node)) return [{ kind: 'text', value }];
  // The tree joins text and CDATA in one node, so the sections are found in its source.
  const pieces = normaliseLineEnds(tree.sourceOf(node)).split(CDATA);
  const leaves = pieces.map((written, index): Leaf<string> => {
    if (index % 2 === 1) return { kind: 'cdata', value: written };
    checkEntities(tree, written, warn);
    return { kind: 'text', value: tree.dtd.entities.decodeText(written) };
  });
  return leaves.filter((leaf) => leaf.value !== '');
}

function checkEntities({ dtd }: Tree, written: string, warn: Warn): void {
  for (const reference of written.match(ENTITY_REFERENCE) ?? []) {
    if (dtd.entities.decodeText(reference) !== reference) continue;
    warn(`The entity ${reference} is defined outside the document, so the code writes its name as plain text.`);
  }
}

function xmlDeclarationOf(tree: Tree): string {
  const found = readXmlDeclaration(/^\s*(<\?xml\s[^>]*>)/.exec(tree.source.slice(0, 1024))?.[1] ?? '');
  if (!found) return '';
  const { version, standalone } = found;
  return `<?xml version="${version}" encoding="UTF-8"${standalone ? ` standalone="${standalone}"` : ''}?>\n`;
}

function doctypeIn(tree: Tree, { start }: Span): Doctype[] {
  const { doctype } = tree.dtd;
  if (!doctype || doctype.end <= start) return [];
  const written = (span: Span): string => normaliseLineEnds(tree.source.slice(span.start, span.end));
  const { name, publicId, systemId, internalSubset } = doctype;
  const subset = internalSubset && written(internalSubset);
  return [{ kind: 'doctype', name, publicId, systemId, subset, source: written(doctype) }];
}

/** A page, or a piece of one without the elements that the parser has put round it. */
function wholeHtml(page: Tree): [Tree, Selection] {
  const text = page.source.toString();
  if (TABLE_PART.test(text)) {
    const table = parseHtml(`<table>${text}`);
    const isAdded = (node: NodeId): boolean => table.span(node).start === 0;
    const written = outermostWritten(table, [table.rootElement]);
    return [table, written.flatMap((node) => (isAdded(node) ? outermostWritten(table, table.children(node)) : node))];
  }
  const isPage = page.isWritten(page.rootElement) || mayBeHtml(text);
  return [page, isPage ? 'document' : outermostWritten(page, [page.rootElement])];
}

function outermostWritten(page: Tree, nodes: NodeId[]): NodeId[] {
  const isWrapper = (node: NodeId): boolean =>
    !page.isWritten(node) && /^(html|head|body|tbody|tr|colgroup)$/.test(page.name(node).local);
  return nodes.flatMap((node) => (isWrapper(node) ? outermostWritten(page, page.children(node)) : node));
}

/** The whole page is rewritten, since what stands round the selection says which white space is content. */
function asXml(page: Tree, { nodes }: Selected, warn: Warn): [Tree, Selected] {
  const isSelected = (node: NodeId): boolean => nodes.some((top) => top <= node && node < page.subtreeEnd(top));
  const tree = parse(htmlAsXml(page, DOCUMENT, (message, node) => void (isSelected(node) && warn(message))));
  if (tree.limitError !== undefined) throw new XenError(tree.limitError);
  const xmlNodes = rowsOfChildren(tree);
  const ranks = new Map(rowsOfChildren(page).map((node, rank) => [node, rank]));
  return [tree, { nodes: nodes.map((node) => xmlNodes[ranks.get(node)!]) }];
}

function rowsOfChildren(tree: Tree): NodeId[] {
  return Array.from({ length: tree.size }, (_, node) => node).filter((node) => tree.kind(node) < Kind.Attribute);
}
