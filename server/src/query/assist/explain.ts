// Finds the place at which an expression's matches ran out, and why a predicate there rejected every node.
import { xpathLiteral } from '../../languages/xpath';
import { clipStart, counted, listed } from '../../shared/text';
import { DOCUMENT } from '../../tree/node';
import type { Answer } from '../engine';
import { nearestValue } from '../nearest';
import { isPositional, lastPossiblePosition, ordersStrings, typeOf, usesNamespaceAxis } from '../xpath/analysis';
import { anyDepthStep, conditionsOf, operandsOf } from '../xpath/ast';
import type { Expr, Filter, Literal, Path, Predicate } from '../xpath/ast';
import type { NodeList } from '../xpath/node-list';
import { parseNumber } from '../xpath/numbers';
import { explainName } from './explain-name';
import { explainText } from './explain-text';
import { type Finding, type Hop, hopsOf, Probe } from './probe';

const MAX_QUOTED = 61;

export type Explanation = Omit<Answer, 'matches'>;

/** Gives hints and corrections if some path in the expression selects nothing. */
export function explainEmpty(probe: Probe, expr: Expr, isEmpty: boolean): Explanation {
  if (usesNamespaceAxis(expr)) return { hints: [], corrections: [] };
  const finding = isEmpty ? explain(probe, expr, probe.start) : undefined;
  const correction =
    finding?.correction ?? (probe.query.checksAllParts ? correctAnyPart(probe, expr, probe.start) : undefined);
  return {
    hints: finding ? [{ code: 'no-match', text: finding.hint }] : [],
    corrections: correction ? [correction, ...(finding?.alternatives ?? [])] : [],
    hasRunOut: !!finding,
  };
}

/** Also looks inside not() and passing tests, so it corrects only tests of text and names that occur nowhere. */
function correctAnyPart(probe: Probe, expr: Expr, contexts: NodeList): string | undefined {
  const inAny = (parts: Expr[], nodes: NodeList): string | undefined =>
    parts.reduce<string | undefined>((found, part) => found ?? correctAnyPart(probe, part, nodes), undefined);
  let correction = inAny(operandsOf(expr), contexts);
  const ofText = correction ? undefined : explainText(probe, expr, contexts)?.correction;
  if (ofText && neverHolds(probe, expr, contexts)) return ofText;
  if (expr.type === 'filter') return correction ?? inAny(conditionsOf(expr), probe.nodes(expr.nodes, contexts));
  if (expr.type !== 'path') return correction;
  let origins = probe.origins(expr, contexts);
  for (const [at, hop] of hopsOf(expr).entries()) {
    if (correction || origins.length === 0) break;
    const { step } = hop;
    const candidates = probe.take(hop, origins, 0);
    const axis = step.axis === 'attribute' ? 'attribute' : 'child';
    const anywhere: Hop = { anyDepth: anyDepthStep(step), step: { ...step, axis } };
    if (candidates.length === 0 && probe.take(anywhere, [DOCUMENT], 0).length === 0)
      return explainName(probe, hop, origins, at === 0).correction;
    const conditions = step.predicates.map(({ condition }) => condition);
    correction = inAny(conditions, candidates);
    origins = probe.take(hop, origins);
  }
  return correction;
}

function explain(probe: Probe, expr: Expr, contexts: NodeList): Finding | undefined {
  if (expr.type === 'path') return explainPath(probe, expr, contexts);
  if (expr.type === 'filter') return explainFilter(probe, expr, contexts);
  // An empty path inside not() makes the test pass, so it cannot be the cause.
  if (expr.type === 'call' ? expr.name === 'not' : expr.type === 'opaque' && expr.isNegation) return undefined;
  let first: Finding | undefined;
  for (const operand of operandsOf(expr)) {
    const finding = explain(probe, operand, contexts);
    if (finding?.correction) return finding;
    first ??= finding;
  }
  return first;
}

function explainPath(probe: Probe, path: Path, contexts: NodeList): Finding | undefined {
  let origins = probe.origins(path, contexts);
  if (origins.length === 0) return typeof path.from === 'string' ? undefined : explain(probe, path.from, contexts);
  // In `a ! b`, the path b starts from the nodes of a, which are not part of its text.
  const firstStart = path.steps[0]?.start ?? path.start;
  let reachedEnd = typeof path.from === 'string' || firstStart === path.start ? undefined : firstStart - 1;
  for (const hop of hopsOf(path)) {
    const { step } = hop;
    let candidates = probe.take(hop, origins, 0);
    if (candidates.length === 0) {
      const name = probe.written({ start: step.start, end: step.test.end }).replace(/^\.\.$/, 'the parent step');
      const cause = explainName(probe, hop, origins, reachedEnd === undefined);
      const reached = reachedEnd === undefined ? '' : ` after ${progress(probe, path.start, reachedEnd, origins)}`;
      return because(`Nothing matches ${name}${reached}.`, cause);
    }
    for (const [n, predicate] of step.predicates.entries()) {
      const passed = probe.take(hop, origins, n + 1);
      if (passed.length === 0)
        return explainPredicate(probe, path.start, predicate, candidates, origins.length > 1 || !!hop.anyDepth);
      candidates = passed;
    }
    [origins, reachedEnd] = [candidates, step.end];
  }
  return undefined;
}

function explainFilter(probe: Probe, filter: Filter, contexts: NodeList): Finding | undefined {
  let candidates = probe.nodes(filter.nodes, contexts);
  if (candidates.length === 0) return explain(probe, filter.nodes, contexts);
  for (const [n, predicate] of filter.predicates.entries()) {
    const passed = probe.nodes({ ...filter, predicates: filter.predicates.slice(0, n + 1) }, contexts);
    if (passed.length === 0) return explainPredicate(probe, filter.start, predicate, candidates, false);
    candidates = passed;
  }
  return undefined;
}

function explainPredicate(probe: Probe, start: number, test: Predicate, nodes: NodeList, perParent: boolean): Finding {
  const quoted = clipStart(probe.written(test), MAX_QUOTED);
  const place = `Nothing passes ${quoted} after ${progress(probe, start, test.start, nodes)}.`;
  let { condition } = test;
  if (typeOf(condition) === 'number') {
    return because(place, explainPosition(probe, test, nodes, perParent ? start : undefined));
  }
  if (isPositional(test))
    return { hint: lastPossiblePosition(condition) < 1 ? `${place} XPath counts from 1.` : place };
  if (condition.type === 'and') {
    const culprit = condition.operands.find((operand) => neverHolds(probe, operand, nodes));
    if (!culprit) return { hint: `${place} Each part holds somewhere, but never all at once.` };
    condition = culprit;
  }
  const alternatives = condition.type === 'or' ? condition.operands : [condition];
  const cause =
    explainMissingQuotes(probe, condition, nodes) ??
    alternatives.map((each) => explainText(probe, each, nodes)).find(Boolean) ??
    explain(probe, condition, nodes) ??
    explainTest(probe, condition, nodes);
  return because(place, cause);
}

/** `pathStart` is given if positions count per parent, so that brackets around the path may be what was meant. */
function explainPosition(probe: Probe, predicate: Predicate, candidates: NodeList, pathStart?: number): Finding {
  const { condition, start } = predicate;
  if (condition.type === 'number' && condition.value === 0)
    return probe.replacement('XPath counts from 1.', condition, '1');
  if (condition.type === 'negation' && condition.operand.type === 'number') {
    const distance = condition.operand.value - 1;
    const fromEnd = distance > 0 ? `last()-${distance}` : 'last()';
    return probe.replacement('XPath counts from the end with last().', condition, fromEnd);
  }
  if (condition.type === 'number' && condition.value <= candidates.length && pathStart !== undefined) {
    const hint = 'Positions count within each parent, and none has that many.';
    if (probe.xen) return { hint };
    const span = { start: pathStart, end: start };
    return probe.replacement(hint, span, `(${probe.written(span)})`);
  }
  const advice = probe.xen?.usesDots ? ' With dots, positions count from 0.' : '';
  return { hint: `That position is out of range.${advice}` };
}

function explainTest(probe: Probe, condition: Expr, candidates: NodeList): Finding | undefined {
  if (condition.type === 'ownText') {
    if (!condition.pattern) return explainValue(probe, condition.subject, condition.expected, candidates);
    return { hint: 'A pattern must match the whole value; put .* around it to match a part.' };
  }
  if (condition.type !== 'comparison' || condition.operator === '!=') return undefined;
  const { left, right, operator } = condition;
  if (operator !== '=' && ordersStrings(condition))
    return { hint: `In XPath 1.0, ${operator} compares numbers only. XPath 3.1 also compares strings.` };
  const [subject, expected] = left.type === 'string' ? [right, left] : [left, right];
  if (operator !== '=' || expected.type !== 'string' || typeOf(subject) !== 'nodes') return undefined;
  return explainValue(probe, subject, expected, candidates);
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
  if (shown.length === 0) return undefined;
  return { hint: `There ${probe.written(subject)} has ${counted(shown.length, 'value')}: ${listed(shown)}.` };
}

/** In `[@status=active]`, XPath reads `active` as a child element. */
function explainMissingQuotes(probe: Probe, condition: Expr, candidates: NodeList): Finding | undefined {
  if (condition.type !== 'comparison' || typeOf(condition.left) !== 'nodes') return undefined;
  const { left, right } = condition;
  const word = probe.written(right);
  if (right.type !== 'path' || !probe.valuesOf(probe.nodes(left, candidates)).has(word)) return undefined;
  return probe.replacement(`Without quotes, ${word} is the name of a child element.`, right, xpathLiteral(word));
}

function neverHolds(probe: Probe, condition: Expr, candidates: NodeList): boolean {
  const holds = probe.compiler.boolean(condition);
  return !candidates.some((node) => holds(node, 1, 1));
}

function progress(probe: Probe, start: number, end: number, nodes: NodeList): string {
  const reached = clipStart(probe.written({ start, end }), MAX_QUOTED);
  return probe.isExact ? `${reached} (${counted(nodes.length, 'match', 'matches')})` : reached;
}

function because(place: string, cause: Finding | undefined): Finding {
  return { ...cause, hint: `${place} ${cause?.hint ?? ''}`.trimEnd() };
}
