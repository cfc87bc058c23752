// Sections 17.1 and 17.3.
import { getOrInsert } from '../../../tree/collections';
import { textOf, type Atomic } from '../model/atomics';
import { type Key, mapKeyOf } from '../model/comparison';
import type { DynamicContext } from '../model/dynamic-context';
import { checkLength, excerpt, fail } from '../model/errors';
import { ArrayItem, flatten, MapItem, type Item, type Sequence } from '../model/items';
import { define, Options } from './define';
import { sorted } from './sequences';

const BINARY_FUNCTION = 'function(item()*, item()*) as item()*';
const SORT_KEY = 'function(item()*) as xs:anyAtomicType*=';

function merge(maps: readonly MapItem[], options: MapItem | undefined, run: DynamicContext): MapItem {
  const duplicates = new Options(options, run).duplicates('use-first', 'use-last', 'use-any', 'combine', 'reject');
  // Adding to a large first map copies nothing, so a fold that merges takes linear time. But that map then keeps a
  // record of each addition, which is too costly for many small maps.
  const addsToFirst = maps.length > 0 && maps[0].size >= maps.length;
  let merged = addsToFirst ? maps[0] : MapItem.of([]);
  /** The values that this merge has made, and so may still add to. */
  const combined = new Map<Key, Item[]>();
  for (const { entries } of addsToFirst ? maps.slice(1) : maps) {
    for (const entry of entries) {
      const { key, value } = entry;
      const earlier = merged.entry(key);
      if (!earlier || duplicates === 'use-last') merged = merged.put(entry);
      else if (duplicates === 'reject') fail('FOJS0003', `Two of the maps have the key ${excerpt(textOf(key))}.`);
      else if (duplicates === 'combine') {
        const values = getOrInsert(combined, mapKeyOf(key), () => [...earlier.value]);
        run.append(values, value);
        merged = merged.put({ key: earlier.key, value: values });
      }
    }
    run.spend(entries.length);
  }
  return merged;
}

function find(items: Sequence, key: Atomic): Sequence[] {
  return items.flatMap((item) => {
    if (item instanceof ArrayItem) return item.members.flatMap((member) => find(member, key));
    if (!(item instanceof MapItem)) return [];
    const own = item.get(key);
    return [...(own ? [own] : []), ...item.entries.flatMap(({ value }) => find(value, key))];
  });
}

export const MAPS_AND_ARRAYS = [
  define('map:merge', ['map(*)*', 'map(*)='], 'map(*)', merge),
  define('map:size', ['map(*)'], 'xs:integer', ({ size }) => size),
  define('map:keys', ['map(*)'], 'xs:anyAtomicType*', ({ entries }) => entries.map(({ key }) => key)),
  define('map:contains', ['map(*)', 'xs:anyAtomicType'], 'xs:boolean', (map, key) => map.get(key) !== undefined),
  define('map:get', ['map(*)', 'xs:anyAtomicType'], 'item()*', (map, key) => map.get(key)),
  define('map:find', ['item()*', 'xs:anyAtomicType'], 'array(*)', find),
  define('map:put', ['map(*)', 'xs:anyAtomicType', 'item()*'], 'map(*)', (map, key, value) => map.put({ key, value })),
  define('map:entry', ['xs:anyAtomicType', 'item()*'], 'map(*)', (key, value) => MapItem.of([{ key, value }])),
  define('map:remove', ['map(*)', 'xs:anyAtomicType*'], 'map(*)', ({ entries }, keys, run) => {
    const removed = new Set(keys.map(mapKeyOf));
    run.spend(entries.length);
    return MapItem.of(entries.filter(({ key }) => !removed.has(mapKeyOf(key))));
  }),
  define('map:for-each', ['map(*)', 'function(xs:anyAtomicType, item()*) as item()*'], 'item()*', (map, action, run) =>
    run.gather(map.entries, ({ key, value }) => action.call([key], value)),
  ),

  define('array:size', ['array(*)'], 'xs:integer', ({ members }) => members.length),
  define('array:get', ['array(*)', 'xs:integer'], 'item()*', (array, position) => array.get(position)),
  define('array:head', ['array(*)'], 'item()*', (array) => array.get(1n)),
  define('array:tail', ['array(*)'], 'array(*)', (array) => array.members.slice(array.indexOf(1n) + 1)),
  define('array:put', ['array(*)', 'xs:integer', 'item()*'], 'array(*)', (array, position, member) =>
    array.members.with(array.indexOf(position), member),
  ),
  define('array:append', ['array(*)', 'item()*'], 'array(*)', ({ members }, member) => members.concat([member])),
  define('array:insert-before', ['array(*)', 'xs:integer', 'item()*'], 'array(*)', (array, position, member) =>
    array.members.toSpliced(array.indexOf(position, 1), 0, member),
  ),
  define('array:subarray', ['array(*)', 'xs:integer', 'xs:integer='], 'array(*)', (array, start, length) => {
    const first = array.indexOf(start, 1);
    if (length !== undefined && length < 0) fail('FOAY0002', 'A length cannot be negative.');
    return array.members.slice(first, length === undefined ? undefined : array.indexOf(start + length, 1));
  }),
  define('array:remove', ['array(*)', 'xs:integer*'], 'array(*)', (array, positions) => {
    const removed = new Set(positions.map((position) => array.indexOf(position)));
    return array.members.filter((_, at) => !removed.has(at));
  }),
  define('array:reverse', ['array(*)'], 'array(*)', ({ members }) => members.toReversed()),
  define('array:join', ['array(*)*'], 'array(*)', (arrays) => {
    checkLength(arrays.reduce((length, { members }) => length + members.length, 0));
    return arrays.flatMap(({ members }) => members);
  }),
  define('array:flatten', ['item()*'], 'item()*', flatten),

  define('array:for-each', ['array(*)', 'function(item()*) as item()*'], 'array(*)', ({ members }, action) =>
    members.map((member) => action.call(member)),
  ),
  define('array:filter', ['array(*)', 'function(item()*) as xs:boolean'], 'array(*)', ({ members }, test) =>
    members.filter((member) => test.call(member)[0]),
  ),
  define('array:fold-left', ['array(*)', 'item()*', BINARY_FUNCTION], 'item()*', ({ members }, zero, step) =>
    members.reduce((total, member) => step.call(total, member), zero),
  ),
  define('array:fold-right', ['array(*)', 'item()*', BINARY_FUNCTION], 'item()*', ({ members }, zero, step) =>
    members.reduceRight((total, member) => step.call(member, total), zero),
  ),
  define('array:for-each-pair', ['array(*)', 'array(*)', BINARY_FUNCTION], 'array(*)', (one, other, action) =>
    one.members.slice(0, other.members.length).map((member, at) => action.call(member, other.members[at])),
  ),
  define('array:sort', ['array(*)', 'xs:string?=', SORT_KEY], 'array(*)', ({ members }, collation, key, run) =>
    sorted(members, (member) => key?.call(member) ?? member, run, collation),
  ),
];
