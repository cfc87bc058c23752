// Places where Groovy's answer is seldom the one that was meant. The answer stays Groovy's, and a hint is added.
import type { Span } from '../../tree/node';
import { appending, type Replacement, type Notes, replacing } from './notes';
import type { Expression } from './syntax/ast';
import { BareNodes, Nodes } from './values/nodes';
import { isDecimal, isNumeric } from './values/numbers';
import { type Evaluator, isPathResult, type Value } from './values/value';

interface Side {
  value: Value;
  syntax: Expression;
}

const EQUALITY = ['==', '!='];
const ORDER = ['<', '<=', '>', '>=', '<=>'];

export function warnIfAlwaysTrue(notes: Notes, syntax: Expression, evaluate: Evaluator): Evaluator {
  if (syntax.type !== 'chain') return evaluate;
  let hasWarned = false;
  return () => {
    const value = evaluate();
    if (!hasWarned && value instanceof Nodes && value.shape === 'many' && value.length === 0) {
      hasWarned = true;
      const hint = `In Groovy, ${notes.source(syntax)} is true even where it finds nothing. Test its size().`;
      notes.hint('groovy', hint, appending(syntax, '.size()'));
    }
    return value;
  };
}

/** For the last statement of a script that prints nothing. */
export function warnOfEach(notes: Notes, result: Expression, hasEffects: boolean): void {
  const last = result.type === 'chain' ? result.links.at(-1) : undefined;
  if (last?.type !== 'call' || last.name !== 'each') return;
  const name = { start: last.start, end: last.start + last.name.length };
  // A closure that changes something is meant to run for that.
  const replacements = hasEffects ? [] : [replacing(name, 'collect')];
  notes.hint('pitfall', "each gives back what it is called on. collect gives the closure's values.", ...replacements);
}

/** For a step or a method that the members of `childNodes()` lack. */
export function warnOfBareNode(notes: Notes, link: Span): void {
  const start = notes.expression.lastIndexOf('childNodes', link.start);
  const replacements = start < 0 ? [] : [{ start, end: start + 'childNodes'.length, text: 'children().list' }];
  const hint = `In Groovy, the members of childNodes() have no ${notes.source(link)}. Those of children() do.`;
  notes.hint('bare-node', hint, ...replacements);
}

/** Looks at the first values that an operator is given. */
export function warnOfComparison(notes: Notes, operator: string, left: Side, right: Side): void {
  const isEquality = EQUALITY.includes(operator);
  if (!isEquality && !ORDER.includes(operator)) return;
  if (isEquality && isPathResult(right.value) && left.value !== null && !isPathResult(left.value)) {
    const hint = 'In Groovy, a node equals a string or a number only when the node is on the left.';
    notes.hint('groovy', hint, appending(right.syntax, isNumeric(left.value) ? '.toBigDecimal()' : '.text()'));
  }
  if (isEquality && left.value instanceof BareNodes && typeof right.value === 'string') {
    const hint = 'A member of childNodes() equals no string. Compare its text().';
    notes.hint('pitfall', hint, appending(left.syntax, '.text()'));
  }
  if (isEquality && isPathResult(left.value) && right.syntax.type === 'literal' && right.value === null) {
    notes.hint('groovy', 'In Groovy, a path that finds nothing is empty, not null. Test isEmpty().');
  }
  warnOfString(notes, left, right, isEquality);
  warnOfString(notes, right, left, isEquality);
}

function warnOfString(notes: Notes, { value, syntax }: Side, other: Side, isEquality: boolean): void {
  if (typeof value !== 'string' || syntax.type !== 'chain') return;
  const asNumber = appending(syntax, '.toBigDecimal()');
  const written = other.syntax.type === 'literal' ? other.value : undefined;
  if (isNumeric(other.value)) {
    notes.hint('pitfall', `${notes.source(syntax)} is a string, and is compared with a number.`, asNumber);
  } else if (!isEquality && typeof written === 'string' && isDecimal(written)) {
    const hint = "Strings are compared letter by letter, so '9' > '10'.";
    notes.hint('pitfall', hint, asNumber, replacing(other.syntax, written));
  }
}

/** For an operator that failed: converts the sides that are nodes, or text beside a number. */
export function conversionsFor(left: Side, right: Side): Replacement[] {
  const sides = [left, right];
  const isTextual =
    sides.some(({ value }) => typeof value === 'string') && !sides.some(({ value }) => isNumeric(value));
  const needsConversion = ({ value, syntax }: Side): boolean =>
    syntax.type !== 'literal' && (isPathResult(value) || (!isTextual && typeof value === 'string'));
  const convert = (span: Span): Replacement => appending(span, isTextual ? '.text()' : '.toBigDecimal()');
  return sides.filter(needsConversion).map(({ syntax }) => convert(syntax));
}
