// Why a predicate rejected every node, when the paths inside it are not to blame.
import { xpathLiteral } from '../../languages/xpath';
import { counted } from '../../shared/counts';
import { nearestValue } from '../nearest';
import { ordersStrings, typeOf } from '../xpath/analysis';
import type { Expr, Literal, Predicate } from '../xpath/ast';
import type { NodeList } from '../xpath/node-list';
import { parseNumber } from '../xpath/numbers';
import { type Finding, listed } from './finding';
import type { Probe } from './probe';

/** `pathStart` is given if positions count per parent, so that brackets around the path may be what was meant. */
export function explainPosition(probe: Probe, predicate: Predicate, candidates: NodeList, pathStart?: number): Finding {
  const { condition, start } = predicate;
  if (condition.type === 'number' && condition.value === 0)
    return probe.replacement('XPath counts from 1.', condition, '1');
  if (condition.type === 'negation' && condition.operand.type === 'number') {
    const distance = condition.operand.value - 1;
    return probe.replacement(
      'XPath counts from the end with last().',
      condition,
      distance > 0 ? `last()-${distance}` : 'last()',
    );
  }
  if (condition.type === 'number' && condition.value <= candidates.length && pathStart !== undefined) {
    const hint = 'Positions count within each parent, and none has that many.';
    if (probe.notation.isXen) return { hint };
    const span = { start: pathStart, end: start };
    return probe.replacement(hint, span, `(${probe.written(span)})`);
  }
  return {
    hint: `That position is out of range.${probe.notation.usesDots ? ' With dots, positions count from 0.' : ''}`,
  };
}

export function explainTest(probe: Probe, condition: Expr, candidates: NodeList): Finding | undefined {
  if (condition.type === 'ownText') {
    if (!condition.pattern) return explainValue(probe, condition.subject, condition.expected, candidates);
    return { hint: 'A pattern must match the whole value; put .* around it to match a part.' };
  }
  if (condition.type !== 'comparison' || condition.operator === '!=') return undefined;
  const { left, right, operator } = condition;
  if (operator !== '=')
    return ordersStrings(condition)
      ? { hint: `In XPath 1.0, ${operator} compares numbers only. XPath 3.1 also compares strings.` }
      : undefined;
  const [subject, expected] = left.type === 'string' ? [right, left] : [left, right];
  return expected.type === 'string' && typeOf(subject) === 'nodes'
    ? explainValue(probe, subject, expected, candidates)
    : undefined;
}

function explainValue(probe: Probe, subject: Expr, expected: Literal, candidates: NodeList): Finding | undefined {
  const values = [...probe.valuesOf(probe.nodes(subject, candidates)).keys()];
  const isNumeric = !Number.isNaN(parseNumber(expected.value));
  const near = isNumeric
    ? values.find((value) => parseNumber(value) === parseNumber(expected.value))
    : nearestValue(expected.value, values);
  if (near !== undefined && near !== expected.value) {
    const cause = near.toLowerCase() === expected.value.toLowerCase() ? 'Letter case matters: did' : 'Did';
    return probe.replacement(`${cause} you mean ${xpathLiteral(near)}?`, expected, xpathLiteral(near));
  }
  const shown = values.filter((value) => !value.includes('\n')).map(xpathLiteral);
  return shown.length > 0
    ? { hint: `There ${probe.written(subject)} has ${counted(shown.length, 'value')}: ${listed(shown)}.` }
    : undefined;
}

/** In `[@status=active]`, XPath reads `active` as a child element. */
export function explainMissingQuotes(probe: Probe, condition: Expr, candidates: NodeList): Finding | undefined {
  if (condition.type !== 'comparison' || typeOf(condition.left) !== 'nodes') return undefined;
  const { left, right } = condition;
  const word = probe.written(right);
  if (right.type !== 'path' || !probe.valuesOf(probe.nodes(left, candidates)).has(word)) return undefined;
  return probe.replacement(`Without quotes, ${word} is the name of a child element.`, right, xpathLiteral(word));
}
