// What the rounding errors of doubles have done to an answer.
import type { Dialect } from '../protocol';
import { type Hint, isBuilt, isNode, type Match, type Value } from './engine';
import { type DialectQuery, type Outcome, runQuery } from './run-query';

const NUMBER = /(-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)/;
/** A number with a rounding error shows nearly all the digits that a double has. */
const NOISY_DIGITS = 13;
const MAX_RELATIVE_ERROR = 1e-3;

/** Like `runQuery`, but a value that has a rounding error also gets its `rounded` text. */
export function runWithRounding(asked: DialectQuery): Outcome {
  const query = { ...asked, now: Date.now() };
  const rounding = { isAvoided: false, hasOccurred: false };
  const outcome = runQuery({ ...query, rounding });
  if (!rounding.hasOccurred || outcome.error) return outcome;
  const { dialect } = outcome;
  const decimal = runQuery({ ...query, dialect, explains: false, rounding: { ...rounding, isAvoided: true } });
  const matches = Array.from(outcome.matches, (match, at) => withRounded(match, decimal.matches[at]));
  if (matches.length === decimal.matches.length && matches.every((match) => match !== undefined))
    return { ...outcome, matches };
  const text = `A rounding error of doubles decides this answer, as in 1.1 + 2.2 != 3.3. ${adviceOnRounding(dialect)}`;
  return { ...outcome, hints: [{ code: 'rounding', text }, ...outcome.hints] };
}

export function withoutRoundingError(match: Match): Match {
  if (isNode(match) || match.rounded === undefined) return match;
  return { ...match, text: match.rounded, node: match.roundedNode ?? match.node };
}

/** A hint about rounding or NaN concerns one document's answer, so it is shown whatever other documents answer. */
export function isAboutNumbers({ code }: Hint): boolean {
  return code === 'rounding' || code === 'not-a-number';
}

export function adviceOnRounding(dialect: Dialect): string {
  if (dialect === 'gpath') return 'For exact numbers, use toBigDecimal(). In XPath, that is xs:decimal.';
  return 'For exact numbers, use xs:decimal, as in sum(//price ! xs:decimal(.)).';
}

/** Undefined if the two differ by more than the last digits of their numbers. */
function withRounded(match: Match, decimal: Match | undefined): Match | undefined {
  if (decimal === undefined || isNode(match) || isNode(decimal)) return match === decimal ? match : undefined;
  // The numbers of a built node may be in its attributes.
  const write = (value: Value): string => (isBuilt(value) ? value.node.tree.sourceOf(value.node.node) : value.text);
  const [written, exact] = [write(match), write(decimal)];
  if (written === exact) return match;
  const [noisy, clean] = [written.split(NUMBER), exact.split(NUMBER)];
  if (noisy.length !== clean.length || !noisy.every((part, at) => standsFor(part, clean[at]))) return undefined;
  return { ...match, rounded: decimal.text, ...(isBuilt(decimal) && { roundedNode: decimal.node }) };
}

function standsFor(noisy: string, clean: string): boolean {
  if (noisy === clean) return true;
  const digits = noisy.replace(/[eE].*|\D/g, '').length;
  const error = Math.abs(Number(noisy) - Number(clean));
  return digits >= NOISY_DIGITS && error <= MAX_RELATIVE_ERROR * Math.max(Math.abs(Number(clean)), 1);
}
