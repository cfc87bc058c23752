// The trees of one query: its document, those that functions such as doc and parse-xml give, and what constructors build.
import type { BuiltTree } from '../../../tree/built-tree';
import { getOrInsert, lowerBound } from '../../../tree/collections';
import { DOCUMENT, Kind, type Name, type NodeId } from '../../../tree/node';
import type { Tree } from '../../../tree/tree';
import type { FileTree, Query, TreeNode } from '../../engine';
import { NamespaceRules } from '../../namespaces';
import type { NameTest } from '../../xpath/ast';
import { withNamespaceNodes } from '../../xpath/namespace-nodes';
import { NameSet, namesPassing } from '../../xpath/node-tests';
import { NodeValues } from '../../xpath/node-values';
import { type Atomic, STANDARD_PREFIXES, textOf, untyped } from './atomics';
import { fail } from './errors';
import { describe, flatten, isAtomic, isNode, type Item, type NodeItem, type Sequence } from './items';
import type { KindTest } from './sequence-types';

/** A query may build millions of small trees, so the `Document` of one with fewer nodes is not kept. */
const WORTH_KEEPING = 32;

export class Document {
  readonly values: NodeValues;
  readonly rules: NamespaceRules;
  private readonly nameSets = new Map<KindTest, NameSet>();

  constructor(
    readonly tree: Tree,
    /** Added to a node's row, it gives the node's number. */
    readonly base: number,
    private readonly query: Query,
    /** Set for all but the queried document. */
    private readonly forest?: Forest,
    readonly file?: FileTree,
  ) {
    this.values = new NodeValues(tree);
    this.rules = new NamespaceRules(tree, query);
  }

  /** Ignores `test.root`, which `passes` checks. */
  namesOf(test: KindTest): NameSet {
    return getOrInsert(this.nameSets, test, () => {
      const { tree, rules, query } = this;
      const { kind, name, target, isImpossible } = test;
      if (name && !isImpossible) return namesPassing(tree, this.resolved(name), kind!, rules, query.expression);
      const hasKind = (each: Name): boolean =>
        kind === undefined ? each.kind !== Kind.Declaration : each.kind === kind;
      const passes = (each: Name): boolean => hasKind(each) && each.local === (target ?? each.local);
      return new NameSet(tree, isImpossible ? [] : tree.names.all.filter(passes), false);
    });
  }

  passes(node: NodeId, test: KindTest): boolean {
    if (!this.namesOf(test).accepts[this.tree.name(node).id]) return false;
    if (!test.root) return true;
    const content = contentOf(this.tree, node);
    return content.length === 1 && this.passes(content[0], test.root);
  }

  private resolved(name: NameTest): NameTest {
    const { prefix } = name;
    if (!prefix || prefix === '*' || name.uri !== undefined) return name;
    // The prefixes of the queried document count in every other one.
    const inMain = this.forest?.main.rules.resolve(prefix);
    const own = this.rules.resolve(prefix);
    if (!inMain && own !== undefined) return name;
    if (this.file && own && own !== inMain) {
      const advice = 'Declare a prefix for it, or write * in place of the prefix.';
      const text = `The prefix ${prefix} means ${inMain}, as in the queried document. Another file uses it for ${own}.`;
      this.forest!.main.rules.hints.add(`${text} ${advice}`);
    }
    return { ...name, uri: inMain || (STANDARD_PREFIXES.get(prefix) ?? this.forest?.resolveInFiles(prefix)) };
  }
}

export class Forest {
  readonly main: Document;
  /** The node whose value was taken last, so that a message about that value can say where it is. */
  lastAtomized: NodeItem = DOCUMENT;
  /** Holds all nodes that constructors have built. */
  built: BuiltTree | undefined;
  builtCount = 0;
  /** A number is the row of a root in `built`. It gets a Document only once a path starts there. */
  private readonly documents: (Document | NodeId)[];
  private readonly bases = [0];
  private readonly files = new Map<Tree, NodeItem>();
  private lastBuilt: Document | undefined;
  private size: number;
  private readonly mainSize: number;

  constructor(
    /** Its `uri` is also the address of the documents that are not from a file. */
    readonly query: Query,
    private readonly hasNamespaceNodes: boolean,
  ) {
    this.main = new Document(query.tree, 0, query);
    this.documents = [this.main];
    this.mainSize = this.size = query.tree.size;
  }

  /** Gives the document node. */
  add(plainTree: Tree, file?: FileTree): NodeItem {
    const tree = this.hasNamespaceNodes ? withNamespaceNodes(plainTree).tree : plainTree;
    return this.append(new Document(tree, this.size, this.query, this, file), tree.size);
  }

  /** Gives the same document node for a file each time. */
  addFile(file: FileTree): NodeItem {
    if (file.tree === this.main.tree) return DOCUMENT;
    return getOrInsert(this.files, file.tree, () => this.add(file.tree, file));
  }

  /** The file that a node is from, unless that is the queried document. */
  fileOf(node: NodeItem): FileTree | undefined {
    if (node === DOCUMENT || node >= this.mainSize) return this.documentOf(node).file;
    return this.query.joined?.fileAt(this.main.tree.span(node).start);
  }

  /** A file of a collection that lacks a prefix simply has no match, as long as another file knows it. */
  resolveInFiles(prefix: string): string | undefined {
    for (const node of this.files.values()) {
      const uri = this.documentOf(node).rules.resolve(prefix);
      if (uri) return uri;
    }
    return undefined;
  }

  /** Takes the row of a finished node in `built`. */
  addBuilt(root: NodeId): NodeItem {
    this.builtCount++;
    return this.append(root, this.built!.subtreeEnd(root) - root);
  }

  documentOf(node: NodeItem): Document {
    if (node < this.mainSize) return this.main;
    const index = this.indexOf(node);
    const [entry, base] = [this.documents[index], this.bases[index]];
    if (typeof entry !== 'number') return entry;
    if (this.lastBuilt?.base === base) return this.lastBuilt;
    const document = new Document(this.built!.extract(entry), base, this.query, this);
    if (document.tree.size >= WORTH_KEEPING) this.documents[index] = document;
    return (this.lastBuilt = document);
  }

  /** Quicker than `locate`, for reading a node and what is inside it. The tree may hold unrelated nodes too. */
  read(node: NodeItem): TreeNode {
    const index = this.indexOf(node);
    const [entry, row] = [this.documents[index], node - this.bases[index]];
    return typeof entry === 'number' ? { tree: this.built!, node: entry + row } : { tree: entry.tree, node: row };
  }

  /** The node's tree, its row there, and what to add to a row to get a node. */
  locate(node: NodeItem): [tree: Tree, row: NodeId, base: number] {
    const { tree, base } = this.documentOf(node);
    return [tree, node - base, base];
  }

  stringOf(item: Item): string {
    if (!isNode(item))
      return isAtomic(item) ? textOf(item) : fail('FOTY0014', `There is no string value of ${describe([item])}.`);
    const { values, base } = this.documentOf(item);
    return values.string(item - base);
  }

  atomize(sequence: Sequence): readonly Atomic[] {
    if (sequence.length === 1 && isNode(sequence[0])) return [this.typedValueOf(sequence[0])];
    if (sequence.every(isAtomic)) return sequence;
    return flatten(sequence).map((item) => {
      if (isNode(item)) return this.typedValueOf(item);
      return isAtomic(item) ? item : fail('FOTY0013', `Expected a value or a node, not ${describe([item])}.`);
    });
  }

  private append(entry: Document | NodeId, size: number): NodeItem {
    this.documents.push(entry);
    this.bases.push(this.size);
    return (this.size += size) - size;
  }

  private indexOf(node: NodeItem): number {
    return node < this.mainSize ? 0 : lowerBound(this.bases, node + 1) - 1;
  }

  private typedValueOf(node: NodeItem): Atomic {
    const { tree, values, base } = this.documentOf(node);
    this.lastAtomized = node;
    const kind = tree.kind(node - base);
    const text = values.string(node - base);
    return kind <= Kind.Text || kind === Kind.Attribute ? untyped(text) : text;
  }
}

/** The children that are elements or text. */
export function contentOf(tree: Tree, node: NodeId): NodeId[] {
  return tree.children(node).filter((child) => tree.kind(child) <= Kind.Text);
}

/** Sorts nodes, and drops repeats. Mostly they are in order already. */
export function inDocumentOrder(nodes: readonly NodeItem[]): readonly NodeItem[] {
  let at = 1;
  while (at < nodes.length && nodes[at - 1] < nodes[at]) at++;
  if (at >= nodes.length) return nodes;
  const distinct: NodeItem[] = [];
  for (const node of Int32Array.from(nodes).sort()) if (node !== distinct.at(-1)) distinct.push(node);
  return distinct;
}
