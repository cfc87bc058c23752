// XPath 3.1, with XQuery's FLWOR clauses and its declarations of namespaces and variables. XQuery builds on this.
import { lowerBound } from '../../tree/collections';
import { XenError } from '../../tree/errors';
import { Kind } from '../../tree/node';
import { TEXT_HINT } from '../assist/explain-text';
import { attempt, QueryError, replaceSpan, reused } from '../engine';
import type { Answer, Engine, Hint, Match, Query, Value, Variables } from '../engine';
import { nodeKindOf } from '../node-kind';
import { holdsNaN } from '../not-a-number';
import { withExplanation, xpathEngine } from '../xpath';
import { evaluateWith, focusOf } from '../xpath/evaluate';
import { withNamespaceNodes } from '../xpath/namespace-nodes';
import { completeXPath31, explainEmptyXPath31 } from './assist';
import { plain, textOf, UNKNOWN_NAMESPACE } from './model/atomics';
import { CodedError } from './model/errors';
import type { Forest } from './model/forest';
import { ArrayItem, FunctionItem, isNode, type Item, MapItem, type NodeItem, type Sequence } from './model/items';
import { isNumeric, Real } from './model/numbers';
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
    const evaluate = (): Sequence => reused(query, 'code', () => compiler.program(program.body))(...focusOf(query));
    const items = withCodes(expression, evaluate);
    if (!compiler.isReusable) for (const part of ['compiler', 'code']) query.reuse?.delete(part);
    const { forest, orderHint, causeOfNaN } = compiler.run;
    const matches = items.map((item) => toMatch(item, forest, plainDigits));
    const hints: Hint[] = causeOfNaN && holdsNaN(matches) ? [causeOfNaN] : [];
    if (orderHint) hints.push({ code: 'pitfall', text: orderHint });
    return { matches, hints, rules: forest.main.rules };
  });
  result.hints.push(...program.hints);
  return withExplanation(asked, result, (isEmpty) => explainEmptyXPath31(language, program, asked, isEmpty));
}

/** A total of prices reads better as 1042500 than in the standard's 1.0425E6, unless the expression asks for doubles. */
function wantsPlainDigits(expression: string): boolean {
  return !/[\d.][eE][+-]?\d|\b(?:double|float)\b|\bnumber\(\s*xs:/.test(expression);
}

function toMatch(item: Item, forest: Forest, plainDigits = false): Match {
  if (isNode(item)) return item < forest.main.tree.size ? item : otherNode(item, forest);
  if (item instanceof MapItem) return { kind: 'map', text: jsonOf([item], forest) };
  if (item instanceof ArrayItem) return { kind: 'array', text: jsonOf([item], forest) };
  if (item instanceof FunctionItem) throw new XenError('A function cannot be shown. Call it.');
  if (plainDigits && item instanceof Real && Math.abs(item.value) >= 1 && Math.abs(item.value) < 1e21) {
    return { kind: 'number', text: String(item.shortest) };
  }
  if (typeof item === 'boolean') return { kind: 'boolean', text: String(item) };
  return { kind: isNumeric(plain(item)) ? 'number' : 'string', text: textOf(item) };
}

function otherNode(item: NodeItem, forest: Forest): Value {
  const { tree, node } = forest.read(item);
  const [kind, text] = [tree.isBuilt ? nodeKindOf(tree, node) : 'string', tree.value(node)] as const;
  if (tree.kind(node) === Kind.Namespace) return { kind, text };
  const file = tree.isBuilt ? undefined : forest.documentOf(item).file;
  if (!file) return { kind, text, node: { tree, node } };
  // The namespace axis works on a copy of the tree, which has more rows.
  const row = tree === file.tree ? node : lowerBound(file.tree.derived(withNamespaceNodes).twins, node);
  return { kind: nodeKindOf(tree, node), text, node: { tree: file.tree, node: row }, file };
}

/** For reading, so it is lenient where `serialize` is strict: several items make an array, and a node gives its text. */
function jsonOf(items: Sequence, forest: Forest): string {
  if (items.length !== 1) return items.length === 0 ? 'null' : `[${items.map((item) => jsonOf([item], forest))}]`;
  const [item] = items;
  if (isNode(item)) return JSON.stringify(forest.stringOf(item));
  if (item instanceof ArrayItem) return `[${item.members.map((member) => jsonOf(member, forest))}]`;
  if (item instanceof MapItem) {
    return `{${item.entries.map(({ key, value }) => `${JSON.stringify(textOf(key))}:${jsonOf(value, forest)}`)}}`;
  }
  if (item instanceof Real && Number.isFinite(item.value)) return String(item.shortest);
  const { kind, text } = toMatch(item, forest) as Value;
  return kind === 'string' || item instanceof Real ? JSON.stringify(text) : text;
}
