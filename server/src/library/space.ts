// The rules for white space and for lines, applied to the live tree.
import { layoutOf } from '../edits/layout';
import type { LineStart, LineView } from '../edits/line-rules';
import { declarationOf } from '../tree/parser/scope';
import { heuristicsOf, TOP_LEVEL, WhiteSpaceHeuristics } from '../tree/space';
import type { Child, Destination, ElementName, WhiteSpaceMode } from '../tree/space';
import { LiveElement, type LiveNode } from './live-tree';
import { declarationFor, inherited, isBlankText, isText, outerOf, parsedOf } from './walk';

const DEFAULT_HEURISTICS = new WhiteSpaceHeuristics();
export const REST_OF_LINE = /^[ \t]*(?:\r\n?|\n)/;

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
  lineStartOf(node) {
    if (isText(node.previous)) return lineStartAtEnd(node.previous.source);
    return node instanceof LiveElement && node.document ? lineStartAtEnd(`\n${node.document.before}`) : undefined;
  },
  endsLine: ({ next }) => isText(next) && REST_OF_LINE.test(next.source),
  endTagLineOf: ({ parts: { last } }: LiveElement) => (isText(last) ? lineStartAtEnd(last.source) : undefined),
  // In a document that a program has built, all white space was put there on purpose. It is content, and gets no lines.
  spaceIn: (element: LiveElement) => (parsedOf(element) ? modeIn(element).space : 'content'),
  usualUnit: (node) => layoutOf(parsedOf(node instanceof LiveElement ? node : node.parent!)!).usualUnit(),
};

export function lineStartAtEnd(text: string): LineStart | undefined {
  let start = text.length;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  const eol = /\r\n$|[\r\n]$/.exec(text.slice(Math.max(start - 2, 0), start))?.[0];
  return eol ? { eol, indent: text.slice(start) } : undefined;
}

export function eolOf(element: LiveElement): string {
  const parsed = parsedOf(element);
  return parsed ? layoutOf(parsed).eol : '\n';
}

/** It depends on all ancestors, former ones included. Without an element, the mode of the top level. */
export function modeIn(element: LiveElement | undefined): WhiteSpaceMode {
  if (!element) return TOP_LEVEL;
  const { heuristics } = destinationIn(element);
  const ancestors: LiveElement[] = [];
  for (let outer: LiveElement | undefined = element; outer; outer = outerOf(outer)) ancestors.push(outer);
  return ancestors.reduceRight((outer, inner) => modeOf(inner, outer, heuristics), TOP_LEVEL);
}

export function modeOf(element: LiveElement, outer: WhiteSpaceMode, heuristics: WhiteSpaceHeuristics): WhiteSpaceMode {
  const { parts } = element;
  const name = (parts.resolvedName ??= nameOf(element));
  parts.holdsText ??= heuristics.holdsText(name, Array.from(element.children(), asChild));
  return heuristics.modeOf(name, parts.holdsText, parts.attributes.get('xml:space')?.value, outer);
}

export function destinationIn(element: LiveElement): Destination {
  return {
    heuristics: parsedOf(element)?.derived(heuristicsOf) ?? DEFAULT_HEURISTICS,
    namespaceOf: (prefix) => inherited(element, declarationOf(prefix)) ?? '',
  };
}

function asChild(node: LiveNode): Child {
  if (node instanceof LiveElement) return nameOf(node);
  if (!isText(node)) return null;
  // Source without a value is a reference to markup.
  return node.fromEntity || node.value === '' ? node.value : node.source;
}

export function nameOf(element: LiveElement): ElementName {
  const { name, parsedAt } = element;
  // Asking a folded element for its attributes would unfold it.
  if (parsedAt?.sourceTree.root) return parsedAt.sourceTree.tree.name(parsedAt.node);
  const local = name.slice(name.indexOf(':') + 1);
  return { qualified: name, local, uri: inherited(element, declarationFor(name)) ?? '' };
}
