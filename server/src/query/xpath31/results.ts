// From items to the matches that every dialect gives.
import { lowerBound } from '../../tree/collections';
import { XenError } from '../../tree/errors';
import { Kind } from '../../tree/node';
import type { Match, Value } from '../engine';
import { nodeKindOf } from '../node-kind';
import { withNamespaceNodes } from '../xpath/namespace-nodes';
import { plain, textOf } from './model/atomics';
import type { Forest } from './model/forest';
import { ArrayItem, FunctionItem, isNode, MapItem, type Item, type NodeItem, type Sequence } from './model/items';
import { isNumeric, Real } from './model/numbers';

/** A total of prices reads better as 1042500 than in the standard's 1.0425E6, unless the expression asks for doubles. */
export function wantsPlainDigits(expression: string): boolean {
  return !/[\d.][eE][+-]?\d|\b(?:double|float)\b|\bnumber\(\s*xs:/.test(expression);
}

export function toMatch(item: Item, forest: Forest, plainDigits = false): Match {
  if (isNode(item)) return item < forest.main.tree.size ? item : otherNode(item, forest);
  if (item instanceof MapItem) return { kind: 'map', text: jsonOf([item], forest) };
  if (item instanceof ArrayItem) return { kind: 'array', text: jsonOf([item], forest) };
  if (item instanceof FunctionItem) throw new XenError('A function cannot be shown. Call it.');
  if (plainDigits && item instanceof Real && Math.abs(item.value) >= 1 && Math.abs(item.value) < 1e21) {
    return { kind: 'number', text: String(item.shortest) };
  }
  if (typeof item === 'boolean') return { kind: 'boolean', text: String(item) };
  return { kind: isNumeric(plain(item)) ? 'number' : 'string', text: textOf(item) };
}

function otherNode(item: NodeItem, forest: Forest): Value {
  const { tree, node } = forest.read(item);
  const [kind, text] = [tree.isBuilt ? nodeKindOf(tree, node) : 'string', tree.value(node)] as const;
  if (tree.kind(node) === Kind.Namespace) return { kind, text };
  const file = tree.isBuilt ? undefined : forest.documentOf(item).file;
  if (!file) return { kind, text, node: { tree, node } };
  // The namespace axis works on a copy of the tree, which has more rows.
  const row = tree === file.tree ? node : lowerBound(file.tree.derived(withNamespaceNodes).twins, node);
  return { kind: nodeKindOf(tree, node), text, node: { tree: file.tree, node: row }, file };
}

/** For reading, so it is lenient where `serialize` is strict: several items make an array, and a node gives its text. */
function jsonOf(items: Sequence, forest: Forest): string {
  if (items.length !== 1) return items.length === 0 ? 'null' : `[${items.map((item) => jsonOf([item], forest))}]`;
  const [item] = items;
  if (isNode(item)) return JSON.stringify(forest.stringOf(item));
  if (item instanceof ArrayItem) return `[${item.members.map((member) => jsonOf(member, forest))}]`;
  if (item instanceof MapItem) {
    return `{${item.entries.map(({ key, value }) => `${JSON.stringify(textOf(key))}:${jsonOf(value, forest)}`)}}`;
  }
  if (item instanceof Real && Number.isFinite(item.value)) return String(item.shortest);
  const { kind, text } = toMatch(item, forest) as Value;
  return kind === 'string' || item instanceof Real ? JSON.stringify(text) : text;
}
