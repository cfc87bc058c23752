import type { Compiler } from './evaluation';
import { keepingResult, narrowingToValue } from './joins';
import { BINARY } from './operators';
import { conversionsFor, warnOfComparison } from './pitfalls';
import { type Expression, type Operand, operandsOf, type Syntax } from './syntax/ast';
import { type Evaluator, isList, isTrue, type Value } from './values/value';

export function compileOperation(compiler: Compiler, syntax: Syntax<'operation'>): Evaluator {
  const { first, rest } = syntax;
  if (rest[0].operator === '&&' || rest[0].operator === '||') {
    const conditions = operandsOf(syntax).map((part) => compiler.condition(part));
    const decisive = rest[0].operator === '||';
    return () => {
      for (const condition of conditions) if (isTrue(condition()) === decisive) return decisive;
      return !decisive;
    };
  }
  limitText(first, rest[0]);
  const evaluateFirst = compiler.compile(first);
  const steps = rest.map((operand, at) => compileOperand(compiler, at === 0 ? first : rest[at - 1].operand, operand));
  return () => {
    let value = evaluateFirst();
    for (const step of steps) value = step(value);
    return value;
  };
}

/** To know that an element's text is not `'a'`, its first two characters are enough. */
function limitText(left: Expression, { operator, operand }: Operand): void {
  const last = left.type === 'chain' ? left.links.at(-1) : undefined;
  const isText = last?.type === 'call' && last.name === 'text' && last.dot === '.' && last.args.length === 0;
  const isEquality = operator === '==' || operator === '!=';
  if (isText && isEquality && operand.type === 'literal' && typeof operand.value === 'string')
    last.atLeast = operand.value.length + 1;
}

function compileOperand(compiler: Compiler, before: Expression, syntax: Operand): (left: Value) => Value {
  const { evaluation } = compiler;
  const { operator, operand } = syntax;
  const operate = BINARY[operator];
  const compile = (): Evaluator => (operator === '<<' ? compiler.stored(operand) : compiler.compile(operand));
  const narrow = operator.endsWith('in') ? narrowingToValue(compiler) : undefined;
  const evaluateRight = narrow ? keepingResult(compiler, operand, compile, true) : compile();
  const isSearch = operator === '==' && operand.type === 'literal' && compiler.scopes.isInClosure;
  const record = isSearch ? evaluation.recordOf(operand, true) : undefined;
  const checkLookup = evaluation.lookupHints.checker(operator, before, operand);
  let isFirstUse = true;
  return (left) => {
    const right = evaluateRight(null);
    if (isFirstUse) {
      isFirstUse = false;
      warnOfComparison(evaluation.notes, operator, { value: left, syntax: before }, { value: right, syntax: operand });
    }
    try {
      checkLookup?.(left, right);
      const result = operate(left, narrow && isList(right) ? narrow(right, left) : right);
      if (typeof result !== 'boolean') return evaluation.made(result);
      if (record && !record.hasSucceeded) record.add(left, result);
      return result;
    } catch (error) {
      const replacements = conversionsFor({ value: left, syntax: before }, { value: right, syntax: operand });
      throw evaluation.notes.located(error, syntax, ...replacements);
    }
  };
}
