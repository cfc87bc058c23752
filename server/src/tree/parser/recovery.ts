// An element without an end tag swallows all that follows in its parent. Once a first parse has shown which
// elements those are, the layout of the text says where each was meant to end, and a second parse ends it there.
import { isBlank } from '../characters';
import { DOCUMENT, Flag, Kind, NONE, type NodeId } from '../node';
import type { Tree } from '../tree';

/** From the offset at which an element starts, to the offset at which to end it. */
export type Cuts = Map<number, number>;

const MAX_INDENT = 1000;

/** The tags that did not pair in a parse. */
export class Imbalance {
  /** Innermost first. */
  readonly unclosed: NodeId[] = [];
  /** How many of the last `unclosed` were simply open when the document ended. */
  openAtEnd = 0;
  /** Elements whose start tag lacks its `>`, with the end of that tag. */
  readonly halfTyped = new Map<NodeId, number>();
  readonly strayNames = new Set<string>();
  /** By element, the end of the first stray end tag directly inside it. */
  readonly strayEnds = new Map<NodeId, number>();

  noteStray(name: string, parent: NodeId, end: number): void {
    this.strayNames.add(name);
    if (!this.strayEnds.has(parent)) this.strayEnds.set(parent, end);
  }
}

export function planCuts(tree: Tree, imbalance: Imbalance): Cuts {
  const cuts: Cuts = new Map();
  const { unclosed, openAtEnd, halfTyped, strayEnds } = imbalance;
  for (const [index, element] of unclosed.entries()) {
    const thief = halfTyped.has(element) ? NONE : findThief(tree, element, imbalance);
    const culprit = thief === NONE ? element : thief;
    const mayBeTruncated = thief === NONE && index >= unclosed.length - openAtEnd;
    let cut = halfTyped.get(culprit) ?? strayEnds.get(culprit) ?? firstOutsider(tree, culprit, mayBeTruncated);
    if (thief !== NONE) cut ??= endTagStart(tree, thief);
    const isRoot = openAtEnd > 0 && tree.parent(culprit) === DOCUMENT;
    if (cut !== undefined && !isRoot) cuts.set(tree.span(culprit).start, cut);
  }
  return cuts;
}

/** The descendant of the same name that took this element's end tag because it lacks its own. */
function findThief(tree: Tree, element: NodeId, { halfTyped }: Imbalance): NodeId {
  const isSuspect = (child: NodeId): boolean => {
    if (tree.name(child) !== tree.name(element) || !tree.isWritten(child)) return false;
    if (halfTyped.has(child)) return true;
    if (tree.has(child, Flag.Damaged)) return false;
    const endIndent = indentBefore(tree, endTagStart(tree, child));
    return endIndent !== undefined && endIndent < lineIndent(tree, tree.span(child).start);
  };
  let thief = NONE;
  for (let next: NodeId | undefined = element; next !== undefined; next = tree.children(next).find(isSuspect)) {
    if (next !== element) thief = next;
  }
  return thief;
}

/** The start of the first child that looks like a sibling instead. */
function firstOutsider(tree: Tree, element: NodeId, mayBeTruncated: boolean): number | undefined {
  const indent = lineIndent(tree, tree.span(element).start);
  const children = tree.children(element).filter((child) => tree.isWritten(child));
  const startsWithText =
    children.length > 0 && tree.kind(children[0]) === Kind.Text && !isBlank(tree.value(children[0]));
  const markup = children.filter((child) => tree.kind(child) !== Kind.Text);
  const indents = markup.map((child) => indentBefore(tree, tree.span(child).start));
  let outsider: NodeId | undefined;
  if (indent > 0 || startsWithText || (indents[0] ?? 0) > 0)
    outsider = markup.find((_, n) => (indents[n] ?? Infinity) <= indent);
  if (!mayBeTruncated) {
    outsider ??= markup.find((child, n) => tree.name(child) === tree.name(element) && (indents[n] ?? 0) <= indent);
  }
  return outsider === undefined ? undefined : tree.span(outsider).start;
}

function endTagStart(tree: Tree, element: NodeId): number {
  return tree.source.toString().lastIndexOf('<', tree.span(element).end - 1);
}

/** The indentation, if only indentation precedes `offset` on its line. */
function indentBefore(tree: Tree, offset: number): number | undefined {
  const text = tree.source.toString();
  let start = offset;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  return text[start - 1] === '\n' || text[start - 1] === '\r' ? offset - start : undefined;
}

function lineIndent(tree: Tree, offset: number): number {
  const start = offset - tree.lines.locate(offset).character;
  return tree.source.slice(start, Math.min(offset + 1, start + MAX_INDENT)).search(/[^ \t]|$/);
}
