// The lines of the live tree, as the rules of layout see them.
import { DEFAULT_UNIT, layoutOf } from '../edits/layout';
import type { LineStart, LineView } from '../edits/line-rules';
import { LiveElement, type LiveNode } from './live-tree';
import { spaceIn } from './space';
import { documentOf, isBlankText, isText } from './walk';

export const LIVE_LINES: LineView<LiveNode> = {
  parentOf: (node) => node.parent,
  firstSiblingOf(node) {
    let first = node.parent!.parts.first!;
    while (isBlankText(first)) first = first.next!;
    return first;
  },
  lastChildOf(element: LiveElement) {
    let { last } = element.parts;
    while (isBlankText(last)) last = last!.previous;
    return last;
  },
  isElement: (node) => node instanceof LiveElement,
  isMarkup: (node) => !node.fromEntity && !isText(node),
  lineStartOf,
  endsLine: (node) => restOfLine(node) !== undefined,
  endTagLineOf: ({ parts: { last } }: LiveElement) => (isText(last) ? lineStartAtEnd(last.source) : undefined),
  // In a document that a program has built, all white space was put there on purpose, so it is content.
  spaceIn: (element: LiveElement) => (documentOf(element)?.parsed ? spaceIn(element) : 'content'),
  usualUnit(node) {
    const parsed = documentOf(node instanceof LiveElement ? node : node.parent!)?.parsed;
    return parsed ? layoutOf(parsed).usualUnit() : DEFAULT_UNIT;
  },
};

export function lineStartAtEnd(text: string): LineStart | undefined {
  let start = text.length;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  const eol = /\r\n$|[\r\n]$/.exec(text.slice(Math.max(start - 2, 0), start))?.[0];
  return eol ? { eol, indent: text.slice(start) } : undefined;
}

export function lineStartOf(node: LiveNode): LineStart | undefined {
  if (isText(node.previous)) return lineStartAtEnd(node.previous.source);
  const isRoot = node instanceof LiveElement && node.document;
  return isRoot ? lineStartAtEnd(`\n${node.document!.before}`) : undefined;
}

/** The blanks and the line end that follow the node, if it ends its line. */
export function restOfLine({ next }: LiveNode): string | undefined {
  return isText(next) ? /^[ \t]*(?:\r\n?|\n)/.exec(next.source)?.[0] : undefined;
}

export function eolOf(element: LiveElement): string {
  const parsed = documentOf(element)?.parsed;
  return parsed ? layoutOf(parsed).eol : '\n';
}
