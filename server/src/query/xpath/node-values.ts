import { trimSpace } from '../../tree/characters';
import { Kind, NONE, type NodeId, readsAsWritten } from '../../tree/node';
import type { Tree } from '../../tree/tree';
import { parseNumber } from './numbers';

const ZERO = '0'.charCodeAt(0);
const MAX_EXACT_DIGITS = 15;
/** With an exponent or a plus sign. */
const FOREIGN_NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const DATE_OR_TIME = /^(?:\d{4}-\d\d|\d\d:\d\d)[-+:.\dTZ ]{0,30}$/;

/** Reads the values of nodes. Most stand in the source as they are, and are compared there without making a string. */
export class NodeValues {
  /** The first text that became NaN although other languages read it as a number. */
  misreadNumber: string | undefined;
  /** The first date or time that became NaN, if the query orders texts. */
  misreadDate: string | undefined;
  /** The query has a comparison such as `end < start`, in which no side is a number. */
  ordersTexts = false;
  /** The piece of the source that was last read, and where it lies. */
  private source = '';
  private base = 0;
  /** Where in that piece `locate` found the value. */
  private start = 0;
  private end = 0;

  constructor(private readonly tree: Tree) {}

  string(node: NodeId): string {
    if (node === NONE) return '';
    return this.locate(node) ? this.source.slice(this.start, this.end) : this.tree.value(node);
  }

  equals(node: NodeId, expected: string): boolean {
    if (!this.locate(node)) return this.tree.value(node, expected.length + 1) === expected;
    const { source, start } = this;
    if (this.end - start !== expected.length) return false;
    for (let n = 0; n < expected.length; n++) if (source.charCodeAt(start + n) !== expected.charCodeAt(n)) return false;
    return true;
  }

  number(node: NodeId): number {
    if (node === NONE) return NaN;
    if (!this.locate(node)) return this.parse(this.tree.value(node));
    const { source, start, end } = this;
    let value = 0;
    for (let at = start; at < end; at++) {
      const digit = source.charCodeAt(at) - ZERO;
      if (digit > 9 && at === start) return NaN;
      if (digit < 0 || digit > 9 || at - start >= MAX_EXACT_DIGITS) return this.parse(source.slice(start, end));
      value = value * 10 + digit;
    }
    return end > start ? value : NaN;
  }

  parse(text: string): number {
    const number = parseNumber(text);
    if (!Number.isNaN(number)) return number;
    const trimmed = trimSpace(text);
    if (FOREIGN_NUMBER.test(trimmed)) this.misreadNumber ??= trimmed;
    else if (this.ordersTexts && DATE_OR_TIME.test(trimmed)) this.misreadDate ??= trimmed;
    return number;
  }

  /** Xen's text of a node. */
  ownText(node: NodeId): string {
    if (this.tree.kind(node) !== Kind.Element) return this.string(node);
    const last = this.tree.subtreeEnd(node) - 1;
    const isOnePiece = this.tree.parent(last) === node && this.locate(node);
    return isOnePiece ? trimSpace(this.source.slice(this.start, this.end)) : ownText(this.tree, node);
  }

  /** True if the value is one unchanged piece of the source. */
  private locate(node: NodeId): boolean {
    const { kinds, flags, parents, subtreeEnds, starts, ends } = this.tree.columns;
    let leaf = node;
    if (kinds[node] === Kind.Element) {
      leaf = subtreeEnds[node] - 1;
      const isOnlyChild = leaf - 1 === node || (parents[leaf - 1] === node && kinds[leaf - 1] >= Kind.Attribute);
      if (!isOnlyChild || kinds[leaf] !== Kind.Text) return false;
    }
    if (!readsAsWritten(flags[leaf]) || (kinds[leaf] !== Kind.Text && kinds[leaf] !== Kind.Attribute)) return false;
    if (starts[leaf] < this.base || ends[leaf] > this.base + this.source.length) {
      ({ text: this.source, start: this.base } = this.tree.source.pieceAt(starts[leaf]));
    }
    const { source, base } = this;
    if (kinds[leaf] === Kind.Text) {
      this.start = starts[leaf] - base;
      this.end = ends[leaf] - base;
      return true;
    }
    const quote = source.charCodeAt((this.end = ends[leaf] - base - 1));
    let open = this.end - 1;
    while (source.charCodeAt(open) !== quote) open--;
    this.start = open + 1;
    return true;
  }
}

/** An element's own pieces of text, joined and trimmed, without its descendants'. */
export function ownText(tree: Tree, node: NodeId): string {
  if (tree.kind(node) !== Kind.Element) return tree.value(node);
  let text = '';
  for (let child = tree.firstChild(node); child !== NONE; child = tree.nextSibling(child)) {
    if (tree.kind(child) === Kind.Text) text += tree.value(child);
  }
  return trimSpace(text);
}
