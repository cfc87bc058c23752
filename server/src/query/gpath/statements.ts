// What a script does besides working out a value.
import { GroovyError } from './errors';
import type { Compiler } from './evaluation';
import { invoke } from './methods/method';
import { BINARY, outOfRange, plusInPlace } from './operators';
import { conversionsFor } from './pitfalls';
import { type Block, type Expression, operandsOf, type Statement, type Syntax } from './syntax/ast';
import { isNumeric } from './values/numbers';
import { markOverwritten, markUnshared, reserve } from './values/sharing';
import type { Evaluator, Value } from './values/value';
import { Closure, describe, Dictionary, Entry, isList, isSet, isTrue, sequenceOf } from './values/value';

export function compileBlock(compiler: Compiler, { statements, result }: Block, isUsed = true): Evaluator {
  const { scopes } = compiler;
  const evaluators = scopes.inBlock(() =>
    [...statements, result].map((statement) => compiler.compile(statement, isUsed && statement === result)),
  );
  if (evaluators.length === 1) return evaluators[0];
  return () => {
    let value: Value = null;
    for (let at = 0; at < evaluators.length && !scopes.hasReturned; at++) value = evaluators[at]();
    return value;
  };
}

export function compileStatement(compiler: Compiler, syntax: Expression & Statement, isUsed: boolean): Evaluator {
  const { scopes, evaluation } = compiler;
  switch (syntax.type) {
    case 'definition': {
      // A closure sees its own name, so that it can call itself.
      const early = syntax.value.type === 'closure' ? scopes.define(syntax.name) : undefined;
      const evaluate = compiler.stored(syntax.value);
      const write = scopes.writer(early ?? scopes.define(syntax.name));
      return () => write(evaluate());
    }
    case 'assignment':
      return compileAssignment(compiler, syntax, isUsed);
    case 'print': {
      const value = syntax.value ? compiler.compile(syntax.value) : (): Value => '';
      return () => (evaluation.printout.print(value(), syntax.endsLine), null);
    }
    case 'return': {
      const evaluate = compiler.compile(syntax.value);
      return () => {
        const value = evaluate();
        scopes.hasReturned = true;
        return value;
      };
    }
    case 'if': {
      const test = compiler.condition(syntax.test);
      const then = compileBlock(compiler, syntax.then, isUsed);
      const otherwise = syntax.otherwise && compileBlock(compiler, syntax.otherwise, isUsed);
      return () => (isTrue(test()) ? then() : otherwise ? otherwise() : null);
    }
    case 'for': {
      const evaluateMembers = compiler.compile(syntax.members);
      return scopes.inBlock(() => {
        const write = scopes.writer(scopes.define(syntax.name));
        const body = scopes.inOwnFrame(() => compileBlock(compiler, syntax.body, false));
        return () => {
          const members = sequenceOf(evaluateMembers());
          for (let at = 0; at < members.length; at++) {
            write(members.at(at)!);
            const value = body();
            if (scopes.hasReturned) return value;
          }
          return null;
        };
      });
    }
    case 'invocation': {
      const [callee, ...args] = [syntax.callee, ...syntax.args].map((part) => compiler.stored(part));
      return () => {
        const closure = callee();
        if (!(closure instanceof Closure))
          throw new GroovyError(`Only a closure can be called, not ${describe(closure)}.`);
        evaluation.countCall();
        const values = args.map((arg) => arg());
        return invoke(closure, values);
      };
    }
  }
}

/** Treats `a = a + b + c` as an `a +=` with two operands. */
function compoundOf({ target, operator, value }: Syntax<'assignment'>): [operator: string, ...terms: Expression[]] {
  if (!operator && target.type === 'variable' && value.type === 'operation') {
    const { first, rest } = value;
    if (first.type === 'variable' && first.name === target.name && rest.every((each) => each.operator === '+'))
      return ['+', ...operandsOf(value)];
  }
  return [operator, target, value];
}

function compileAssignment(compiler: Compiler, syntax: Syntax<'assignment'>, isUsed: boolean): Evaluator {
  const { evaluation } = compiler;
  const { target, givesOld } = syntax;
  const [operator, left, ...operands] = compoundOf(syntax);
  const evaluateTarget = compileTarget(compiler, target);
  const evaluators = operands.map((operand) => compiler.stored(operand));
  const grows = operator === '+' && !isUsed;
  return () => {
    const { read, write, tracksSharing } = evaluateTarget();
    if (!operator) return write(evaluators[0]());
    const old = read();
    const isUnshared = reserve(old);
    const values = evaluators.map((evaluate) => evaluate());
    const operate = grows && isUnshared() ? plusInPlace : BINARY[operator];
    const result = values.reduce((before, value, at) => {
      try {
        return grows ? evaluation.grown(before, value, operate) : evaluation.made(operate(before, value));
      } catch (error) {
        // A `+=` whose value is used copies the list, which soon passes the limit.
        if (syntax.operator === '+' && isUsed && Array.isArray(before) && !isList(value))
          throw evaluation.notes.located(error, syntax, { start: target.end, end: syntax.value.start, text: ' << ' });
        const replacements = conversionsFor({ value: before, syntax: left }, { value, syntax: operands[at] });
        throw evaluation.notes.located(error, syntax, ...replacements.filter(({ start }) => start > target.end));
      }
    }, old);
    if (grows && tracksSharing && !isNumeric(result)) markUnshared(result);
    write(result);
    return givesOld ? old : result;
  };
}

interface Assignable {
  read(): Value;
  write(value: Value): Value;
  /** Every other read of this target marks its value as shared. */
  tracksSharing?: boolean;
}

function compileTarget(compiler: Compiler, target: Expression): () => Assignable {
  const { scopes, evaluation } = compiler;
  const slot = target.type === 'variable' ? scopes.find(target.name) : undefined;
  if (slot) {
    const [read, write] = [scopes.reader(slot), scopes.writer(slot)];
    return () => ({ read, write, tracksSharing: true });
  }
  const last = target.type === 'chain' ? target.links.at(-1) : undefined;
  if (target.type !== 'chain' || !last) throw evaluation.notes.error('Only a variable of def can change.', target);
  const evaluateOwner = compiler.compile({ ...target, links: target.links.slice(0, -1) });
  const evaluateKey = last.type === 'subscript' ? compiler.compile(last.index) : (): Value => last.name;
  return () => {
    const [owner, key] = [evaluateOwner(), evaluateKey()];
    if (owner instanceof Dictionary) {
      const write = (value: Value): Value => (evaluation.made(owner), owner.put(key, value));
      return { read: () => owner.find(key)?.held ?? owner.read(key), write, tracksSharing: true };
    }
    if (owner instanceof Entry && key === 'value')
      return { read: () => owner.value, write: (value) => (owner.value = value) };
    if (Array.isArray(owner) && !isSet(owner) && typeof key === 'number') {
      if (key < -owner.length || key >= owner.length) throw outOfRange(key, owner.length);
      const index = key < 0 ? key + owner.length : key;
      return { read: () => owner[index], write: (value) => (markOverwritten(owner), (owner[index] = value)) };
    }
    const allowed = "a variable, a map's key or a list's index";
    throw new GroovyError(`A query can assign to ${allowed}, but not in ${describe(owner)}.`);
  };
}
