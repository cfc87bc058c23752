// How a method is defined, and how it calls a closure.
import { counted } from '../../../shared/text';
import { GroovyError } from '../errors';
import { type Conversion, CONVERSIONS, isNumeric } from '../values/numbers';
import { Closure, describe, Dictionary, Entry, isList, membersOf, type Value } from '../values/value';

/** The types of parameters. */
const TESTS = {
  any: (): boolean => true,
  boolean: (value: Value): value is boolean => typeof value === 'boolean',
  int: (value: Value): value is number => typeof value === 'number',
  number: isNumeric,
  string: (value: Value): value is string => typeof value === 'string',
  map: (value: Value): value is Dictionary => value instanceof Dictionary,
  closure: (value: Value): value is Closure => value instanceof Closure,
};

type Type = keyof typeof TESTS;
type Passing<T extends Type> = (typeof TESTS)[T] extends ((value: Value) => value is infer V extends Value) ? V : Value;
/** A question mark makes it optional. */
type Parameter = Type | `${Type}?`;
type Argument<P> = P extends `${infer T extends Type}?` ? Passing<T> | undefined : Passing<P & Type>;

export interface Method<Receiver> {
  parameters: readonly Parameter[];
  accepts(args: Value[]): boolean;
  run(receiver: Receiver, args: Value[]): Value;
}

export type Methods<Receiver> = Record<string, Method<Receiver>>;

/** `run` is called only with arguments of the declared types. */
export function method<Receiver, const P extends readonly Parameter[]>(
  parameters: P,
  run: (receiver: Receiver, ...args: { [I in keyof P]: Argument<P[I]> }) => Value,
): Method<Receiver> {
  const required = parameters.filter((parameter) => !parameter.endsWith('?')).length;
  const tests = parameters.map((parameter) => TESTS[parameter.replace('?', '') as Type]);
  const call = run as unknown as (receiver: Receiver, ...args: Value[]) => Value;
  return {
    parameters,
    accepts: (args) =>
      args.length >= required && args.length <= tests.length && args.every((arg, at) => tests[at](arg)),
    run: (receiver, args) => (args.length === 0 ? call(receiver) : call(receiver, ...args)),
  };
}

/** A method for each type of number, such as `toInteger` and `toLong`. */
export function conversionMethods<T>(verb: 'to' | 'is', run: (receiver: T, convert: Conversion) => Value): Methods<T> {
  const methodFor = (convert: Conversion): Method<T> => method([], (receiver) => run(receiver, convert));
  return Object.fromEntries(Array.from(CONVERSIONS, ([type, convert]) => [verb + type, methodFor(convert)]));
}

export type Transform = (member: Value) => Value;

export function applying(closure: Closure | undefined): Transform {
  if (!closure) return (member) => member;
  return closure.arity === 1 ? closure.call : (member) => invoke(closure, spread(member, closure.arity));
}

/** A map's entry fills two parameters, if there are two for it. */
export function spread(member: Value, parameters: number): Value[] {
  return member instanceof Entry && parameters === 2 ? [member.key, member.value] : [member];
}

/** As in Groovy, one list may stand for all the arguments, and a lone parameter may go without. */
export function invoke({ arity, call }: Closure, given: Value[]): Value {
  const args = given.length === 1 && arity > 1 && isList(given[0]) ? membersOf(given[0]) : given;
  if (args.length === arity || (arity === 1 && args.length === 0)) return call(args[0] ?? null, ...args.slice(1));
  const what = given.length === 1 ? describe(given[0]) : given.length;
  throw new GroovyError(`The closure has ${counted(arity, 'parameter')}, but it is given ${what}.`);
}
