// A match as a row of a table.
import { isNode, type Match, nodeIn } from '../query/engine';
import { ownText } from '../query/xpath/node-values';
import { formatCount } from '../shared/text';
import { getOrInsert } from '../tree/collections';
import { XenError } from '../tree/errors';
import { Kind, type NodeId } from '../tree/node';
import type { Tree } from '../tree/tree';
import { checkColumnCount } from './csv';

/** No XML name has brackets, so this never clashes with a child's column. */
const TEXT_COLUMN = '(text)';
const VALUE_COLUMN = 'value';
/** A column's name grows with its depth, and no table that people read has anything like this. */
const MAX_DEPTH = 1000;
const JSON_TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\],:]/g;

/** The cells of an element and of all that is inside it, by column. */
type Block = Map<string, Cell>;

/** A cell's text, and the nodes that it comes from. */
export interface Field {
  text: string;
  nodes: NodeId[];
}

type Cell = Field & { lines: number };

/**
 * By column, which is a path from the record such as `@id` or `price/@currency`. Repeats share a cell, a line each, and
 * one that lacks a value leaves its line empty, so that the lines of neighbouring cells belong together.
 */
export function fieldsOf(queried: Tree, match: Match): Map<string, string> {
  if (!isNode(match) && !match.node)
    return match.kind === 'map' ? entriesOf(match.text) : new Map([[VALUE_COLUMN, match.text]]);
  const { tree, node } = nodeIn(queried, match)!;
  return textsOf(fieldsOfNode(tree, node));
}

export function textsOf(fields: Map<string, Field>): Map<string, string> {
  const texts = new Map<string, string>();
  for (const [column, { text }] of fields) texts.set(column, text);
  return texts;
}

export function fieldsOfNode(tree: Tree, node: NodeId): Map<string, Field> {
  if (tree.kind(node) === Kind.Element) return blockOf(tree, node, '', 0);
  return new Map([[tree.name(node).qualified || VALUE_COLUMN, cellOf(tree, node)]]);
}

/** In order of first appearance. */
export function columnsOf(tree: Tree, matches: ArrayLike<Match>): string[] {
  const columns = new Set<string>();
  for (let at = 0; at < matches.length; at++) {
    for (const column of fieldsOf(tree, matches[at]).keys()) columns.add(column);
    checkColumnCount(columns.size);
  }
  return [...columns];
}

function blockOf(tree: Tree, element: NodeId, path: string, depth: number): Block {
  if (depth > MAX_DEPTH) throw new XenError(`A row holds elements deeper than the limit of ${formatCount(MAX_DEPTH)}.`);
  const block: Block = new Map();
  const below = path && `${path}/`;
  const [attributes, children] = [tree.attributes(element), tree.childElements(element)];
  const hasText = ownText(tree, element) !== '';
  const isCell = children.length === 0 || (depth > 0 && hasText);
  if (hasText || (isCell && attributes.length === 0)) {
    block.set(isCell ? path || tree.name(element).qualified : TEXT_COLUMN, cellOf(tree, element));
  }
  for (const attribute of attributes) block.set(`${below}@${tree.name(attribute).qualified}`, cellOf(tree, attribute));
  // The columns keep the order in which the document has them, also where siblings of different names alternate.
  const stacks = new Map<string, Block[]>();
  for (const child of isCell ? [] : children) {
    const name = tree.name(child).qualified;
    const inner = blockOf(tree, child, below + name, depth + 1);
    getOrInsert(stacks, name, () => []).push(inner);
    for (const [column, cell] of inner) block.set(column, cell);
  }
  for (const stack of stacks.values())
    if (stack.length > 1) stacked(stack).forEach((cell, column) => block.set(column, cell));
  return block;
}

/** The blocks of repeated siblings, one below the other. */
function stacked(blocks: Block[]): Block {
  const cells: Block = new Map();
  const write = (cell: Cell, line: number, { text, lines, nodes }: Cell): void => {
    cell.text += '\n'.repeat(line + 1 - cell.lines) + text;
    cell.lines = line + lines;
    for (const node of nodes) cell.nodes.push(node);
  };
  let height = 0;
  for (const block of blocks) {
    for (const [column, cell] of block) write(getOrInsert(cells, column, emptyCell), height, cell);
    height += [...block.values()].reduce((most, { lines }) => Math.max(most, lines), 1);
  }
  for (const cell of cells.values()) if (cell.lines < height) write(cell, height - 1, emptyCell());
  return cells;
}

function cellOf(tree: Tree, node: NodeId): Cell {
  const text = tree.value(node);
  return { text, lines: text.includes('\n') ? text.split('\n').length : 1, nodes: [node] };
}

function emptyCell(): Cell {
  return { text: '', lines: 1, nodes: [] };
}

/** JSON.parse would move keys that are numbers to the front, and round long numbers. */
function entriesOf(json: string): Map<string, string> {
  const entries = new Map<string, string>();
  let [depth, start, key] = [0, 0, ''];
  for (const { 0: token, index } of json.matchAll(JSON_TOKEN)) {
    if (depth === 1 && /^[:,}]$/.test(token)) {
      const written = json.slice(start, index).trim();
      const text = written.startsWith('"') ? (JSON.parse(written) as string) : written === 'null' ? '' : written;
      if (token === ':') key = text;
      else if (written) entries.set(key, entries.has(key) ? `${entries.get(key)}\n${text}` : text);
      start = index + 1;
    }
    if ((token === '{' || token === '[') && depth++ === 0) start = index + 1;
    if (token === '}' || token === ']') depth--;
  }
  return entries;
}
