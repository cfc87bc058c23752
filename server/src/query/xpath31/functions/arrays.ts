// Section 17.3.
import { fail } from '../model/errors';
import { ArrayItem, flatten, type Sequence } from '../model/items';
import { checkLength } from '../model/limits';
import type { DynamicContext } from '../model/dynamic-context';
import { define } from './define';
import { holdsFor, sorted } from './higher-order';

function arrayOf(members: Sequence[], run: DynamicContext): ArrayItem {
  checkLength(members.length);
  run.spend(members.length);
  return new ArrayItem(members);
}

export const ARRAYS = [
  define('array:size', ['array(*)'], 'xs:integer', ({ members }) => members.length),
  define('array:get', ['array(*)', 'xs:integer'], 'item()*', (array, position) => array.get(position)),
  define('array:head', ['array(*)'], 'item()*', (array) => array.get(1n)),
  define('array:tail', ['array(*)'], 'array(*)', (array, run) =>
    arrayOf(array.members.slice(array.indexOf(1n) + 1), run),
  ),
  define('array:put', ['array(*)', 'xs:integer', 'item()*'], 'array(*)', (array, position, member, run) =>
    arrayOf(array.members.with(array.indexOf(position), member), run),
  ),
  define('array:append', ['array(*)', 'item()*'], 'array(*)', ({ members }, member, run) =>
    arrayOf(members.concat([member]), run),
  ),
  define('array:insert-before', ['array(*)', 'xs:integer', 'item()*'], 'array(*)', (array, position, member, run) =>
    arrayOf(array.members.toSpliced(array.indexOf(position, 1), 0, member), run),
  ),
  define('array:subarray', ['array(*)', 'xs:integer', 'xs:integer='], 'array(*)', (array, start, length, run) => {
    const first = array.indexOf(start, 1);
    if (length !== undefined && length < 0) fail('FOAY0002', 'A length cannot be negative.');
    return arrayOf(
      array.members.slice(first, length === undefined ? undefined : array.indexOf(start + length, 1)),
      run,
    );
  }),
  define('array:remove', ['array(*)', 'xs:integer*'], 'array(*)', (array, positions, run) => {
    const removed = new Set(positions.map((position) => array.indexOf(position)));
    return arrayOf(
      array.members.filter((_, at) => !removed.has(at)),
      run,
    );
  }),
  define('array:reverse', ['array(*)'], 'array(*)', ({ members }, run) => arrayOf(members.toReversed(), run)),
  define('array:join', ['array(*)*'], 'array(*)', (arrays, run) => {
    checkLength(arrays.reduce((length, { members }) => length + members.length, 0));
    return arrayOf(
      arrays.flatMap(({ members }) => members),
      run,
    );
  }),
  define('array:flatten', ['item()*'], 'item()*', flatten),

  define('array:for-each', ['array(*)', 'function(item()*) as item()*'], 'array(*)', ({ members }, action, run) =>
    arrayOf(
      members.map((member) => action.call(member)),
      run,
    ),
  ),
  define('array:filter', ['array(*)', 'function(item()*) as xs:boolean'], 'array(*)', ({ members }, test, run) =>
    arrayOf(
      members.filter((member) => holdsFor(test, member)),
      run,
    ),
  ),
  define(
    'array:fold-left',
    ['array(*)', 'item()*', 'function(item()*, item()*) as item()*'],
    'item()*',
    ({ members }, zero, step) => members.reduce((total, member) => step.call(total, member), zero),
  ),
  define(
    'array:fold-right',
    ['array(*)', 'item()*', 'function(item()*, item()*) as item()*'],
    'item()*',
    ({ members }, zero, step) => members.reduceRight((total, member) => step.call(member, total), zero),
  ),
  define(
    'array:for-each-pair',
    ['array(*)', 'array(*)', 'function(item()*, item()*) as item()*'],
    'array(*)',
    (one, other, action, run) =>
      arrayOf(
        one.members.slice(0, other.members.length).map((member, at) => action.call(member, other.members[at])),
        run,
      ),
  ),
  define(
    'array:sort',
    ['array(*)', 'xs:string?=', 'function(item()*) as xs:anyAtomicType*='],
    'array(*)',
    ({ members }, collation, key, run) =>
      arrayOf(
        sorted(members, collation, (member) => key?.call(member) ?? member, run),
        run,
      ),
  ),
];
