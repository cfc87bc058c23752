// The XPath 1.0 evaluator, with XPath 3.1's rules where the two differ.
import { trimSpace } from '../../tree/characters';
import type { Name } from '../../tree/names';
import { DOCUMENT, Kind, NONE, type NodeId } from '../../tree/node';
import { XenError } from '../../tree/xen-error';
import type { Query } from '../engine';
import type { Call, Expr, NodeTest as NativeTest, ValueType, WrittenNameTest } from '../xpath/ast';
import type { Evaluator } from '../xpath/compiled';
import { TreeCompiler } from '../xpath/compiler';
import { NameSet } from '../xpath/node-tests';
import { NodeValues } from '../xpath/node-values';
import type { NodeTest } from './syntax/ast';

/** A function that XPath 1.0 lacks. It goes by the name of one with the same type, so that the analysis is right. */
export interface Extension extends Call {
  compile(compiler: NativeCompiler): Evaluator<unknown>;
}

/** A node test that XPath 1.0 may lack. */
export interface ExtendedTest extends WrittenNameTest {
  original: NodeTest;
}

const DOUBLE = /^(?:[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[+-]?INF|NaN)$/;
const KINDS = { element: Kind.Element, attribute: Kind.Attribute, 'document-node': Kind.Document };

export function parseDouble(written: string): number | undefined {
  const text = trimSpace(written);
  return DOUBLE.test(text) ? Number(text.replace('INF', 'Infinity')) : undefined;
}

class StrictValues extends NodeValues {
  override number(node: NodeId): number {
    const quick = super.number(node);
    const value = Number.isNaN(quick) ? parseDouble(this.string(node)) : quick;
    if (value !== undefined) return value;
    throw new XenError(
      `FORG0001: '${this.string(node).slice(0, 40)}' is not a number. Compare number(…), which gives NaN for it.`,
    );
  }
}

export class NativeCompiler extends TreeCompiler {
  override readonly values: NodeValues;
  /** The values that fontoxpath has worked out for the selection under way. */
  parameters: Set<string>[] = [];

  constructor(query: Query) {
    super(query);
    this.values = new StrictValues(query.tree);
  }

  override boolean(expr: Expr): Evaluator<boolean> {
    return this.extension<boolean>(expr, 'boolean') ?? super.boolean(expr);
  }

  override string(expr: Expr): Evaluator<string> {
    return this.extension<string>(expr, 'string') ?? super.string(expr);
  }

  override number(expr: Expr): Evaluator<number> {
    return this.extension<number>(expr, 'number') ?? super.number(expr);
  }

  /** Where XPath 1.0 takes the first of several nodes, XPath 3.1 wants one. */
  override firstNode(expr: Expr): Evaluator<NodeId> {
    let only = NONE;
    const hasSecond = this.nodes(expr).some((node) => {
      const isSecond = only !== NONE && only !== node;
      only = node;
      return isSecond;
    });
    return (node, position, size) => {
      only = NONE;
      if (!hasSecond(node, position, size)) return only;
      const name = this.tree.name(only).qualified || 'text';
      throw new XenError(
        `XPTY0004: A function that takes one item is given several ${name} nodes. Test each in a predicate of its own, or pick one with [1].`,
      );
    };
  }

  override names(test: NativeTest, principal: Kind): NameSet {
    return 'original' in test
      ? this.namesFor((test as ExtendedTest).original, principal)
      : super.names(test, principal);
  }

  private extension<T>(expr: Expr, type: ValueType): Evaluator<T> | undefined {
    return 'compile' in expr && this.typeOf(expr) === type
      ? ((expr as Extension).compile(this) as Evaluator<T>)
      : undefined;
  }

  private namesFor({ kind, name, root, start, end }: NodeTest, principal: Kind): NameSet {
    const wanted = kind === 'name' ? principal : KINDS[kind as keyof typeof KINDS];
    const select = (passes: (other: Name) => boolean, isIndexed: boolean): NameSet =>
      new NameSet(
        this.tree,
        this.tree.names.all.filter((other) => other.kind === wanted && passes(other)),
        isIndexed,
      );
    if (wanted === Kind.Document) {
      const [element, ...others] = this.tree.childElements(DOCUMENT);
      return select(
        () => !root || (others.length === 0 && this.namesFor(root, principal).names.includes(this.tree.name(element))),
        false,
      );
    }
    const [, uri, prefix = '', local] = /^(?:Q\{(.*)\}|(.*):)?(.*)$/s.exec(name)!;
    if (uri === undefined && prefix !== '*') {
      const { names, isIndexed } = super.names({ type: 'name', prefix, local, start, end }, wanted);
      return new NameSet(this.tree, names, isIndexed && wanted === principal);
    }
    return select(
      (other) => (local === '*' || other.local === local) && other.uri === (uri?.trim() ?? other.uri),
      local !== '*' && wanted === principal,
    );
  }
}
