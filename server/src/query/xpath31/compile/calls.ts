// Function calls and function items. A tail call is not made but returned, and the function's caller then makes it.
import { counted, formatCount } from '../../../shared/text';
import { asFunction, type Converter, converterTo } from '../model/coercion';
import type { DynamicContext } from '../model/dynamic-context';
import { fail } from '../model/errors';
import { describe, FunctionItem, type Sequence } from '../model/items';
import { ANYTHING } from '../model/sequence-types';
import type { Syntax } from '../syntax/ast';
import type { Compiler, Evaluator } from './compiled';

/** A function that the query defines. `prepare` converts the arguments, and gives the call without making it. */
class UserFunction extends FunctionItem {
  constructor(
    readonly prepare: (args: Sequence[]) => PendingCall,
    ...rest: ConstructorParameters<typeof FunctionItem>
  ) {
    super(...rest);
  }
}

/** As a tail call, it passes for a sequence on its way out of the function. */
class PendingCall {
  constructor(
    readonly body: Evaluator,
    readonly slots: Sequence[],
    readonly toResult: Converter | undefined,
  ) {}
}

export function compileCall(compiler: Compiler, call: Syntax<'call'>): Evaluator {
  const { run } = compiler;
  const { definition, args } = call;
  if (!args.every((arg) => arg !== undefined)) {
    const operand = { ...call, type: 'reference', arity: args.length } as const;
    return compileDynamicCall(compiler, { ...call, type: 'dynamicCall', operand });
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

export function compileFunction(compiler: Compiler, syntax: Syntax<'function'>, maxDepth = Infinity): Evaluator {
  const { run } = compiler;
  const { parameters, returns, body, name } = syntax;
  const signature = { parameters: parameters.map(({ type }) => type ?? ANYTHING), returns: returns ?? ANYTHING };
  const label = name ? `${name}()` : 'the function';
  const toParameters = parameters.map(
    ({ type }, at) => type && converterTo(type, run.forest, `argument ${at + 1} of ${label}`),
  );
  const toResult = returns && converterTo(returns, run.forest, `the result of ${label}`);
  const [evaluate] = compiler.withFocus(() => compiler.repeated(parameters[0], () => compiler.sequence(body)));
  for (const { slot } of parameters) compiler.reads.slots.delete(slot);
  return () => {
    const captured = run.slots.slice();
    const prepare = (args: Sequence[]): PendingCall => {
      const slots = captured.slice();
      for (let n = 0; n < args.length; n++) slots[parameters[n].slot] = toParameters[n]?.(args[n]) ?? args[n];
      return new PendingCall(evaluate, slots, toResult);
    };
    return [new UserFunction(prepare, signature, (...args) => makeCalls(run, prepare(args), maxDepth), name)];
  };
}

/** Makes a call, and then each tail call that comes back. */
function makeCalls(run: DynamicContext, first: PendingCall, maxDepth: number): Sequence {
  if (++run.callDepth > maxDepth) {
    const limit = formatCount(maxDepth);
    fail('XPDY0130', `Calls are nested deeper than the limit of ${limit}. A recursion may lack its end.`);
  }
  const callers = run.slots;
  let result: Sequence | PendingCall = first;
  // The last function's comes first. Converting to a type twice does no more than once.
  const conversions: Converter[] = [];
  while (result instanceof PendingCall) {
    const { body, slots, toResult }: PendingCall = result;
    if (toResult && !conversions.includes(toResult)) conversions.unshift(toResult);
    run.slots = slots;
    result = body(undefined, 0, 0);
    run.spend(1);
  }
  run.slots = callers;
  run.callDepth--;
  for (const convert of conversions) result = convert(result);
  return result;
}

function noteFocus({ reads }: Compiler, definition: Syntax<'call'>['definition'], arity: number): boolean {
  const read = definition.focusRead(arity);
  if (read === 'item' || read === 'all') reads.item = true;
  if (read === 'position' || read === 'all') reads.position = definition.label === 'last' ? 'size' : true;
  return read !== undefined;
}

/** Calls a function item, or makes another of it if an argument is left open. */
export function compileDynamicCall(compiler: Compiler, { operand, args, isTail }: Syntax<'dynamicCall'>): Evaluator {
  const callee = compiler.sequence(operand);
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
    if (isTail && target instanceof UserFunction) return target.prepare(given as Sequence[]) as unknown as Sequence;
    return target.call(...(given as Sequence[]));
  };
}

function partial({ signature, call }: FunctionItem, given: (Sequence | undefined)[]): FunctionItem {
  const parameters = signature.parameters.filter((_, at) => !given[at]);
  const callWith = (...rest: Sequence[]): Sequence => call(...given.map((value) => value ?? rest.shift()!));
  return new FunctionItem({ ...signature, parameters }, callWith);
}
