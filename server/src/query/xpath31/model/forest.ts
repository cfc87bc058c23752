// The documents of one query: its own, and those that functions such as parse-xml make.
import type { Name } from '../../../tree/names';
import { DOCUMENT, Kind, type NodeId } from '../../../tree/node';
import { getOrInsert } from '../../../tree/get-or-insert';
import { lowerBound } from '../../../tree/sorted';
import type { Tree } from '../../../tree/tree';
import type { Query } from '../../engine';
import { NamespaceRules } from '../../namespaces';
import type { NameTest } from '../../xpath/ast';
import { withNamespaceNodes } from '../../xpath/namespace-nodes';
import { NameSet, namesPassing } from '../../xpath/node-tests';
import { NodeValues } from '../../xpath/node-values';
import { textOf, untyped, type Atomic } from './atomics';
import { fail } from './errors';
import { describe, flatten, isAtomic, isNode, type Item, type NodeItem, type Sequence } from './items';
import { STANDARD_PREFIXES } from './names';
import type { KindTest } from './sequence-types';

export class Document {
  readonly values: NodeValues;
  readonly rules: NamespaceRules;
  private readonly nameSets = new Map<KindTest, NameSet>();

  constructor(
    readonly tree: Tree,
    /** Added to a node's row, it gives the node's number. */
    readonly base: number,
    private readonly query: Query,
    /** The queried document, whose prefixes count in every other one. */
    private readonly main?: Document,
  ) {
    this.values = new NodeValues(tree);
    this.rules = new NamespaceRules(tree, query);
  }

  /** Ignores `test.root`, which `passes` checks. */
  namesOf(test: KindTest): NameSet {
    return getOrInsert(this.nameSets, test, () => {
      const { tree } = this;
      const { kind, name, target, isImpossible } = test;
      if (name && !isImpossible)
        return namesPassing(tree, this.resolved(name), kind!, this.rules, this.query.expression);
      const passes = (each: Name): boolean =>
        kind === undefined
          ? each.kind !== Kind.Declaration
          : each.kind === kind && each.local === (target ?? each.local);
      return new NameSet(tree, isImpossible ? [] : tree.names.all.filter(passes), false);
    });
  }

  passes(node: NodeId, test: KindTest): boolean {
    const { tree } = this;
    if (!this.namesOf(test).accepts[tree.name(node).id]) return false;
    if (!test.root) return true;
    const content = tree.children(node).filter((child) => tree.kind(child) <= Kind.Text);
    return content.length === 1 && this.passes(content[0], test.root);
  }

  private resolved(name: NameTest): NameTest {
    const { prefix } = name;
    if (!prefix || prefix === '*' || name.uri !== undefined) return name;
    const inMain = this.main?.rules.resolve(prefix);
    if (!inMain && this.rules.resolve(prefix) !== undefined) return name;
    return { ...name, uri: inMain || STANDARD_PREFIXES.get(prefix) };
  }
}

export class Forest {
  readonly main: Document;
  /** Of the main document. It is the address of the other documents too. */
  readonly uri: string | undefined;
  /** The node whose value was taken last, so that a message about that value can say where it is. */
  lastAtomized: NodeItem = DOCUMENT;
  private readonly documents: Document[];
  private readonly bases = [0];
  private readonly mainSize: number;

  constructor(
    private readonly query: Query,
    private readonly hasNamespaceNodes: boolean,
  ) {
    this.main = new Document(query.tree, 0, query);
    this.uri = query.uri;
    this.documents = [this.main];
    this.mainSize = query.tree.size;
  }

  /** Gives the document node. */
  add(plainTree: Tree): NodeItem {
    const last = this.documents.at(-1)!;
    const base = last.base + last.tree.size;
    const tree = this.hasNamespaceNodes ? withNamespaceNodes(plainTree).tree : plainTree;
    this.documents.push(new Document(tree, base, this.query, this.main));
    this.bases.push(base);
    return base + DOCUMENT;
  }

  documentOf(node: NodeItem): Document {
    return node < this.mainSize ? this.main : this.documents[lowerBound(this.bases, node + 1) - 1];
  }

  /** The node's tree, its row there, and what to add to a row to get a node. */
  locate(node: NodeItem): [tree: Tree, row: NodeId, base: number] {
    const { tree, base } = this.documentOf(node);
    return [tree, node - base, base];
  }

  nameOf(node: NodeItem): Name {
    const { tree, base } = this.documentOf(node);
    return tree.name(node - base);
  }

  stringOf(item: Item): string {
    if (isNode(item)) {
      const { values, base } = this.documentOf(item);
      return values.string(item - base);
    }
    return isAtomic(item) ? textOf(item) : fail('FOTY0014', `There is no string value of ${describe([item])}.`);
  }

  atomize(sequence: Sequence): readonly Atomic[] {
    if (sequence.length === 1 && isNode(sequence[0])) return [this.typedValueOf(sequence[0])];
    if (sequence.every(isAtomic)) return sequence;
    return flatten(sequence).map((item) => {
      if (isNode(item)) return this.typedValueOf(item);
      return isAtomic(item) ? item : fail('FOTY0013', `Expected a value or a node, not ${describe([item])}.`);
    });
  }

  private typedValueOf(node: NodeItem): Atomic {
    const { tree, values, base } = this.documentOf(node);
    this.lastAtomized = node;
    const kind = tree.kind(node - base);
    const text = values.string(node - base);
    return kind <= Kind.Text || kind === Kind.Attribute ? untyped(text) : text;
  }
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
