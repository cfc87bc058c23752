// Explains an empty result with the help of XPath 1.0, on the part of each path that means the same there.
import type { Span } from '../../tree/node';
import { attempt, QueryError, replaceSpan, type Answer, type Query } from '../engine';
import { explainEmptyXPath } from '../xpath';
import { readXPath } from '../xpath/evaluate';
import { evaluate } from './evaluate';
import { nativePredicate } from './native';
import { operandsOf, type Expression, type Path } from './syntax/ast';
import { parseXPath31 } from './syntax/parser';

type Explanation = Omit<Answer, 'matches'>;

/** A step without its predicates, or a predicate. */
interface Piece extends Span {
  /** It means the same in XPath 1.0. */
  isShared: boolean;
  condition?: Expression;
}

const MAX_PATHS = 10;
const MAX_CUTS = 20;

export function explainEmpty(expression: Expression, query: Query): Explanation {
  for (const path of pathsIn(expression)) {
    const explanation = explainPath(path, query);
    if (explanation) return explanation;
  }
  return { hints: [], corrections: [] };
}

/** Those that start from the expression's own focus. That a path under not() finds nothing explains nothing. */
function pathsIn(expression: Expression): Path[] {
  const parts = [expression];
  for (const part of parts) {
    if (part.type === 'call' && ['not', 'empty'].includes(part.name)) continue;
    for (const operand of operandsOf(part)) parts.push(operand);
  }
  return parts.filter((part) => part.type === 'path').slice(0, MAX_PATHS);
}

/** The text once for each path in its last predicate, with the rest of that predicate blanked. */
function withPathsOnly(text: string, { start, end, condition }: Piece): string[] {
  return (condition ? pathsIn(condition) : []).map((path) => {
    return `${(text.slice(0, start + 1).padEnd(path.start) + text.slice(path.start, path.end)).padEnd(end - 1)}]`;
  });
}

function explainPath(path: Path, query: Query): Explanation | undefined {
  // Blanks in place of what precedes the path keep every offset, so corrections fit the whole expression.
  const upTo = (end: number): string => query.expression.slice(path.start, end).padStart(end);
  const pieces = path.steps.flatMap((step): Piece[] => {
    if (step.type !== 'step') return [{ start: step.start, end: step.end, isShared: false }];
    const predicates = step.predicates.map((it) => ({ ...it, isShared: nativePredicate(it) !== undefined }));
    return [{ start: step.start, end: step.test.end, isShared: true }, ...predicates];
  });
  let isShared = true;
  for (const piece of pieces.filter(({ end }) => query.expression[end - 1] !== '/').slice(0, MAX_CUTS)) {
    const text = upTo(piece.end);
    const found = attempt(() => evaluate(parseXPath31(text), query).matches.length);
    if (found instanceof QueryError) return undefined;
    const candidates = !isShared ? [] : [...(piece.isShared ? [text] : []), ...withPathsOnly(text, piece)];
    isShared &&= piece.isShared;
    if (found > 0) continue;
    for (const candidate of candidates) {
      const shared = attempt(() => explainEmptyXPath(readXPath(candidate), query));
      if (!(shared instanceof QueryError) && shared.hints.length > 0) return shared;
    }
    const written = query.expression.slice(piece.start, piece.end);
    if (written === '[0]')
      return {
        hints: ['Nothing passes [0]. XPath counts from 1.'],
        corrections: [replaceSpan(query.expression, piece, '[1]')],
      };
    return { hints: [`Nothing ${written.startsWith('[') ? 'passes' : 'matches'} ${written}.`], corrections: [] };
  }
  return undefined;
}
