import { complete, finish } from '../assist/complete';
import { explainEmpty } from '../assist/explain';
import { Probe } from '../assist/probe';
import { attempt, type Engine, QueryError, reused } from '../engine';
import { withExplanation } from '../xpath';
import type { NodeList } from '../xpath/node-list';
import { ownText } from '../xpath/node-values';
import { compileSteps, follow } from '../xpath/steps';
import { isDotPath, parseXenPath } from './parser';

export const xenEngine: Engine = {
  check: (expression, variables) => void parseXenPath(expression, variables),
  run(query) {
    const parsed = parseXenPath(query.expression, query.variables ?? {});
    const probe = new Probe(query, parsed);
    const steps = reused(query, 'code', () => compileSteps(probe.compiler, parsed.path.steps));
    const select = (): NodeList => follow(steps, probe.start);
    const matches = parsed.isAbsolute ? reused(query, 'matches', select) : select();
    return withExplanation(query, { matches, hints: [] }, (isEmpty) => explainEmpty(probe, parsed.path, isEmpty));
  },
  textOf: ownText,
  complete(query, cursor) {
    const unfinished = finish(query.expression, cursor, isDotPath(`${query.expression.slice(0, cursor)}x`));
    const parsed = attempt(() => parseXenPath(unfinished.finished, query.variables));
    if (parsed instanceof QueryError) return [];
    return complete(new Probe({ ...query, expression: unfinished.finished }, parsed), parsed.path, unfinished);
  },
};
