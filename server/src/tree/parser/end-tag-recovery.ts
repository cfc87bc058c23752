// An element without an end tag swallows all that follows in its parent. Once a first parse has shown which
// elements those are, the layout of the text says where each was meant to end, and a second parse ends it there.
import { isBlank } from '../characters';
import { DOCUMENT, Flag, Kind, NONE, type NodeId } from '../node';
import type { Tree } from '../tree';

export interface RecoveryPlan {
  /** From the offset at which an element starts, to the offset at which to end it. */
  cuts: Map<number, number>;
  /** The offsets of half-typed end tags that are one too many. */
  ignored: Set<number>;
}

const MAX_INDENT = 1000;

/** The tags that did not pair in a parse. */
export class UnpairedTags {
  /** Innermost first. */
  readonly unclosed: NodeId[] = [];
  /** How many of the last `unclosed` were simply open when the document ended. */
  openAtEnd = 0;
  /** Elements whose start tag lacks its `>`, with the end of that tag. */
  readonly halfTyped = new Map<NodeId, number>();
  /** By name, the offset of the last half-typed end tag that closed an element. */
  readonly halfTypedEnds = new Map<string, number>();
  readonly strayNames = new Set<string>();
  /** By element, the end of the first stray end tag directly inside it. */
  readonly strayEnds = new Map<NodeId, number>();
}

/** Undefined if a second parse would do no better. */
export function planRecovery(tree: Tree, unpairedTags: UnpairedTags): RecoveryPlan | undefined {
  const { unclosed, openAtEnd, halfTyped, halfTypedEnds, strayNames, strayEnds } = unpairedTags;
  const ignored = new Set([...halfTypedEnds].filter(([name]) => strayNames.has(name)).map(([, offset]) => offset));
  const cuts = new Map<number, number>();
  // A surplus end tag makes sound elements look unclosed.
  if (ignored.size > 0) return { cuts, ignored };
  for (const [index, element] of unclosed.entries()) {
    const taker = halfTyped.has(element) ? NONE : findEndTagTaker(tree, element, unpairedTags);
    const unended = taker === NONE ? element : taker;
    const mayBeTruncated = taker === NONE && index >= unclosed.length - openAtEnd;
    let cut = halfTyped.get(unended) ?? strayEnds.get(unended) ?? firstLikelySibling(tree, unended, mayBeTruncated);
    if (taker !== NONE) cut ??= endTagStart(tree, taker);
    const isRoot = openAtEnd > 0 && tree.parent(unended) === DOCUMENT;
    if (cut !== undefined && !isRoot) cuts.set(tree.span(unended).start, cut);
  }
  return cuts.size > 0 ? { cuts, ignored } : undefined;
}

/** The descendant of the same name that lacks its own end tag, and so took the one meant for an ancestor. */
function findEndTagTaker(tree: Tree, element: NodeId, { halfTyped }: UnpairedTags): NodeId {
  let taker = NONE;
  const sameNamed = [element];
  for (const parent of sameNamed) {
    for (const child of tree.children(parent)) {
      if (tree.name(child) !== tree.name(element) || !tree.isWritten(child)) continue;
      if (halfTyped.has(child)) return child;
      if (tree.has(child, Flag.Malformed)) continue;
      sameNamed.push(child);
      const endIndent = indentBefore(tree, endTagStart(tree, child));
      if (endIndent !== undefined && endIndent < lineIndent(tree, tree.span(child).start)) taker = child;
    }
  }
  return taker;
}

/** The start of the first child that looks like a sibling instead. */
function firstLikelySibling(tree: Tree, element: NodeId, mayBeTruncated: boolean): number | undefined {
  const indent = lineIndent(tree, tree.span(element).start);
  const children = tree.children(element).filter((child) => tree.isWritten(child));
  const startsWithText =
    children.length > 0 && tree.kind(children[0]) === Kind.Text && !isBlank(tree.value(children[0]));
  const markup = children.filter((child) => tree.kind(child) !== Kind.Text);
  const indents = markup.map((child) => indentBefore(tree, tree.span(child).start));
  const showsNesting = indent > 0 || startsWithText || (indents[0] ?? 0) > 0;
  let sibling = showsNesting ? markup.find((_, n) => (indents[n] ?? Infinity) <= indent) : undefined;
  if (!mayBeTruncated) {
    sibling ??= markup.find((child, n) => tree.name(child) === tree.name(element) && (indents[n] ?? 0) <= indent);
  }
  return sibling === undefined ? undefined : tree.span(sibling).start;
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
