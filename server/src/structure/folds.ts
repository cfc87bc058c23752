// The runs of lines that can be folded away.
import { DOCUMENT, Kind, type NodeId, type Span } from '../tree/node';
import type { Tree } from '../tree/tree';
import { type Stepwise, writtenChildren } from './walk';

const MAX_FOLDS = 5000;
/** As VS Code marks regions in XML. */
const REGION_MARK = /^<!--\s*#(end)?region\b/;
/** How much of a line is read to see what it starts or ends with. */
const REACH = 200;

export interface Fold {
  /** This line stays visible when the fold is closed. */
  startLine: number;
  endLine: number;
  kind?: 'comment' | 'region';
}

/** Level by level, so that the cap takes the innermost first. Of folds that start on one line, the outermost counts. */
export function* foldsOf(tree: Tree, wanted = MAX_FOLDS): Stepwise<Fold[]> {
  const limit = Math.min(wanted, MAX_FOLDS);
  const folds = new Map<number, Fold>();
  const lineOf = (offset: number): number => tree.lines.locate(offset).line;
  const add = (span: Span, kind?: Fold['kind']): void => {
    const startLine = lineOf(span.start);
    const endLine = lineOf(span.end) - Number(keepsLastLine(tree, span));
    if (endLine <= startLine || folds.has(startLine) || folds.size >= limit) return;
    folds.set(startLine, { startLine, endLine, ...(kind && { kind }) });
  };

  if (tree.dtd.doctype) add(tree.dtd.doctype);
  const pending: NodeId[] = [DOCUMENT];
  walk: for (const parent of pending) {
    const regionStarts: number[] = [];
    for (const node of writtenChildren(tree, parent)) {
      if (folds.size >= limit) break walk;
      yield;
      const [kind, span] = [tree.kind(node), tree.span(node)];
      const mark = kind === Kind.Comment && REGION_MARK.exec(tree.source.slice(span.start, span.start + REACH));
      if (mark && !mark[1]) regionStarts.push(span.start);
      else if (mark && regionStarts.length > 0) add({ start: regionStarts.pop()!, end: span.end }, 'region');
      if (kind === Kind.Text || lineOf(span.start) === lineOf(span.end)) continue;
      add(span, kind === Kind.Comment ? 'comment' : undefined);
      if (kind === Kind.Element) pending.push(node);
    }
  }
  return [...folds.values()].sort((a, b) => a.startLine - b.startLine);
}

/** An end tag that starts its line stays in sight, and so does a line on which something else follows. */
function keepsLastLine({ source, lines }: Tree, { end }: Span): boolean {
  const lineStart = end - lines.locate(end).character;
  const isEndTag = end - lineStart <= REACH && /^\s*<\/[^<]*$/.test(source.slice(lineStart, end));
  return isEndTag || !/^[ \t]*(?:[\r\n]|$)/.test(source.slice(end, end + REACH));
}
