// XPath 3.1, with XQuery's FLWOR clauses and its declarations of namespaces and variables.
import { UNKNOWN_PREFIX } from '../../protocol';
import { DOCUMENT } from '../../tree/node';
import { TEXT_HINT } from '../assist/explain-text';
import {
  type Answer,
  attempt,
  type Engine,
  type Hint,
  type Query,
  QueryError,
  replaceSpan,
  type Variables,
} from '../engine';
import { holdsNaN } from '../not-a-number';
import { positionHint } from '../variables';
import { looksEmpty, wantsExplanation, xpathEngine } from '../xpath';
import { evaluateWith, type XPathResult } from '../xpath/evaluate';
import { completeXPath31, explainEmptyXPath31 } from './assist';
import { CodedError } from './model/errors';
import { toMatch, wantsPlainDigits } from './results';
import { compilerFor, prefixesOf, withCodes } from './prepare';
import type { Program } from './syntax/ast';
import { parseXPath31 } from './syntax/parser';

const TEXT_AS_ARGUMENT = /^([\w:-]+\(\s*)(?:([^,()]*[^,()/])\/+)?text\(\)(?=\s*[,)])/;

export const xpath31Engine: Engine = {
  check,
  run(query) {
    const answer = attempt(() => withCodes(query.expression, () => run(query)));
    if (answer instanceof QueryError) throw blamingText(answer, query.expression);
    return answer;
  },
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

/** A function of strings refuses `text()` where an element has several pieces of text. */
function blamingText(error: QueryError, expression: string): QueryError {
  const { message, start, end, code } = error;
  const call = expression.slice(start, end);
  const corrected = call.replace(TEXT_AS_ARGUMENT, (_, opening: string, elements = '.') => opening + elements);
  if (code !== 'XPTY0004' || corrected === call) return error;
  return new CodedError(`${message} ${TEXT_HINT}`, start, end, replaceSpan(expression, error, corrected), code);
}

function run(query: Query): Answer {
  const program = parseXPath31(query.expression, prefixesOf(query), query.variables ?? {});
  const { matches, hints } = evaluate(program, query);
  if (program.variableAsPredicate) hints.push(positionHint(query.expression, program.variableAsPredicate));
  if (!wantsExplanation(query, matches)) return { matches, hints, corrections: [] };
  const explanation = explainEmptyXPath31(program, query, looksEmpty(matches));
  return { ...explanation, matches, hints: [...explanation.hints, ...hints] };
}

function evaluate(program: Program, asked: Query): XPathResult {
  const plainDigits = wantsPlainDigits(asked.expression);
  let orderHint: string | undefined;
  let causeOfNaN: Hint | undefined;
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
  if (orderHint) hints.unshift({ code: 'pitfall', text: orderHint });
  if (causeOfNaN && holdsNaN(matches)) hints.unshift(causeOfNaN);
  return { matches, hints };
}
