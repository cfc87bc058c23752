import { isUntyped, plain, textOf, type Atomic } from '../model/atomics';
import { cast } from '../model/casts';
import { excerpt, fail } from '../model/errors';
import { ArrayItem, describe, EMPTY, MapItem, type Sequence, type Table } from '../model/items';
import { mapKeyOf } from '../model/keys';
import { XS } from '../model/types';
import type { Syntax } from '../syntax/ast';
import { optionalAtom, type Compiler, type Evaluator } from './compiled';

export function compileMap(compiler: Compiler, { operands }: Syntax<'map'>): Evaluator {
  const keys = operands.filter((_, at) => at % 2 === 0).map((key) => optionalAtom(compiler, key));
  const values = operands.filter((_, at) => at % 2 === 1).map((value) => compiler.sequence(value));
  return (item, position, size) => {
    const table: Table = new Map();
    for (let n = 0; n < keys.length; n++) {
      const key = keys[n](item, position, size) ?? fail('XPTY0004', 'A key must be one value, not nothing.');
      table.set(mapKeyOf(key), { key, value: values[n](item, position, size) });
      if (table.size === n) fail('XQDY0137', `The map has the key ${excerpt(textOf(key))} twice.`);
    }
    compiler.run.spend(keys.length + 4);
    return [new MapItem(table)];
  };
}

export function compileArray(compiler: Compiler, { operands, hasBraces }: Syntax<'array'>): Evaluator {
  const parts = operands.map((operand) => compiler.sequence(operand));
  return (item, position, size) => {
    const values = parts.map((part) => part(item, position, size));
    const members = hasBraces ? values[0].map((each) => [each]) : values;
    compiler.run.spend(members.length);
    return [new ArrayItem(members)];
  };
}

export function compileLookup(compiler: Compiler, { operand, key }: Syntax<'lookup'>): Evaluator {
  const { run } = compiler;
  const holders = compiler.sequence(operand);
  const keys = key && compiler.atoms(key);
  return (item, position, size) =>
    run.gather(holders(item, position, size), (holder) => {
      if (!(holder instanceof MapItem || holder instanceof ArrayItem))
        fail('XPTY0004', `? looks into a map or an array, not into ${describe([holder])}.`);
      if (keys) return run.gather(keys(item, position, size), (wanted) => lookUp(holder, wanted));
      const values = holder instanceof MapItem ? holder.entries.map(({ value }) => value) : holder.members;
      return run.gather(values, (value) => value);
    });
}

function lookUp(holder: MapItem | ArrayItem, key: Atomic): Sequence {
  if (holder instanceof MapItem) return holder.get(key) ?? EMPTY;
  const position = plain(isUntyped(key) ? cast(key, XS.integer) : key);
  if (typeof position === 'bigint') return holder.get(position);
  return fail('XPTY0004', `An array's position is an integer, not ${describe([key])}.`);
}
