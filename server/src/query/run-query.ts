// The one entry to all dialects.
import { type Dialect, type Failure, type HintCode, UNKNOWN_PREFIX } from '../protocol';
import { counted } from '../shared/text';
import { LIMITS, XenError } from '../tree/errors';
import { parse } from '../tree/parse';
import { onFirstUse } from '../tree/set-up';
import type { Tree } from '../tree/tree';
import { chooseDialect, outlineOf } from './choose-dialect';
import { documentHints } from './document-hints';
import { useRounding } from './doubles';
import { type Answer, attempt, isNode, type Match, type Query, QueryError } from './engine';
import { ENGINES } from './engines';
import { blamingEscapes } from './escaped-expression';
import { TOO_DEEP, TOO_LONG } from './expression-reader';
import { limited } from './within';
import { looksEmpty } from './xpath';

/** For all the corrections of one query together. The time is checked between runs. */
const BUDGET = { runs: 100, milliseconds: 2000 };

export interface DialectQuery extends Query {
  /** Default: `auto`. */
  dialect?: Dialect | 'auto';
}

export interface Outcome extends Answer {
  dialect: Dialect;
  error?: Failure;
}

interface WholeCorrection {
  expression: string;
  /** How many single corrections it is made of. */
  steps: number;
  /** It is valid, but its matches run out, and nothing corrects that. */
  findsNothing: boolean;
}

/** A correction is tried without explanations, and without `reuse`, which holds the code of the original expression. */
const TRIAL = { explains: false, reuse: undefined };

const sharedCorrections = onFirstUse(() => require('./corrections/index') as typeof import('./corrections/index'));

/** An error that the user can fix comes back as `error`. Any other is thrown. */
export function runQuery(query: DialectQuery): Outcome {
  const first = runOnce(query);
  const { dialect, matches, hints, corrections, error } = first;
  const outcome = { dialect, matches, hints, corrections, ...(error && { error }) };
  if (query.explains === false || corrections.length === 0) return outcome;
  const run = (expression: string): Outcome =>
    runOnce({ ...query, expression, checksAllParts: true, reuse: undefined });
  const whole = wholeCorrections(query.expression, first, run);
  outcome.corrections = [...new Set(whole.map(({ expression }) => expression))];
  const others = (whole.at(0)?.steps ?? 1) - 1;
  if (others === 0 && (whole.length > 0 || error)) return outcome;
  if (others === 0) return withHint(outcome, 'correction', 'With that corrected, it finds nothing either.');
  return withHint(outcome, 'correction', `The correction makes ${counted(others, 'more change')}.`);
}

/**
 * A dialect corrects one mistake at a time, so each correction is run and corrected in turn. Leaves out those that end
 * in an error, or that find nothing where the query found nothing.
 */
export function wholeCorrections(written: string, result: Outcome, run: (other: string) => Outcome): WholeCorrection[] {
  const deadline = Date.now() + BUDGET.milliseconds;
  // Several corrections often lead to the same expression, and some lead back to an earlier one.
  const followed = new Map<string, WholeCorrection | undefined>([[written, undefined]]);

  const isOverBudget = (): boolean => followed.size > BUDGET.runs || Date.now() > deadline;

  const follow = (candidate: string): WholeCorrection | undefined => {
    if (followed.has(candidate) || isOverBudget()) return followed.get(candidate);
    followed.set(candidate, undefined);
    const tried = run(candidate);
    let best: WholeCorrection | undefined;
    for (const correction of tried.corrections) {
      const next = follow(correction);
      if (next && (!best || !next.findsNothing)) best = { ...next, steps: next.steps + 1 };
      if (best && !best.findsNothing) break;
    }
    const isUnfinished = tried.corrections.length > 0 && isOverBudget();
    if (!tried.error && !isUnfinished) best ??= { expression: candidate, steps: 1, findsNothing: findsNothing(tried) };
    followed.set(candidate, best);
    return best;
  };

  const all = result.corrections.flatMap((correction) => follow(correction) ?? []);
  const finding = all.filter((each) => !each.findsNothing);
  // Fixing an error or a misleading answer is useful even if this document has no match.
  return finding.length === 0 && (result.error || !findsNothing(result)) ? all : finding;
}

/** A count that is truly 0 is an answer. */
function findsNothing({ matches, hasRunOut }: Outcome): boolean {
  return matches.length === 0 || (matches.length === 1 && looksEmpty(matches) && hasRunOut === true);
}

/** After an error, the hint becomes a part of its message. */
function withHint(outcome: Outcome, code: HintCode, text: string, comesFirst = false): Outcome {
  const { hints, error } = outcome;
  if (error) return { ...outcome, error: { ...error, message: `${error.message} ${text}` } };
  return { ...outcome, hints: comesFirst ? [{ code, text }, ...hints] : [...hints, { code, text }] };
}

/** Like `runQuery`, but each correction fixes one mistake, and has not been tried. */
export function runOnce(query: DialectQuery): Outcome {
  const outcome = runInDialect(query);
  const isEmpty = outcome.matches.length <= 1 && looksEmpty(outcome.matches);
  // If a corrected expression gives 0 although all its steps match, that is its real answer.
  const isAnswer = query.checksAllParts && outcome.matches.length > 0 && !outcome.hasRunOut;
  return query.explains !== false && isEmpty && !isAnswer ? withSharedCorrections(query, outcome) : outcome;
}

function withSharedCorrections(query: DialectQuery, outcome: Outcome): Outcome {
  const { dialect, matches, corrections, error } = outcome;
  // Skip limit errors, which have no span, and escaped expressions, which `blamingEscapes` has corrected already.
  if (error && (error.start === undefined || (query.expression.includes('&') && error.code !== UNKNOWN_PREFIX)))
    return outcome;
  const found = sharedCorrections().findCorrection(limited(query).query, dialect, (expression, other) => {
    const tried = runInDialect({ ...query, expression, dialect: other ?? query.dialect, ...TRIAL });
    if (tried.error) return 'fails';
    return (matches.length === 0 ? tried.matches.length === 0 : looksEmpty(tried.matches)) ? 'empty' : 'finds';
  });
  if (!found) return outcome;
  const { correction, comesFirst } = found;
  // The correction may not be valid in a dialect that the user has pinned.
  const offered = correction && isUsable(query, correction) ? [correction] : [];
  const text = correction && offered.length === 0 ? `${found.hint} In XPath 3.1: ${correction}` : found.hint;
  const all = [...new Set(comesFirst ? [...offered, ...corrections] : [...corrections, ...offered])];
  return withHint({ ...outcome, corrections: all }, 'no-match', text, comesFirst);
}

function isUsable({ dialect = 'auto' }: DialectQuery, correction: string): boolean {
  return dialect === 'auto' || !attempt(() => ENGINES[dialect].check(correction));
}

/** Throws a QueryError unless the expression belongs to the dialect that is asked for, or that `auto` chooses. */
export function checkSyntax(query: DialectQuery): void {
  const { dialect = 'auto', expression, variables } = query;
  ENGINES[dialect === 'auto' ? chooseDialect(query) : dialect].check(expression, variables);
}

function runInDialect(query: DialectQuery): Outcome {
  const { dialect: asked = 'auto' } = query;
  let dialect = asked !== 'auto' && Object.hasOwn(ENGINES, asked) ? asked : 'xpath';
  try {
    checkQuery(query);
    const { query: asking, inWhole } = limited(query);
    if (asked === 'auto') dialect = chooseDialect(asking);
    useRounding(query.rounding);
    const answer = ENGINES[dialect].run(asking);
    const matches = query.joined?.inTheirFiles(answer.matches, ENGINES[dialect]) ?? inWhole(answer.matches);
    const hints = [...answer.hints, ...documentHints(query, matches)];
    const corrections = answer.corrections.filter((each) => isUsable(query, each));
    return { dialect, matches, hints, corrections, hasRunOut: answer.hasRunOut };
  } catch (thrown) {
    const check = (expression: string): void => checkSyntax({ ...query, expression });
    // XQuery has references of its own.
    const error = dialect === 'xquery' ? thrown : blamingEscapes(thrown, query.expression, check);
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
  if (tree.limitError !== undefined) throw new XenError(tree.limitError);
  if (expression.length > LIMITS.expressionLength) throw new XenError(TOO_LONG);
  if (outlineOf(expression).depth > LIMITS.expressionDepth) throw new XenError(TOO_DEEP);
}

/** Rethrows an error that the user cannot fix. */
export function failureOf(error: unknown): Failure {
  if (error instanceof QueryError) {
    const { message, start, end, code } = error;
    return { message, start, end, ...(code && { code }) };
  }
  if (error instanceof XenError) return { message: error.message, ...(error.range && { range: error.range }) };
  if (error instanceof RangeError) return { message: `This is too large to work out: ${error.message}.` };
  throw error;
}

/** The error that the expression would have with any document, not just with some. It runs nothing, so it is quick. */
export function errorInExpression(
  asked: Pick<DialectQuery, 'expression' | 'dialect' | 'variables'>,
): Failure | undefined {
  const { expression, dialect = 'auto', variables = {} } = asked;
  const query = { tree: parse('<_/>'), expression, dialect, variables };
  try {
    checkQuery(query);
    // A dotted name is GPath only if no element has that name.
    if (dialect !== 'auto' || attempt(() => ENGINES.xpath.check(expression, variables))) checkSyntax(query);
    return undefined;
  } catch (error) {
    return failureOf(blamingEscapes(error, expression, (other) => checkSyntax({ ...query, expression: other })));
  }
}
