// Section 17.3.
import { fail } from '../model/errors';
import { flatten } from '../model/items';
import { checkLength } from '../model/limits';
import { define } from './define';
import { holdsFor, sorted } from './higher-order';

const BINARY_FUNCTION = 'function(item()*, item()*) as item()*';
const SORT_KEY = 'function(item()*) as xs:anyAtomicType*=';

export const ARRAYS = [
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
    members.filter((member) => holdsFor(test, member)),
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
    sorted(members, collation, (member) => key?.call(member) ?? member, run),
  ),
];
