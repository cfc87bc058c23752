// XPath 3.1, with XQuery's FLWOR clauses and its declarations of namespaces and variables.
import { UNKNOWN_PREFIX } from '../../protocol';
import { DOCUMENT } from '../../tree/node';
import { type Answer, attempt, type Engine, type Query, QueryError, type Variables } from '../engine';
import { holdsNaN } from '../not-a-number';
import { positionHint } from '../variables';
import { looksEmpty, xpathEngine } from '../xpath';
import { evaluateWith, type Evaluation } from '../xpath/evaluate';
import { completeXPath31, explainEmptyXPath31 } from './assist';
import { toMatch, wantsPlainDigits } from './results';
import { compilerFor, prefixesOf, withCodes } from './session';
import type { Program } from './syntax/ast';
import { parseXPath31 } from './syntax/parser';

export const xpath31Engine: Engine = {
  check,
  run: (query) => withCodes(query.expression, () => run(query)),
  textOf: xpathEngine.textOf,
  complete: completeXPath31,
};

function check(expression: string, variables?: Variables): void {
  // Only a document can tell whether such a prefix is bound.
  const unknown = (_: string, start: number): never => {
    throw new QueryError('', start, start, undefined, UNKNOWN_PREFIX);
  };
  const parsed = attempt(() => withCodes(expression, () => parseXPath31(expression, unknown, variables)));
  if (parsed instanceof QueryError && parsed.code !== UNKNOWN_PREFIX) throw parsed;
}

function run(query: Query): Answer {
  const program = parseXPath31(query.expression, prefixesOf(query), query.variables ?? {});
  const { matches, hints, warnings } = evaluate(program, query);
  if (program.variableAsPredicate) hints.push(positionHint(query.expression, program.variableAsPredicate));
  if (query.explains === false || !looksEmpty(matches)) return { matches, hints, warnings, corrections: [] };
  const explanation = explainEmptyXPath31(program, query);
  return { ...explanation, matches, warnings, hints: [...explanation.hints, ...hints] };
}

function evaluate(program: Program, asked: Query): Evaluation {
  const plainDigits = wantsPlainDigits(asked.expression);
  let orderHint: string | undefined;
  let causeOfNaN: string | undefined;
  const { matches, hints } = evaluateWith(asked, program.usesNamespaceAxis, (query) => {
    const compiler = compilerFor(program, query);
    const { forest } = compiler.run;
    const { position = 1, size = 1 } = query.focus ?? {};
    const items = withCodes(query.expression, () =>
      compiler.sequence(program.body)(query.context ?? DOCUMENT, position, size),
    );
    orderHint ??= compiler.run.orderHint;
    causeOfNaN ??= compiler.run.causeOfNaN;
    return { matches: items.map((item) => toMatch(item, forest, plainDigits)), rules: forest.main.rules };
  });
  const warnings = causeOfNaN && holdsNaN(matches) ? [causeOfNaN] : [];
  return { matches, hints: orderHint ? [orderHint, ...hints] : hints, warnings };
}
