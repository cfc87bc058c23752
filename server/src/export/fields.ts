// A match as a row of a table.
import { isNode, type Match } from '../query/engine';
import { ownText } from '../query/xpath/node-values';
import { Kind, type NodeId } from '../tree/node';
import type { Tree } from '../tree/tree';

/** No XML name has brackets, so these never clash with a child's column. */
export const FILE_COLUMN = '(file)';
const TEXT_COLUMN = '(text)';
const VALUE_COLUMN = 'value';
/** An element this far below the record is one cell, whatever it holds. */
const MAX_DEPTH = 4;

/** By column, which is a path from the record such as `@id` or `price/@currency`. Repeats share a cell, a line each. */
export function fieldsOf(tree: Tree, match: Match): Map<string, string> {
  if (!isNode(match)) return match.kind === 'map' ? entriesOf(match.text) : new Map([[VALUE_COLUMN, match.text]]);
  const name = tree.name(match).qualified || VALUE_COLUMN;
  if (tree.kind(match) !== Kind.Element) return new Map([[name, tree.value(match)]]);

  const fields = new Map<string, string>();
  const add = (column: string, value: string): void =>
    void fields.set(column, fields.has(column) ? `${fields.get(column)}\n${value}` : value);
  const visit = (element: NodeId, path: string, depth: number): void => {
    const below = path && `${path}/`;
    const [attributes, children] = [tree.attributes(element), tree.childElements(element)];
    const hasText = ownText(tree, element) !== '';
    const isCell = children.length === 0 || (depth > 0 && hasText) || depth === MAX_DEPTH;
    if (isCell && (hasText || children.length > 0 || attributes.length === 0)) add(path || name, tree.value(element));
    else if (hasText) add(TEXT_COLUMN, tree.value(element));
    for (const attribute of attributes) add(`${below}@${tree.name(attribute).qualified}`, tree.value(attribute));
    if (!isCell) for (const child of children) visit(child, below + tree.name(child).qualified, depth + 1);
  };
  visit(match, '', 0);
  return fields;
}

function entriesOf(json: string): Map<string, string> {
  const entries = Object.entries(JSON.parse(json) as Record<string, unknown>);
  const textOf = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));
  return new Map(entries.map(([key, value]) => [key, value === null ? '' : textOf(value)]));
}
