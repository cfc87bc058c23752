// Room for whole lines of code in a file: where it is, and the white space that it needs.
import { isComment, partsOf, type SyntaxNode } from '../../languages/grammars/grammar';
import type { Span } from '../../tree/node';

/** The code replaces the span, between `before` and `after`. Each of its lines gets the margin. */
export interface Slot extends Span {
  before: string;
  margin: string;
  after: string;
  /** How many blank lines set the code apart from other code. */
  apart?: number;
}

const REST_OF_LINE = /^\s*;?\s*(?:(?:\/\/|#).*|\/\*.*\*\/\s*)?$/;
const HEADER = /^#!|^#.*coding[:=]|^\/\/\/\s*<ref|@(?:ts-(?:no)?check|flow|jsx)|copyright|licen[cs]e/i;

/** The text of the line on each side of an offset. */
export function lineAt(text: string, offset: number): { head: string; tail: string } {
  const head = text.slice(offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1, offset).replace(/^\uFEFF/, '');
  return { head, tail: /[^\r\n]*/.exec(text.slice(offset))![0] };
}

export function startsLine(text: string, offset: number): boolean {
  return lineAt(text, offset).head.trim() === '';
}

export function marginAt(text: string, offset: number): string {
  const { head, tail } = lineAt(text, offset);
  return /^[ \t]*/.exec(head + tail)![0];
}

/** The indentation of a block's statements, or of a class's members. */
export function marginIn(text: string, block: SyntaxNode, unit: string, parts = partsOf(block)): string {
  const first = parts.find(({ startIndex }) => startsLine(text, startIndex));
  if (first) return marginAt(text, first.startIndex);
  const closer = block.children.at(-1);
  const isClosedBelow = closer?.type === '}' && startsLine(text, closer.startIndex);
  return block.parent ? marginAt(text, isClosedBelow ? closer.startIndex : block.startIndex) + unit : '';
}

/** It takes a blank line, and else a new one. A line with code on both sides of the offset is cut in two. */
export function slotAt(text: string, offset: number, margin: string): Slot {
  const { head, tail } = lineAt(text, offset);
  const [start, end] = [offset - head.length, offset + tail.length];
  if ((head + tail).trim() === '') return { start, end, before: '', margin, after: '' };
  if (head.trim() === '') return { start, end: start, before: '', margin, after: '\n' };
  if (REST_OF_LINE.test(tail)) return { start: end, end, before: '\n', margin, after: '' };
  const after = `\n${tail.trimStart().startsWith('}') ? marginAt(text, offset) : margin}`;
  return { start: start + head.trimEnd().length, end: end - tail.trimStart().length, before: '\n', margin, after };
}

/** Where a node starts, with the comments on the lines right above it, unless they head the file. */
export function startWithComments(text: string, node: SyntaxNode): number {
  let start = node.startIndex;
  for (const sibling of node.parent!.children.filter(({ endIndex }) => endIndex <= node.startIndex).reverse()) {
    if (!isComment(sibling) || !adjoins(text, sibling.endIndex, start) || !startsLine(text, sibling.startIndex)) break;
    start = sibling.startIndex;
  }
  return node.parent!.parent || start >= endOfHeader(text, node.parent!) ? start : node.startIndex;
}

/** The end of the comments that have to stay at the top of a file, with those right below them. */
export function endOfHeader(text: string, { children }: SyntaxNode): number {
  let end = 0;
  for (const child of children) {
    if (!isComment(child)) break;
    if (HEADER.test(child.text) || (end > 0 && adjoins(text, end, child.startIndex))) end = child.endIndex;
  }
  return end;
}

function adjoins(text: string, end: number, start: number): boolean {
  return /^[ \t]*(?:\r?\n)?[ \t]*$/.test(text.slice(end, start));
}

/** Sorts the slots, and adds the blank lines that each wants. Two with no code between them get at least one. */
export function setApart<Each extends Slot>(unsorted: Each[], text: string): Each[] {
  const slots = unsorted.toSorted((a, b) => a.start - b.start);
  const meetsNext = (at: number): boolean =>
    !!slots[at] && !!slots[at + 1] && !text.slice(slots[at].end, slots[at + 1].start).trim();
  const lacking = (blankLines = -1, space: string): string =>
    '\n'.repeat(Math.max(blankLines + 2 - space.split('\n').length, 0));
  return slots.map((slot, at) => {
    let { before, after } = slot;
    const [above, below] = [text.slice(0, slot.start).trimEnd(), text.slice(slot.end).trimStart()];
    if (meetsNext(at - 1)) {
      const previous = slots[at - 1];
      const space = previous.after + text.slice(previous.end, slot.start) + before;
      before = lacking(Math.max(slot.apart ?? 1, previous.apart ?? 1), space) + before;
    } else if (above !== '' && !above.endsWith('{')) {
      before = lacking(slot.apart, text.slice(above.length, slot.start) + before) + before;
    }
    if (!meetsNext(at) && below !== '' && !below.startsWith('}')) {
      after = lacking(slot.apart, after + text.slice(slot.end, -below.length)) + after;
    }
    return { ...slot, before, after };
  });
}
