// The neutral model of the XML to build. It knows no language and no library.
import type { Table } from '../../../languages/language';
import type { NodeId } from '../../../tree/node';
import type { Tree } from '../../../tree/tree';

/** A column of an enclosing loop's data. */
export interface Field {
  name: string;
  /** The fields of the rows that each of its cells holds, if it feeds an inner loop. */
  inner?: Field[];
  /** The code that reads it, and the code that says whether the data has it. They are set before the body is written. */
  code?: string;
  test?: string;
}

/** Undefined where the row lacks that part. */
export type Cell = string | Row[] | undefined;
export type Row = Cell[];

export type Value = string | Field;

/** The namespaces in scope, by prefix, the latest last. */
export type Scope = ReadonlyMap<string, string>;

export interface Named {
  /** As written, prefix included. */
  name: string;
  prefix: string;
  local: string;
  uri: string;
}

export interface Attribute<V = Value> extends Named {
  value: V;
  /** The prefix that an `xmlns` attribute binds, empty for the default namespace. Its value is always a string. */
  declares?: string;
  /** Supplied by the DTD. */
  defaulted?: boolean;
}

export interface Element<V = Value> extends Named {
  kind: 'element';
  attributes: Attribute<V>[];
  children: Node<V>[];
  /** Elements that declare no namespace share their parent's map. */
  scope: Scope;
  /** Set by a target whose usual call fails for this element, since text comes before it. */
  afterText?: boolean;
  /** What it was read from. */
  origin?: { tree: Tree; node: NodeId };
  /** In a function's template: the list for each item of which it is built. */
  table?: Table;
}

export interface Leaf<V = Value> {
  /** `raw` is written XML for the library to pass through; `outer` is the same outside any element. */
  kind: 'text' | 'cdata' | 'comment' | 'instruction' | 'raw' | 'outer';
  value: V;
  /** The target of a processing instruction. */
  target?: string;
}

export interface Doctype {
  kind: 'doctype';
  name: string;
  publicId?: string;
  systemId?: string;
  subset?: string;
  source: string;
}

/** Similar siblings, as one element and a row of data for each. */
export interface Loop {
  kind: 'loop';
  /** The element's local name. */
  name: string;
  /** The element, after any comments that go with it. */
  body: Node[];
  fields: Field[];
  rows: Row[];
  /** For a loop inside another, the field that holds its rows. Loops nest no deeper. */
  source?: Field;
  /** In a function: the list, which takes the place of `fields` and `rows`. */
  table?: Table;
}

/** A part of a loop's body that only the rows with a value in `field` have. Attributes come before other children. */
export type Optional = { kind: 'optional'; field: Field; node: Node };

export type OptionalAttribute = Attribute & { kind: 'attribute' };

/** Siblings that are built apart from their parent, in a method or the like, to keep within the compiler's limits. */
export interface Part {
  kind: 'part';
  /** The place in `Markup.parts`. */
  index: number;
  nodes: Node[];
  /** In a function: the code of the data that it is built from. */
  argument?: string;
}

/** What is written as a loop, a condition or a call. */
export type Control = Loop | Optional | Part;

export type Node<V = Value> =
  Element<V> | Leaf<V> | Doctype | ([V] extends [string] ? never : Control | OptionalAttribute);

export interface Markup<V = Value> {
  nodes: Node<V>[];
  /** A part is listed after the parts nested in it. */
  parts: Part[];
  /** What a program prints as text around the library's output. */
  before: string;
  after: string;
  /** The name for an element that wraps a fragment. */
  wrapperName: string;
  /** Whether the root is such a wrapper. */
  isWrapped: boolean;
  /** The levels of elements. It is set by `split`. */
  depth: number;
  /** Whether added indentation would change the content. */
  mixed: boolean;
  /** Whether there is CDATA or text with white space at its edges or line breaks, which some indenters disturb. */
  hasFragileText: boolean;
}

export type Warn = (message: string) => void;

/** Each element after its descendants. Loops and parts are not entered. */
export function elementsOf<V>(nodes: Node<V>[]): Element<V>[] {
  const found: Element<V>[] = [];
  for (const pending = [...nodes]; pending.length > 0;) {
    const node = pending.pop()!;
    if (node.kind !== 'element') continue;
    found.push(node);
    for (const child of node.children) pending.push(child);
  }
  return found.reverse();
}

/** All nodes in no particular order, those in loops and parts too. */
export function everyNode({ nodes, parts }: Markup): Node[] {
  const found = [...nodes, ...parts.flatMap((part) => part.nodes)];
  for (const node of found) {
    if (node.kind === 'optional') found.push(node.node);
    else if (node.kind === 'loop') found.push(...node.body);
    else if (node.kind === 'element') for (const child of node.children) found.push(child);
  }
  return found;
}

export function everyElement(markup: Markup): Element[] {
  return everyNode(markup).filter((node) => node.kind === 'element');
}

export function isOptionalAttribute(node: Node): node is Optional & { node: OptionalAttribute } {
  return node.kind === 'optional' && node.node.kind === 'attribute';
}

export function isControl(node: Node): node is Control {
  return node.kind === 'loop' || node.kind === 'optional' || node.kind === 'part';
}

export function isText<V>(node: Node<V>): node is Leaf<V> & { kind: 'text' | 'cdata' } {
  return node.kind === 'text' || node.kind === 'cdata';
}

/** Whether the nodes are anything but what a document holds: one element, and no text. */
export function isFragment<V>(nodes: Node<V>[]): boolean {
  const plural = (node: Node<V>): boolean =>
    isText(node) || node.kind === 'loop' || node.kind === 'part' || !!(node as Element).table;
  return nodes.some(plural) || nodes.filter(({ kind }) => kind === 'element').length !== 1;
}

/** A fragment has no root, and so nothing around it. */
export function aroundRoot<V>(nodes: Node<V>[]): { before: Leaf<V>[]; nodes: Node<V>[]; after: Leaf<V>[] } {
  if (isFragment(nodes)) return { before: [], nodes, after: [] };
  const at = nodes.findIndex(({ kind }) => kind === 'element');
  return { before: nodes.slice(0, at) as Leaf<V>[], nodes: [nodes[at]], after: nodes.slice(at + 1) as Leaf<V>[] };
}

/** An element in no namespace, without attributes. */
export function plainElement(name: string, children: Node<string>[]): Element<string> {
  return { kind: 'element', name, prefix: '', local: name, uri: '', attributes: [], children, scope: new Map() };
}

/** The value of an element that holds one piece of text and nothing else. */
export function soleText({ children }: Element): Value | undefined {
  return children.length === 1 && children[0].kind === 'text' ? children[0].value : undefined;
}

/** Counts the cells of inner rows too, and one more for each row. */
export function countCells(row: Row): number {
  const inner = row.flatMap((cell) => (Array.isArray(cell) ? cell.map(countCells) : []));
  return inner.reduce((sum, count) => sum + count, row.length + 1);
}

export function declarationsOf<V>({ attributes }: Element<V>): [prefix: string, uri: string][] {
  return attributes.flatMap(({ declares, value }) => (declares === undefined ? [] : [[declares, value as string]]));
}

/** The root, for a target that lacks outer nodes and fragments. */
export function rootOf({ nodes }: Markup): Element {
  return nodes[0] as Element;
}

/** Whether a serialiser may indent without changing the content. */
export function isIndentable({ mixed, hasFragileText, isWrapped }: Markup): boolean {
  return !mixed && !hasFragileText && !isWrapped;
}

/** Whether any text, or any attribute's value, matches. */
export function anyValue(markup: Markup, inText: RegExp, inAttribute = inText): boolean {
  const matches = (value: unknown, pattern: RegExp): boolean => typeof value === 'string' && pattern.test(value);
  return everyNode(markup).some((node) => {
    // A cell may fill a text or an attribute.
    if (node.kind === 'loop')
      return node.rows.flat().some((cell) => matches(cell, inText) || matches(cell, inAttribute));
    if (node.kind === 'element') return node.attributes.some(({ value }) => matches(value, inAttribute));
    return node.kind === 'text' && matches(node.value, inText);
  });
}
