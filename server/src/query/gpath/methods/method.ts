import { isNumeric, type Numeric } from '../values/numbers';
import { Closure, Dictionary, type Value } from '../values/value';

interface Types {
  any: Value;
  boolean: boolean;
  int: number;
  number: Numeric;
  string: string;
  map: Dictionary;
  closure: Closure;
}

const TESTS: Record<keyof Types, (value: Value) => boolean> = {
  any: () => true,
  boolean: (value) => typeof value === 'boolean',
  int: (value) => typeof value === 'number',
  number: isNumeric,
  string: (value) => typeof value === 'string',
  map: (value) => value instanceof Dictionary,
  closure: (value) => value instanceof Closure,
};

/** A question mark makes it optional. */
type Parameter = keyof Types | `${keyof Types}?`;
type Argument<P> = P extends `${infer T extends keyof Types}?` ? Types[T] | undefined : Types[P & keyof Types];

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
  const tests = parameters.map((parameter) => TESTS[parameter.replace('?', '') as keyof Types]);
  const call = run as unknown as (receiver: Receiver, ...args: Value[]) => Value;
  return {
    parameters,
    accepts: (args) =>
      args.length >= required && args.length <= tests.length && args.every((arg, at) => tests[at](arg)),
    run: (receiver, args) => (args.length === 0 ? call(receiver) : call(receiver, ...args)),
  };
}
