// What a script does besides working out a value.
import { outOfRange } from './access';
import type { Compiler, Evaluator } from './evaluation';
import { Fault } from './fault';
import { invoke } from './methods/closures';
import { BINARY } from './operators';
import { conversionsFor } from './pitfalls';
import type { Assignment, Block, Definition, Expression, Statement } from './syntax/ast';
import { isSet } from './values/sets';
import { Closure, describe, Dictionary, Entry, isList, isTrue, sequenceOf, type Value } from './values/value';

export function compileBlock(compiler: Compiler, { statements, result }: Block): Evaluator {
  const { scopes } = compiler;
  const evaluators = scopes.inBlock(() => [...statements, result].map((statement) => compiler.compile(statement)));
  if (evaluators.length === 1) return evaluators[0];
  return () => {
    let value: Value = null;
    for (let at = 0; at < evaluators.length && !scopes.frame.hasReturned; at++) value = evaluators[at]();
    return value;
  };
}

export function compileStatement(compiler: Compiler, syntax: Statement): Evaluator {
  const evaluate = compileUnlocated(compiler, syntax);
  return () => {
    try {
      return evaluate();
    } catch (error) {
      throw compiler.evaluation.notes.located(error, syntax);
    }
  };
}

function compileUnlocated(compiler: Compiler, syntax: Statement): Evaluator {
  const { scopes, evaluation } = compiler;
  switch (syntax.type) {
    case 'definition':
      return compileDefinition(compiler, syntax);
    case 'assignment':
      return compileAssignment(compiler, syntax);
    case 'print': {
      const value = syntax.value ? compiler.compile(syntax.value) : (): Value => '';
      return () => (evaluation.printout.print(value(), syntax.endsLine), null);
    }
    case 'return': {
      const evaluate = compiler.compile(syntax.value);
      return () => {
        const value = evaluate();
        scopes.frame.hasReturned = true;
        return value;
      };
    }
    case 'if': {
      const test = compiler.condition(syntax.test);
      const then = compileBlock(compiler, syntax.then);
      const otherwise = syntax.otherwise && compileBlock(compiler, syntax.otherwise);
      return () => (isTrue(test()) ? then() : otherwise ? otherwise() : null);
    }
    case 'for': {
      const evaluateMembers = compiler.compile(syntax.members);
      return scopes.inBlock(() => {
        const write = scopes.writer(scopes.define(syntax.name));
        const body = scopes.inOwnFrame(() => compileBlock(compiler, syntax.body));
        return () => {
          const members = sequenceOf(evaluateMembers());
          for (let at = 0; at < members.length; at++) {
            write(members.at(at)!);
            const value = body();
            if (scopes.frame.hasReturned) return value;
          }
          return null;
        };
      });
    }
    case 'invocation': {
      const [callee, ...args] = [syntax.callee, ...syntax.args].map((part) => compiler.stored(part));
      return () => {
        const closure = callee();
        if (!(closure instanceof Closure)) throw new Fault(`Only a closure can be called, not ${describe(closure)}.`);
        evaluation.countCall();
        return invoke(
          closure,
          args.map((arg) => arg()),
        );
      };
    }
  }
}

function compileDefinition(compiler: Compiler, { name, value }: Definition): Evaluator {
  const { scopes } = compiler;
  const early = value.type === 'closure' ? scopes.define(name) : undefined;
  const evaluate = compiler.stored(value);
  const write = scopes.writer(early ?? scopes.define(name));
  return () => write(evaluate());
}

function compileAssignment(compiler: Compiler, syntax: Assignment): Evaluator {
  const { evaluation } = compiler;
  const { target, operator, givesOld } = syntax;
  const evaluatePlace = compilePlace(compiler, target);
  const evaluate = compiler.stored(syntax.value);
  return () => {
    const { read, write } = evaluatePlace();
    if (!operator) return write(evaluate());
    const [old, value] = [read(), evaluate()];
    try {
      const written = write(evaluation.made(BINARY[operator](old, value)));
      return givesOld ? old : written;
    } catch (error) {
      // Each `+=` copies the list, which soon passes the limit.
      if (operator === '+' && Array.isArray(old) && !isList(value))
        throw evaluation.notes.located(error, syntax, { start: target.end, end: syntax.value.start, text: ' << ' });
      const mends = conversionsFor({ value: old, syntax: target }, { value, syntax: syntax.value });
      throw evaluation.notes.located(error, syntax, ...mends.filter(({ start }) => start > target.end));
    }
  };
}

interface Place {
  read(): Value;
  write(value: Value): Value;
}

function compilePlace(compiler: Compiler, target: Expression): () => Place {
  const { scopes, evaluation } = compiler;
  const slot = target.type === 'variable' ? scopes.find(target.name) : undefined;
  if (slot) {
    const [read, write] = [scopes.reader(slot), scopes.writer(slot)];
    return () => ({ read, write });
  }
  const last = target.type === 'chain' ? target.links.at(-1) : undefined;
  if (target.type !== 'chain' || !last) throw evaluation.notes.error('Only a variable of def can change.', target);
  const evaluateOwner = compiler.compile({ ...target, links: target.links.slice(0, -1) });
  const evaluateKey = last.type === 'subscript' ? compiler.compile(last.index) : (): Value => last.name;
  return () => {
    const [owner, key] = [evaluateOwner(), evaluateKey()];
    if (owner instanceof Dictionary) {
      const write = (value: Value): Value => (evaluation.made(owner), owner.put(key, value));
      return { read: () => owner.read(key), write };
    }
    if (owner instanceof Entry && key === 'value')
      return { read: () => owner.value, write: (value) => (owner.value = value) };
    if (Array.isArray(owner) && !isSet(owner) && typeof key === 'number') {
      if (key < -owner.length || key >= owner.length) throw outOfRange(key, owner.length);
      const index = key < 0 ? key + owner.length : key;
      return { read: () => owner[index], write: (value) => (owner[index] = value) };
    }
    throw new Fault(`A query can assign to a variable, a map's key or a list's index, but not in ${describe(owner)}.`);
  };
}
