// Section 17.1.
import { getOrInsert } from '../../../tree/get-or-insert';
import { textOf, type Atomic } from '../model/atomics';
import { excerpt, fail } from '../model/errors';
import { ArrayItem, MapItem, type Item, type Sequence } from '../model/items';
import { mapKeyOf, type Key } from '../model/keys';
import type { DynamicContext } from '../model/dynamic-context';
import { define } from './define';
import { Options } from './options';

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

export const MAPS = [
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
];
