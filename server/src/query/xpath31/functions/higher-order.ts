// Chapter 16.
import { counted } from '../../../shared/text';
import { asFunction } from '../model/coercion';
import { compareForSorting } from '../model/comparison';
import type { DynamicContext } from '../model/dynamic-context';
import { fail } from '../model/errors';
import type { Sequence } from '../model/items';
import { define } from './define';

const BINARY_FUNCTION = 'function(item(), item()) as item()*';
const SORT_KEY = 'function(item()) as xs:anyAtomicType*=';

/** Stable. Keys compare item by item, and the shorter comes first. */
export function sorted<T>(
  inputs: readonly T[],
  uri: string | undefined,
  keyOf: (input: T) => Sequence,
  run: DynamicContext,
): T[] {
  const collation = run.collationFor(uri);
  const keyed = inputs.map((input) => ({ input, key: run.forest.atomize(keyOf(input)) }));
  keyed.sort(({ key: a }, { key: b }) => {
    for (let at = 0; at < a.length && at < b.length; at++) {
      const order = compareForSorting(a[at], b[at], collation);
      if (order !== 0) return order;
    }
    return a.length - b.length;
  });
  return keyed.map(({ input }) => input);
}

export const HIGHER_ORDER = [
  define('for-each', ['item()*', 'function(item()) as item()*'], 'item()*', (items, action, run) =>
    run.gather(items, (item) => action.call([item])),
  ),
  define('filter', ['item()*', 'function(item()) as xs:boolean'], 'item()*', (items, test) =>
    items.filter((item) => test.call([item])[0]),
  ),
  define('fold-left', ['item()*', 'item()*', 'function(item()*, item()) as item()*'], 'item()*', (items, zero, step) =>
    items.reduce<Sequence>((total, item) => step.call(total, [item]), zero),
  ),
  define('fold-right', ['item()*', 'item()*', 'function(item(), item()*) as item()*'], 'item()*', (items, zero, step) =>
    items.reduceRight<Sequence>((total, item) => step.call([item], total), zero),
  ),
  define('for-each-pair', ['item()*', 'item()*', BINARY_FUNCTION], 'item()*', (these, those, action, run) =>
    run.gather(these.slice(0, those.length), (item, at) => action.call([item], [those[at]])),
  ),
  define('sort', ['item()*', 'xs:string?=', SORT_KEY], 'item()*', (items, collation, key, run) =>
    sorted(items, collation, (item) => key?.call([item]) ?? [item], run),
  ),
  define('apply', ['function(*)', 'array(*)'], 'item()*', (given, { members }, { forest }) => {
    const { arity, call } = asFunction(given, forest);
    if (arity !== members.length)
      fail('FOAP0001', `The function takes ${counted(arity, 'argument')}, not ${members.length}.`);
    return call(...members);
  }),

  define(
    'function-lookup',
    ['xs:QName', 'xs:integer'],
    'function(*)?',
    (name, arity, run) => run.lookUp(name, Number(arity), run),
    { reads: 'all' },
  ),
  define('function-name', ['function(*)'], 'xs:QName?', (given, { forest }) => asFunction(given, forest).name),
  define('function-arity', ['function(*)'], 'xs:integer', (given, { forest }) => asFunction(given, forest).arity),
];
