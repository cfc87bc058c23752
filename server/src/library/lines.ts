// The rules of edits/insert.ts, for the live tree. A property test keeps the two in step.
import { indentStep, layoutOf, type LineStyle } from '../edits/layout';
import { DOCUMENT } from '../tree/node';
import { LiveElement, type LiveNode } from './live-tree';
import { holdsText, homeOf, inherited, isBlankText, isText } from './walk';

export type LineStart = Omit<LineStyle, 'unit'>;

/** Where the next child of an element goes, if it gets a line of its own. */
export interface NextLine {
  style: LineStyle;
  after: LiveNode | undefined;
  /** White space to add before the end tag. */
  closing: string;
}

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

export function preservesSpace(element: LiveElement): boolean {
  return inherited(element, 'xml:space') === 'preserve';
}

export function eolOf(element: LiveElement): string {
  const parsed = homeOf(element)?.parsed;
  return parsed ? layoutOf(parsed).eol : '\n';
}

export function nextLineIn(element: LiveElement): NextLine | undefined {
  let { last } = element.parts;
  while (isBlankText(last)) last = last!.previous;
  const line = last ? lineAfter(last) : firstLineIn(element);
  return line && !preservesSpace(element) ? line : undefined;
}

function lineAfter(last: LiveNode): NextLine | undefined {
  if (isText(last) || last.fromEntity) return undefined;
  const endsLine = restOfLine(last) !== undefined;
  const { first } = last.parent!.parts;
  let model: LiveNode | undefined = last;
  if (holdsText(last.parent!)) model = endsLine ? last : undefined;
  else if (endsLine && !lineStartOf(last)) model = isText(first) ? first.next : first;
  const start = model && lineStartOf(model);
  return model && start && { style: { ...start, unit: unitAt(model) }, after: last, closing: '' };
}

function firstLineIn(element: LiveElement): NextLine | undefined {
  const { parent, parts } = element;
  const endTagLine = isText(parts.last) ? lineStartAtEnd(parts.last.source) : undefined;
  const outer = endTagLine ?? (parent && !holdsText(parent) ? lineStartOf(element) : undefined);
  if (!outer) return undefined;
  const unit = unitAt(element);
  const style = { eol: outer.eol, indent: outer.indent + unit, unit };
  if (endTagLine) return { style, after: undefined, closing: '' };
  return { style, after: parts.last, closing: outer.eol + outer.indent };
}

function unitAt(node: LiveNode): string {
  const inner = node instanceof LiveElement && node.parent ? lineStartOf(node)?.indent : undefined;
  const step = inner === undefined ? undefined : indentStep(lineStartOf(node.parent!)?.indent, inner);
  if (step !== undefined) return step;
  const parsed = homeOf(node instanceof LiveElement ? node : node.parent!)?.parsed;
  return parsed ? layoutOf(parsed).unitAt(DOCUMENT) : '  ';
}
