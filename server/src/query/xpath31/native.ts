// Picks out what the XPath 1.0 evaluator can do with XPath 3.1's meaning. Each function gives undefined for the rest.
import type { Span } from '../../tree/node';
import { typeOf } from '../xpath/analysis';
import type { ArithmeticOperator, ComparisonOperator, Expr, NodeTest, Predicate, Step } from '../xpath/ast';
import type { Evaluator } from '../xpath/compiled';
import { bare, isFocusFree } from './analysis';
import { compileRegex } from './functions/regex-syntax';
import { parseDouble, type ExtendedTest, type Extension, type NativeCompiler } from './native-compiler';
import type { AxisStep, Call, Expression, Operation, Predicate as Bracketed } from './syntax/ast';

type Scalar = 'boolean' | 'string' | 'number';
type Native = Expr | undefined;
type Parameter = 'nodes' | 'text' | 'number' | 'any';

const GENERAL_COMPARISONS = ['=', '!=', '<', '<=', '>', '>='];
const VALUE_COMPARISONS = ['eq', 'ne', 'lt', 'le', 'gt', 'ge'];

/** By name and arity, the parameters of the functions that mean the same in both languages. */
const SHARED_FUNCTIONS = new Map<string, Parameter[]>([
  ...['position', 'last', 'true', 'false'].map((name): [string, Parameter[]] => [`${name}#0`, []]),
  ...['name', 'local-name', 'string', 'normalize-space', 'string-length'].flatMap((name): [string, Parameter[]][] => [
    [`${name}#0`, []],
    [`${name}#1`, [name.endsWith('name') ? 'nodes' : 'text']],
  ]),
  ...['contains', 'starts-with', 'substring-before', 'substring-after'].map((name): [string, Parameter[]] => [
    `${name}#2`,
    ['text', 'text'],
  ]),
  ['substring#2', ['text', 'number']],
  ['substring#3', ['text', 'number', 'number']],
  ['translate#3', ['text', 'text', 'text']],
  ['count#1', ['nodes']],
  ['not#1', ['any']],
  ['boolean#1', ['any']],
]);

const spanOf = ({ start, end }: Span): Span => ({ start, end });
const isText = (expr: Expr): boolean => ['nodes', 'string'].includes(typeOf(expr));
const call = (name: string, args: Expr[], span: Span): Expr => ({ type: 'call', name, args, ...spanOf(span) });

function all<T, R>(parts: T[], convert: (part: T) => R | undefined): R[] | undefined {
  const converted: R[] = [];
  for (const part of parts) {
    const result = convert(part);
    if (result === undefined) return undefined;
    converted.push(result);
  }
  return converted;
}

function extension(type: Scalar, args: Expr[], span: Span, compile: Extension['compile']): Extension {
  return { type: 'call', name: type === 'string' ? 'concat' : type, args, compile, ...spanOf(span) };
}

function ofStrings(
  type: Scalar,
  args: Expr[],
  span: Span,
  apply: (a: string, b: string) => boolean | string | number,
): Expr {
  return extension(type, args, span, (compiler) => {
    const [a, b = () => ''] = args.map((arg) => compiler.string(arg));
    return (node, position, size) => apply(a(node, position, size), b(node, position, size));
  });
}

function contextNode(span: Span): Expr {
  const step: Step = { axis: 'self', test: { type: 'node', ...spanOf(span) }, predicates: [], ...spanOf(span) };
  return { type: 'path', from: 'context', steps: [step], ...spanOf(span) };
}

export function nativeTest({ test }: AxisStep): NodeTest {
  const { kind, name } = test;
  if (kind === 'node' || kind === 'text' || kind === 'comment' || kind === 'processing-instruction') {
    return { type: kind, target: name === '*' ? undefined : name, ...spanOf(test) };
  }
  const extended: ExtendedTest = { type: 'written', name, original: test, ...spanOf(test) };
  return extended;
}

/** With `parameters`, a comparison may have a side that only fontoxpath can work out; it is added to them. */
export function nativePredicate(predicate: Bracketed, parameters?: Expression[]): Predicate | undefined {
  const found: Expression[] = [...(parameters ?? [])];
  const condition = native(predicate.condition, parameters && found);
  if (condition) parameters?.splice(0, Infinity, ...found);
  return condition && { condition, ...spanOf(predicate) };
}

export function nativeNodes(expression: Expression): Native {
  const expr = native(expression);
  return expr && typeOf(expr) === 'nodes' ? expr : undefined;
}

const known = new WeakMap<Expression, Native>();

/** The context item is taken to be a node. */
export function native(expression: Expression, parameters?: Expression[]): Native {
  if (parameters) return convert(bare(expression), parameters);
  if (!known.has(expression)) known.set(expression, convert(bare(expression)));
  return known.get(expression);
}

function convert(expression: Expression, parameters?: Expression[]): Native {
  const span = spanOf(expression);
  switch (expression.type) {
    case 'literal': {
      const { value } = expression;
      return typeof value === 'string' ? { type: 'string', value, ...span } : { type: 'number', value, ...span };
    }
    case 'context':
      return contextNode(span);
    case 'call':
      return nativeCall(expression, parameters);
    case 'operation':
      return nativeOperation(expression, parameters);
    case 'filter': {
      const nodes = nativeNodes(expression.base);
      const predicates = nodes && all(expression.predicates, (predicate) => nativePredicate(predicate));
      return nodes && predicates && { type: 'filter', nodes, predicates, ...span };
    }
    case 'path': {
      const [first] = expression.steps;
      const startsWithStep = expression.isAbsolute || first.type === 'step';
      const from = expression.isAbsolute ? 'document' : first.type === 'step' ? 'context' : nativeNodes(first);
      const steps = all(expression.steps.slice(startsWithStep ? 0 : 1), (step) => {
        const predicates = step.type === 'step' && all(step.predicates, (predicate) => nativePredicate(predicate));
        return predicates ? { axis: step.axis, test: nativeTest(step), predicates, ...spanOf(step) } : undefined;
      });
      return from && steps && { type: 'path', from, steps, ...span };
    }
    default:
      return undefined;
  }
}

function nativeCall(expression: Call, parameters?: Expression[]): Native {
  const { name } = expression;
  const args = all(expression.args, (arg) => native(arg, name === 'not' ? parameters : undefined));
  if (!args) return undefined;
  const fits = (kind: Parameter, at: number): boolean =>
    kind === 'any' || (kind === 'text' ? isText(args[at]) : typeOf(args[at]) === kind);
  if (SHARED_FUNCTIONS.get(`${name}#${args.length}`)?.every(fits)) return call(name, args, expression);
  if (name === 'exists' || name === 'empty') {
    return fits('nodes', 0) ? call(name === 'exists' ? 'boolean' : 'not', args, expression) : undefined;
  }
  if (!args.every(isText)) return undefined;
  if (name === 'concat') return call(name, args, expression);
  if (name === 'number')
    return ofStrings(
      'number',
      args.length > 0 ? args : [contextNode(expression)],
      expression,
      (text) => parseDouble(text) ?? NaN,
    );
  if (name === 'upper-case') return ofStrings('string', args, expression, (text) => text.toUpperCase());
  if (name === 'lower-case') return ofStrings('string', args, expression, (text) => text.toLowerCase());
  if (name === 'ends-with' && args.length === 2) return ofStrings('boolean', args, expression, (a, b) => a.endsWith(b));
  const literals = all(args.slice(1), (arg) => (arg.type === 'string' ? arg.value : undefined));
  if (name !== 'matches' || !literals) return undefined;
  let regex: RegExp | undefined;
  const matches = (text: string): boolean => text.search((regex ??= compileRegex(literals[0], literals[1]))) >= 0;
  return ofStrings('boolean', [args[0]], expression, matches);
}

function nativeOperation(expression: Operation, parameters?: Expression[]): Native {
  const { operators } = expression;
  const [operator] = operators;
  const isLogical = operator === 'and' || operator === 'or';
  const operands = all(expression.operands, (operand) => native(operand, isLogical ? parameters : undefined));
  if (!operands) return operator === '=' ? membership(expression, parameters) : undefined;
  const span = spanOf(expression);
  const types = operands.map(typeOf);
  if (isLogical) return { type: operator, operands, ...span };
  if (operator === '||') return operands.every(isText) ? call('concat', operands, span) : undefined;
  if (operator === '|')
    return types.every((type) => type === 'nodes') ? { type: 'union', operands, ...span } : undefined;
  const areNumbers = types.every((type) => type === 'number');
  const isTotal = (each: string, at: number): boolean => {
    const divisor = operands[at + 1];
    return (
      ['+', '-', '*'].includes(each) ||
      (['div', 'mod'].includes(each) && divisor.type === 'number' && divisor.value !== 0)
    );
  };
  if (areNumbers && operators.every(isTotal))
    return { type: 'arithmetic', operands, operators: operators as ArithmeticOperator[], ...span };

  const index = Math.max(GENERAL_COMPARISONS.indexOf(operator), VALUE_COMPARISONS.indexOf(operator));
  const isGeneral = GENERAL_COMPARISONS.includes(operator);
  if (index < 0 || types.includes('boolean') || (!isGeneral && types.includes('nodes'))) return undefined;
  // XPath 1.0 orders everything as numbers, and lets a string equal a number.
  const agrees = types.includes('number') ? !types.includes('string') : index < 2;
  const [left, right] = operands;
  return agrees
    ? { type: 'comparison', operator: GENERAL_COMPARISONS[index] as ComparisonOperator, left, right, ...span }
    : undefined;
}

/** `@a = ('x', 'y')`, or `@a = $value`: the nodes' values are looked up in a set. */
function membership(expression: Operation, parameters?: Expression[]): Native {
  const side = expression.operands.findIndex((operand) => nativeNodes(operand));
  const nodes = side < 0 ? undefined : nativeNodes(expression.operands[side]);
  if (!nodes) return undefined;
  const other = bare(expression.operands[1 - side]);
  const literals =
    other.type === 'sequence' &&
    all(other.members, (it) => (it.type === 'literal' && typeof it.value === 'string' ? it.value : undefined));
  if (!literals && !(parameters && isFocusFree(other))) return undefined;
  const fixed = literals ? new Set(literals) : undefined;
  const slot = fixed ? -1 : parameters!.push(other) - 1;
  const compile = (compiler: NativeCompiler): Evaluator<boolean> =>
    compiler.nodes(nodes).some((node) => (fixed ?? compiler.parameters[slot]).has(compiler.values.string(node)));
  // The context node among the arguments keeps the result from being reused when the parameter changes.
  return extension('boolean', [nodes, contextNode(expression)], expression, compile);
}
