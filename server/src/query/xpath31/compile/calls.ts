// Function calls and function items.
import { counted } from '../../../shared/counts';
import { asFunction, typedFunction } from '../model/coercion';
import { fail } from '../model/errors';
import { describe, FunctionItem, type Sequence } from '../model/items';
import { ANYTHING, type Signature } from '../model/sequence-types';
import type { Argument, Syntax } from '../syntax/ast';
import type { Compiler, Evaluator } from './compiled';

type Invoke = (target: FunctionItem, args: Sequence[]) => Sequence;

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

/** `invoke` takes the place of the call itself. */
export function compileDynamicCall(
  compiler: Compiler,
  { operand, args }: Syntax<'dynamicCall'>,
  invoke?: Invoke,
): Evaluator {
  return applied(compiler, compiler.sequence(operand), args, invoke);
}

export function compileInlineFunction(compiler: Compiler, syntax: Syntax<'function'>): Evaluator {
  const { parameters, returns } = syntax;
  const [closure, signature] = [compileClosure(compiler, syntax), signatureOfSyntax(syntax)];
  const isTyped = returns !== undefined || parameters.some(({ type }) => type);
  const { forest } = compiler.run;
  return () => [
    new FunctionItem(signature, isTyped ? typedFunction(signature, closure(), forest, 'the function') : closure()),
  ];
}

export function signatureOfSyntax({ parameters, returns }: Syntax<'function'>): Signature {
  return { parameters: parameters.map(({ type }) => type ?? ANYTHING), returns: returns ?? ANYTHING };
}

/** Gives what captures the variables' present values. The closure checks no types. */
export function compileClosure(
  compiler: Compiler,
  { parameters, body }: Syntax<'function'>,
): () => FunctionItem['call'] {
  const { run } = compiler;
  const [evaluate] = compiler.withFocus(() => compiler.repeated(parameters[0], () => compiler.sequence(body)));
  for (const { slot } of parameters) compiler.reads.slots.delete(slot);
  return () => {
    const captured = run.slots.slice();
    return (...args) => {
      const callers = run.slots;
      run.slots = captured.slice();
      for (let n = 0; n < args.length; n++) run.slots[parameters[n].slot] = args[n];
      const result = evaluate(undefined, 0, 0);
      run.slots = callers;
      run.spend(1);
      return result;
    };
  };
}

function noteFocus({ reads }: Compiler, definition: Syntax<'call'>['definition'], arity: number): boolean {
  const read = definition.focusRead(arity);
  if (read === 'item' || read === 'all') reads.item = true;
  if (read === 'position' || read === 'all') reads.position = definition.label === 'last' ? 'size' : true;
  return read !== undefined;
}

/** Calls a function item, or makes another of it if an argument is left open. */
function applied(compiler: Compiler, callee: Evaluator, args: Argument[], invoke?: Invoke): Evaluator {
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
    if (isPartial) return [partial(target, given)];
    return invoke ? invoke(target, given as Sequence[]) : target.call(...(given as Sequence[]));
  };
}

function partial({ signature, call }: FunctionItem, given: (Sequence | undefined)[]): FunctionItem {
  const parameters = signature.parameters.filter((_, at) => !given[at]);
  return new FunctionItem({ ...signature, parameters }, (...rest) =>
    call(...given.map((value) => value ?? rest.shift()!)),
  );
}
