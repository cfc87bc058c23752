// Function calls and function items.
import { counted } from '../../../shared/counts';
import { asFunction, typedFunction } from '../model/coercion';
import { fail } from '../model/errors';
import { describe, FunctionItem, type Sequence } from '../model/items';
import { ANYTHING } from '../model/sequence-types';
import type { Argument, Syntax } from '../syntax/ast';
import type { Compiler, Evaluator } from './compiled';

export function compileCall(compiler: Compiler, call: Syntax<'call'>): Evaluator {
  const { run } = compiler;
  const { definition, args } = call;
  if (!args.every((arg) => arg !== undefined)) {
    return applied(compiler, compileReference(compiler, { ...call, type: 'reference', arity: args.length }), args);
  }
  const values = args.map((arg) => compiler.sequence(arg));
  const invoke = definition.bind(args.length, run);
  const readsFocus = noteFocus(compiler, definition, args.length);
  return (item, position, size) => {
    const given = new Array<Sequence>(values.length);
    for (let n = 0; n < values.length; n++) given[n] = values[n](item, position, size);
    if (readsFocus) run.focus = { item, position, size };
    return invoke(given);
  };
}

export function compileReference(compiler: Compiler, { definition, arity }: Syntax<'reference'>): Evaluator {
  noteFocus(compiler, definition, arity);
  return (item, position, size) => [definition.asItem(arity, compiler.run, { item, position, size })];
}

export function compileDynamicCall(compiler: Compiler, { operand, args }: Syntax<'dynamicCall'>): Evaluator {
  return applied(compiler, compiler.sequence(operand), args);
}

export function compileInlineFunction(
  compiler: Compiler,
  { parameters, returns, body }: Syntax<'function'>,
): Evaluator {
  const { run } = compiler;
  const [evaluate] = compiler.withFocus(() => compiler.repeated(parameters[0], () => compiler.sequence(body)));
  for (const { slot } of parameters) compiler.reads.slots.delete(slot);
  const signature = { parameters: parameters.map(({ type }) => type ?? ANYTHING), returns: returns ?? ANYTHING };
  const isTyped = returns !== undefined || parameters.some(({ type }) => type);
  return () => {
    const captured = run.slots.slice();
    const call = (...args: Sequence[]): Sequence => {
      const callers = run.slots;
      run.slots = captured.slice();
      for (let n = 0; n < args.length; n++) run.slots[parameters[n].slot] = args[n];
      const result = evaluate(undefined, 0, 0);
      run.slots = callers;
      run.spend(1);
      return result;
    };
    return [new FunctionItem(signature, isTyped ? typedFunction(signature, call, run.forest, 'the function') : call)];
  };
}

function noteFocus({ reads }: Compiler, definition: Syntax<'call'>['definition'], arity: number): boolean {
  const read = definition.focusRead(arity);
  reads.item ||= read === 'item' || read === 'all';
  reads.position ||= read === 'position' || read === 'all';
  return read !== undefined;
}

/** Calls a function item, or makes another of it if an argument is left open. */
function applied(compiler: Compiler, callee: Evaluator, args: Argument[]): Evaluator {
  const values = args.map((arg) => arg && compiler.sequence(arg));
  const isPartial = args.includes(undefined);
  return (item, position, size) => {
    const found = callee(item, position, size);
    if (found.length !== 1) fail('XPTY0004', `Expected one function to call, not ${describe(found)}.`);
    const target = asFunction(found[0], compiler.run.forest);
    if (target.arity !== args.length) {
      fail('XPTY0004', `The function takes ${counted(target.arity, 'argument')}, not ${args.length}.`);
    }
    const given = values.map((value) => value?.(item, position, size));
    return isPartial ? [partial(target, given)] : target.call(...(given as Sequence[]));
  };
}

function partial({ signature, call }: FunctionItem, given: (Sequence | undefined)[]): FunctionItem {
  const parameters = signature.parameters.filter((_, at) => !given[at]);
  return new FunctionItem({ ...signature, parameters }, (...rest) =>
    call(...given.map((value) => value ?? rest.shift()!)),
  );
}
