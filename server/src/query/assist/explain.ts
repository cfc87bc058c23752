// Finds the place at which an expression's matches ran out.
import { counted } from '../../shared/counts';
import { DOCUMENT } from '../../tree/node';
import type { Answer, Query } from '../engine';
import { isPositional, lastPossiblePosition, typeOf } from '../xpath/analysis';
import {
  anyDepthStep,
  conditionsOf,
  type Expr,
  type Filter,
  operandsOf,
  type Path,
  type Predicate,
} from '../xpath/ast';
import { someOf } from '../xpath/compiled';
import type { NodeList } from '../xpath/node-list';
import { explainName } from './explain-name';
import { explainMissingQuotes, explainPosition, explainTest } from './explain-test';
import { explainText } from './explain-text';
import type { Finding } from './finding';
import { type Hop, hopsOf, type Notation, Probe } from './probe';

const MAX_QUOTED = 60;

/** Gives hints and corrections if some path in the expression selects nothing. */
export function explainEmpty(
  expr: Expr,
  query: Query,
  notation: Notation,
  isEmpty = true,
  isExact = true,
): Omit<Answer, 'matches'> {
  const probe = new Probe(query, notation, isExact);
  const finding = isEmpty ? explain(probe, expr, probe.start) : undefined;
  const correction =
    finding?.correction ?? (query.checksAllParts ? correctAnyPart(probe, expr, probe.start) : undefined);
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
    const anywhere: Hop = {
      anyDepth: anyDepthStep(step),
      step: { ...step, axis: step.axis === 'attribute' ? 'attribute' : 'child' },
    };
    if (candidates.length === 0 && probe.take(anywhere, [DOCUMENT], 0).length === 0)
      return explainName(probe, hop, origins, at === 0).correction;
    correction = inAny(
      step.predicates.map(({ condition }) => condition),
      candidates,
    );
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

function explainPredicate(
  probe: Probe,
  start: number,
  predicate: Predicate,
  candidates: NodeList,
  perParent: boolean,
): Finding {
  const place = `Nothing passes ${shortened(probe.written(predicate))} after ${progress(probe, start, predicate.start, candidates)}.`;
  if (typeOf(predicate.condition) === 'number') {
    return because(place, explainPosition(probe, predicate, candidates, perParent ? start : undefined));
  }
  if (isPositional(predicate))
    return { hint: lastPossiblePosition(predicate.condition) < 1 ? `${place} XPath counts from 1.` : place };
  let { condition } = predicate;
  if (condition.type === 'and') {
    const culprit = condition.operands.find((operand) => neverHolds(probe, operand, candidates));
    if (!culprit) return { hint: `${place} Each part holds somewhere, but never all at once.` };
    condition = culprit;
  }
  const alternatives = condition.type === 'or' ? condition.operands : [condition];
  const cause =
    explainMissingQuotes(probe, condition, candidates) ??
    alternatives.map((each) => explainText(probe, each, candidates)).find(Boolean) ??
    explain(probe, condition, candidates) ??
    explainTest(probe, condition, candidates);
  return because(place, cause);
}

function neverHolds(probe: Probe, condition: Expr, candidates: NodeList): boolean {
  const holds = probe.compiler.boolean(condition);
  return !someOf(candidates, (node) => holds(node, 1, 1));
}

function progress(probe: Probe, start: number, end: number, nodes: NodeList): string {
  const reached = shortened(probe.written({ start, end }));
  return probe.isExact ? `${reached} (${counted(nodes.length, 'match', 'matches')})` : reached;
}

function shortened(text: string): string {
  return text.length > MAX_QUOTED ? `…${text.slice(-MAX_QUOTED)}` : text;
}

function because(place: string, cause: Finding | undefined): Finding {
  return { ...cause, hint: `${place} ${cause?.hint ?? ''}`.trimEnd() };
}
