import { counted } from '../../../shared/counts';
import { GroovyError } from '../errors';
import { type Closure, isList, membersOf, type Value } from '../values/value';
import { method, type Methods } from './method';

/** As in Groovy, one list may stand for all the arguments, and a lone parameter may go without. */
export function invoke(closure: Closure, given: Value[]): Value {
  const { arity } = closure;
  const args = given.length === 1 && arity > 1 && isList(given[0]) ? membersOf(given[0]) : given;
  if (args.length === arity || (arity === 1 && args.length === 0))
    return closure.call(args[0] ?? null, ...args.slice(1));
  throw new GroovyError(
    `The closure has ${counted(arity, 'parameter', 'parameters')}, but it is given ${args.length}.`,
  );
}

export const CLOSURE_METHODS: Methods<Closure> = {
  call: method(['any?', 'any?', 'any?'], (closure, ...args) => invoke(closure, args as Value[])),
};
