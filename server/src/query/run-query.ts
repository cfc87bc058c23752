// The one entry to all dialects.
import type { Dialect, Failure } from '../protocol';
import { LIMITS } from '../tree/limits';
import type { Tree } from '../tree/tree';
import { XenError } from '../tree/xen-error';
import { chooseDialect } from './choose-dialect';
import { damageHint, entityHints } from './document-hints';
import { type Answer, attempt, isNode, type Match, type Query, QueryError } from './engine';
import { ENGINES } from './engines';
import { outlineOf } from './outline';
import { TOO_DEEP, TOO_LONG } from './scanner';
import { limited } from './within';

export interface DialectQuery extends Query {
  /** Default: `auto`. */
  dialect?: Dialect | 'auto';
}

export interface Outcome extends Answer {
  dialect: Dialect;
  error?: Failure;
}

/** What the user can mend comes back as `error`; nothing else is caught. */
export function runQuery(query: DialectQuery): Outcome {
  const { tree, dialect: asked = 'auto' } = query;
  let dialect = asked !== 'auto' && Object.hasOwn(ENGINES, asked) ? asked : 'xpath';
  const isUsable = (correction: string): boolean =>
    asked === 'auto' || !attempt(() => ENGINES[dialect].check(correction));
  try {
    checkQuery(query);
    const { query: asking, inWhole } = limited(query);
    if (asked === 'auto') dialect = chooseDialect(asking);
    const answer = ENGINES[dialect].run(asking);
    const matches = inWhole(answer.matches);
    const hints = [...answer.hints, ...entityHints(tree, matches), damageHint(tree) ?? []].flat();
    return { dialect, matches, hints, corrections: answer.corrections.filter(isUsable) };
  } catch (error) {
    const corrections = error instanceof QueryError && error.correction ? [error.correction] : [];
    return { dialect, matches: [], hints: [], corrections, error: failureOf(error) };
  }
}

/** A match's text as the dialect that found it defines it. It may stop early once it has `atLeast` units. */
export function textOf(tree: Tree, dialect: Dialect, match: Match, atLeast?: number): string {
  return isNode(match) ? ENGINES[dialect].textOf(tree, match, atLeast) : match.text;
}

/** Throws a XenError for a query that no dialect should try. */
export function checkQuery({ tree, expression, dialect = 'auto' }: DialectQuery): void {
  if (dialect !== 'auto' && !Object.hasOwn(ENGINES, dialect)) {
    throw new XenError(`There is no dialect ${dialect}. Choose auto, ${Object.keys(ENGINES).join(', ')}.`);
  }
  if (tree.refusal !== undefined) throw new XenError(tree.refusal);
  if (expression.length > LIMITS.expressionLength) throw new XenError(TOO_LONG);
  if (outlineOf(expression).depth > LIMITS.expressionDepth) throw new XenError(TOO_DEEP);
}

/** Rethrows what is not the user's to mend. */
export function failureOf(error: unknown): Failure {
  if (error instanceof QueryError) {
    const { message, start, end, code } = error;
    return { message, start, end, ...(code && { code }) };
  }
  if (error instanceof XenError) return { message: error.message };
  if (error instanceof RangeError) return { message: `This is too large to work out: ${error.message}.` };
  throw error;
}
