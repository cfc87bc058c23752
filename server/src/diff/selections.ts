// What the user's expressions select in one document: the nodes to ignore, and the keys of records.
import { Keys } from '../paths/keys';
import { selected, type StepTest } from '../paths/siblings';
import { nameTest } from '../paths/xpath-steps';
import type { DiffOptions } from '../protocol';
import { isNode } from '../query/engine';
import { declaredPrefixes } from '../query/namespaces';
import { type DialectQuery, type Outcome, runQuery, textOf } from '../query/run-query';
import { XenError } from '../tree/errors';
import { DOCUMENT, type NodeId } from '../tree/node';
import type { Tree } from '../tree/tree';

export interface Key {
  /** Of the attribute or child that holds it. Undefined for a key that the user has defined. */
  name?: string;
  value: string;
}

export class Selections {
  /** By node, 1 if it is left out. */
  readonly ignored: Uint8Array;
  private readonly query: Omit<DialectQuery, 'expression'>;
  private readonly expressions: Map<string, string>;
  private readonly keys: Keys;

  constructor(
    private readonly tree: Tree,
    other: Tree,
    { ignore = [], keys = {}, namespaces, strictNamespaces }: DiffOptions,
  ) {
    // One expression serves both documents, though only one of them may declare its prefixes.
    const declared = [...other.derived(declaredPrefixes), ...tree.derived(declaredPrefixes)];
    const bindings = { ...Object.fromEntries(declared.map(([prefix, [uri]]) => [prefix, uri])), ...namespaces };
    this.query = { tree, namespaces: bindings, strictNamespaces, explains: false };
    this.ignored = new Uint8Array(tree.size);
    for (const expression of ignore) {
      const matches = Array.from(this.run(expression).matches);
      if (!matches.every(isNode)) throw new XenError(`Only nodes can be ignored, and ${expression} gives a value.`);
      for (const node of matches) this.ignored[node] = 1;
    }
    this.expressions = new Map(Object.entries(keys));
    // A mistake must show even if no element comes to need its key.
    for (const expression of this.expressions.values()) this.run(expression, Math.max(tree.rootElement, DOCUMENT));
    this.keys = new Keys(tree, (node) => this.testForKey(node));
  }

  /** By the user's expression for elements of this name. */
  definedKey(element: NodeId): Key | undefined {
    const { qualified, local } = this.tree.name(element);
    const expression = this.expressions.get(qualified) ?? this.expressions.get(local);
    if (expression === undefined) return undefined;
    const { matches, dialect } = this.run(expression, element);
    const values = Array.from(matches, (match) => textOf(this.tree, dialect, match));
    return values.length > 0 ? { value: values.join('\0') } : undefined;
  }

  /** By the rule of the keyed paths. */
  usualKey(element: NodeId, siblings: NodeId[]): Key | undefined {
    const node = this.keys.keyOf(element, siblings);
    return node === undefined ? undefined : { name: this.tree.name(node).local, value: this.tree.value(node) };
  }

  /** What is ignored identifies no record, and nor does one of several like children. */
  private testForKey(node: NodeId): StepTest {
    const name = this.tree.name(node);
    const test = nameTest(name, name.local, ({ local }) => local === name.local);
    const isUsable = !this.ignored[node] && selected(this.tree, this.tree.parent(node), test).length === 1;
    return isUsable ? test : { text: '', selects: () => false };
  }

  private run(expression: string, context?: NodeId): Outcome {
    const outcome = runQuery({ ...this.query, expression, context });
    if (outcome.error) throw new XenError(`In ${expression}: ${outcome.error.message}`);
    return outcome;
  }
}
