// XPath 3.1, with XQuery's FLWOR clauses and its declarations of namespaces and variables. XQuery builds on this.
import { TEXT_HINT } from '../assist/explain-text';
import { attempt, QueryError, replaceSpan, reused } from '../engine';
import type { Answer, Engine, Hint, Query, Variables } from '../engine';
import { holdsNaN } from '../not-a-number';
import { positionHint } from '../variables';
import { withExplanation, xpathEngine } from '../xpath';
import { evaluateWith, focusOf } from '../xpath/evaluate';
import { completeXPath31, explainEmptyXPath31 } from './assist';
import { CodedError } from './model/errors';
import { UNKNOWN_NAMESPACE } from './model/names';
import { toMatch, wantsPlainDigits } from './results';
import { type Language, prefixesOf, withCodes, XPATH_31 } from './prepare';

const TEXT_AS_ARGUMENT = /^([\w:-]+\(\s*)(?:([^,()]*[^,()/])\/+)?text\(\)(?=\s*[,)])/;

export const xpath31Engine = engineFor(XPATH_31);

export function engineFor(language: Language): Engine {
  return {
    check: (expression, variables) => check(language, expression, variables),
    run(query) {
      const answer = attempt(() => withCodes(query.expression, () => run(language, query)));
      if (answer instanceof QueryError) throw blamingText(answer, query.expression);
      return answer;
    },
    textOf: xpathEngine.textOf,
    complete: (query, cursor) => completeXPath31(language, query, cursor),
  };
}

function check(language: Language, expression: string, variables?: Variables): void {
  let hasUnknownPrefix = false;
  const unknown = (): string => ((hasUnknownPrefix = true), UNKNOWN_NAMESPACE);
  const parsed = attempt(() => withCodes(expression, () => language.parse(expression, unknown, variables)));
  // Only a document can tell whether such a prefix is bound, and so which error comes first.
  if (parsed instanceof QueryError && (!hasUnknownPrefix || parsed.kind === 'xquery')) throw parsed;
}

/** A function of strings refuses `text()` where an element has several pieces of text. */
function blamingText(error: QueryError, expression: string): QueryError {
  const { message, start, end, code } = error;
  const call = expression.slice(start, end);
  const corrected = call.replace(TEXT_AS_ARGUMENT, (_, opening: string, elements = '.') => opening + elements);
  if (code !== 'XPTY0004' || corrected === call) return error;
  return new CodedError(`${message} ${TEXT_HINT}`, start, end, replaceSpan(expression, error, corrected), code);
}

function run(language: Language, asked: Query): Answer {
  const { expression, variables = {} } = asked;
  const program = reused(asked, 'syntax', () => language.parse(expression, prefixesOf(asked), variables));
  const plainDigits = wantsPlainDigits(expression);
  const result = evaluateWith(asked, program.usesNamespaceAxis, (query) => {
    const compiler = reused(query, 'compiler', () => language.compilerFor(program, query));
    const items = withCodes(expression, () =>
      reused(query, 'code', () => compiler.program(program.body))(...focusOf(query)),
    );
    if (!compiler.isReusable) for (const part of ['compiler', 'code']) query.reuse?.delete(part);
    const { forest, orderHint, causeOfNaN } = compiler.run;
    const matches = items.map((item) => toMatch(item, forest, plainDigits));
    const hints: Hint[] = causeOfNaN && holdsNaN(matches) ? [causeOfNaN] : [];
    if (orderHint) hints.push({ code: 'pitfall', text: orderHint });
    return { matches, hints, rules: forest.main.rules };
  });
  result.hints.push(...program.hints);
  if (program.variableAsPredicate) result.hints.push(positionHint(expression, program.variableAsPredicate));
  return withExplanation(asked, result, (isEmpty) => explainEmptyXPath31(language, program, asked, isEmpty));
}
