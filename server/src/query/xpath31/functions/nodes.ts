// Chapters 2, 10 and 13, and section 14.5: what can be asked of a node and of a name.
import { DOCUMENT, Kind, type NodeId, NONE } from '../../../tree/node';
import type { Tree } from '../../../tree/tree';
import { elementsById, isInLanguage } from '../../xpath/node-functions';
import { normalizeSpace, wordsOf } from '../../xpath/strings';
import { NAMESPACES, QName, Typed, uri } from '../model/atomics';
import { parseQName } from '../model/casts';
import type { DynamicContext } from '../model/dynamic-context';
import { excerpt, fail } from '../model/errors';
import { inDocumentOrder } from '../model/forest';
import type { NodeItem } from '../model/items';
import { XS } from '../model/types';
import { define, defineLifted, type Definition, type Returned } from './define';
import { documentBase, optionalUri, resolveUri, staticBase } from './uris';

/** `base` plus a row of the tree is a node. */
type NodeCode = (tree: Tree, row: NodeId, base: number, run: DynamicContext) => Returned;

/** A function of one node, which gives `forNone` for the empty sequence. */
function accessor(name: string, returns: string, code: NodeCode, forNone?: Returned): Definition {
  return define(name, ['node()?=.'], returns, (node, run) => {
    if (node === undefined) return forNone;
    const { tree, base } = run.forest.documentOf(node);
    return code(tree, node - base, base, run);
  });
}

/** Without the root. */
function ancestorsAndSelf(tree: Tree, row: NodeId): NodeId[] {
  const lineage: NodeId[] = [];
  for (let node = row; node !== DOCUMENT; node = tree.parent(node)) lineage.push(node);
  return lineage.reverse();
}

function baseUri(tree: Tree, row: NodeId, base: number, run: DynamicContext): Returned {
  if (tree.kind(DOCUMENT) > Kind.Element) return undefined;
  const attributes = [DOCUMENT, ...ancestorsAndSelf(tree, row)].map((node) => tree.attribute(node, 'xml:base'));
  const bases = attributes.filter((node) => node !== NONE).map((node) => tree.value(node));
  const address = base > 0 && run.baseUri !== undefined ? staticBase(run) : run.forest.query.uri;
  const outermost = documentBase(tree, run.forest.fileOf(base + row)?.uri ?? address);
  if (outermost) bases.unshift(outermost);
  if (bases.length === 0 || tree.kind(row) === Kind.Namespace) return undefined;
  return uri(bases.reduce((outer, each) => resolveUri(each, outer)));
}

const unknownPositions = ({ size }: Tree): Int32Array => new Int32Array(size);

/** All siblings are numbered at once, so that the paths of a long list take linear time. */
function siblingPosition(tree: Tree, node: NodeId): number {
  const positions = tree.derived(unknownPositions);
  if (positions[node] > 0) return positions[node];
  const counts = new Map<string, number>();
  for (const sibling of tree.children(tree.parent(node))) {
    const { kind, local, uri: namespace } = tree.name(sibling);
    const key = `${kind} ${local} ${namespace}`;
    positions[sibling] = (counts.get(key) ?? 0) + 1;
    counts.set(key, positions[sibling]);
  }
  return positions[node];
}

function stepTo(tree: Tree, node: NodeId): string {
  const { kind, local, uri: namespace } = tree.name(node);
  if (kind === Kind.Attribute) return namespace ? `@Q{${namespace}}${local}` : `@${local}`;
  if (kind === Kind.Namespace) return `namespace::${local || `*[Q{${NAMESPACES.fn}}local-name()=""]`}`;
  const position = siblingPosition(tree, node);
  if (kind === Kind.Element) return `Q{${namespace}}${local}[${position}]`;
  if (kind === Kind.ProcessingInstruction) return `processing-instruction(${local})[${position}]`;
  return `${kind === Kind.Text ? 'text' : 'comment'}()[${position}]`;
}

function holds(outer: NodeItem, inner: NodeItem, { forest }: DynamicContext): boolean {
  const [tree, row, base] = forest.locate(outer);
  return outer < inner && inner < base + tree.subtreeEnd(row);
}

function byId(name: string, returns: string, find: (ids: readonly string[], tree: Tree) => NodeId[]): Definition {
  return define(name, ['xs:string*', 'node()=.'], returns, (ids, node, { forest }) => {
    const { tree, base } = forest.documentOf(node);
    if (tree.kind(DOCUMENT) !== Kind.Document) fail('FODC0001', 'The node is in no document.');
    return inDocumentOrder(find(ids, tree).map((row) => row + base));
  });
}

function elementsWith(ids: readonly string[], tree: Tree): NodeId[] {
  return ids.flatMap(wordsOf).flatMap((id) => tree.derived(elementsById).get(id) ?? []);
}

function referencesTo(given: readonly string[], tree: Tree): NodeId[] {
  const ids = new Set(given.map(normalizeSpace));
  const found: NodeId[] = [];
  for (let node = 1; tree.dtd.attributeLists.size > 0 && node < tree.size; node++) {
    if (tree.kind(node) !== Kind.Attribute) continue;
    const definition = tree.dtd.attribute(tree.name(tree.parent(node)).qualified, tree.name(node).qualified);
    if (definition?.type.startsWith('IDREF') && wordsOf(tree.value(node)).some((id) => ids.has(id))) found.push(node);
  }
  return found;
}

function scopeOf(element: NodeItem, { forest }: DynamicContext): Map<string, string> {
  const [tree, row] = forest.locate(element);
  return tree.namespacesInScope(row);
}

export const NODES = [
  define('string', ['item()?=.'], 'xs:string', (item = '', { forest }) => forest.stringOf(item)),
  define('data', ['item()*=.'], 'xs:anyAtomicType*', (items, { forest }) => forest.atomize(items)),
  accessor('name', 'xs:string', (tree, row) => tree.name(row).qualified, ''),
  accessor('local-name', 'xs:string', (tree, row) => tree.name(row).local, ''),
  accessor('namespace-uri', 'xs:anyURI', (tree, row) => uri(tree.name(row).uri), uri('')),
  accessor('node-name', 'xs:QName?', (tree, row) => {
    const name = tree.name(row);
    return name.local ? new QName(name.uri, name.local, name.prefix) : undefined;
  }),
  accessor('root', 'node()?', (_tree, _row, base) => base + DOCUMENT),
  accessor('has-children', 'xs:boolean', (tree, row) => tree.firstChild(row) !== NONE, false),
  accessor('path', 'xs:string?', (tree, row) => {
    const steps = ancestorsAndSelf(tree, row).map((node) => stepTo(tree, node));
    if (tree.kind(DOCUMENT) === Kind.Document) return `/${steps.join('/')}`;
    return [`Q{${NAMESPACES.fn}}root()`, ...steps].join('/');
  }),
  accessor('generate-id', 'xs:string', (_, row, base) => `n${base + row}`, ''),
  accessor('nilled', 'xs:boolean?', (tree, row) => (tree.kind(row) === Kind.Element ? false : undefined)),
  accessor('base-uri', 'xs:anyURI?', baseUri),
  accessor('document-uri', 'xs:anyURI?', (_, row, base, { forest }) =>
    row === DOCUMENT ? optionalUri(base === 0 ? forest.query.uri : forest.documentOf(base).file?.uri) : undefined,
  ),
  define('lang', ['xs:string?', 'node()=.'], 'xs:boolean', (language = '', node, { forest }) => {
    const [tree, row] = forest.locate(node);
    return isInLanguage(tree, row, language);
  }),

  define('innermost', ['node()*'], 'node()*', (nodes, run) =>
    inDocumentOrder(nodes).filter((node, at, all) => !holds(node, all[at + 1], run)),
  ),
  define('outermost', ['node()*'], 'node()*', (nodes, run) => {
    const kept: NodeItem[] = [];
    for (const node of inDocumentOrder(nodes)) if (!holds(kept.at(-1) ?? node, node, run)) kept.push(node);
    return kept;
  }),

  byId('id', 'element()*', elementsWith),
  byId('element-with-id', 'element()*', elementsWith),
  byId('idref', 'node()*', referencesTo),
];

export const QNAMES = [
  define('QName', ['xs:string?', 'xs:string'], 'xs:QName', (namespace = '', text) => {
    const name = parseQName(text, () => namespace, 'FOCA0002');
    return name.prefix && !namespace ? fail('FOCA0002', `The prefix of ${excerpt(text)} needs a namespace.`) : name;
  }),
  defineLifted('resolve-QName', ['xs:string?', 'element()'], 'xs:QName?', (text, element, run) =>
    parseQName(text, (prefix) => scopeOf(element, run).get(prefix), 'FOCA0002'),
  ),
  defineLifted('prefix-from-QName', ['xs:QName?'], 'xs:NCName?', ({ prefix }) =>
    prefix ? new Typed(XS.NCName, prefix) : undefined,
  ),
  defineLifted('local-name-from-QName', ['xs:QName?'], 'xs:NCName?', ({ local }) => new Typed(XS.NCName, local)),
  define('namespace-uri-from-QName', ['xs:QName?'], 'xs:anyURI?', (name) => name && uri(name.uri)),
  define('namespace-uri-for-prefix', ['xs:string?', 'element()'], 'xs:anyURI?', (prefix = '', element, run) =>
    optionalUri(scopeOf(element, run).get(prefix)),
  ),
  define('in-scope-prefixes', ['element()'], 'xs:string*', (element, run) => [...scopeOf(element, run).keys()]),
];
