// The operators other than comparisons and paths, and the constructors of maps and arrays.
import { formatCount } from '../../../shared/text';
import { asOperand, calculate } from '../model/arithmetic';
import { type Atomic, isUntyped, plain, textOf, typeOf } from '../model/atomics';
import { cast, castTo } from '../model/casts';
import { converterTo, hasType } from '../model/coercion';
import { mapKeyOf } from '../model/comparison';
import { excerpt, fail, LIMITS_31, orUndefined } from '../model/errors';
import { inDocumentOrder } from '../model/forest';
import { ArrayItem, describe, EMPTY, isNode, MapItem, type NodeItem, type Sequence, type Table } from '../model/items';
import { isNumeric, negate } from '../model/numbers';
import { exactlyOne } from '../model/sequence-types';
import { XS } from '../model/types';
import type { Syntax } from '../syntax/ast';
import { type Compiler, type Evaluator, optionalAtom } from './compiled';

export function compileArithmetic(compiler: Compiler, { operands, operators }: Syntax<'arithmetic'>): Evaluator {
  const [first, ...rest] = operands.map((operand) => optionalAtom(compiler, operand));
  return (item, position, size) => {
    let result = first(item, position, size);
    for (let n = 0; n < rest.length && result !== undefined; n++) {
      const operand = rest[n](item, position, size);
      result = operand === undefined ? undefined : calculate(result, operators[n], operand);
    }
    return result === undefined ? EMPTY : [result];
  };
}

export function compileSign(compiler: Compiler, { operand, negates }: Syntax<'sign'>): Evaluator {
  const evaluate = optionalAtom(compiler, operand);
  return (item, position, size) => {
    const value = evaluate(item, position, size);
    if (value === undefined) return EMPTY;
    const number = asOperand(value);
    if (!isNumeric(number)) return fail('XPTY0004', `Only a number has a sign, not an ${typeOf(value)}.`);
    return [negates ? negate(number) : number];
  };
}

export function compileConcatenation(compiler: Compiler, { operands }: Syntax<'concatenation'>): Evaluator {
  const parts = operands.map((operand) => optionalAtom(compiler, operand));
  return (item, position, size) => {
    const joined = parts.reduce((text, part) => text + textOf(part(item, position, size) ?? ''), '');
    compiler.run.spendOnText(joined);
    return [joined];
  };
}

export function compileRange(compiler: Compiler, { operands }: Syntax<'range'>): Evaluator {
  const { run } = compiler;
  const toBound = converterTo({ ...exactlyOne(XS.integer), least: 0 }, run.forest, 'the bound of a range');
  const bounds = operands.map((operand) => compiler.sequence(operand));
  return (item, position, size) => {
    const given = bounds.flatMap((bound) => toBound(bound(item, position, size))) as Atomic[];
    if (given.length < 2) return EMPTY;
    const [first, last] = given.map(plain) as bigint[];
    if (last - first >= LIMITS_31.range) {
      fail('XPDY0130', `The range is longer than the limit of ${formatCount(LIMITS_31.range)} numbers.`);
    }
    const numbers: bigint[] = [];
    for (let number = first; number <= last; number++) numbers.push(number);
    run.spend(numbers.length);
    return numbers;
  };
}

export function compileSetOperation(compiler: Compiler, { operands, operators }: Syntax<'set'>): Evaluator {
  const sets = operands.map((operand) => compiler.sequence(operand));
  const nodesIn = (sequence: Sequence): readonly NodeItem[] => {
    if (sequence.every(isNode)) return sequence;
    const other = sequence.filter((item) => !isNode(item)).slice(0, 1);
    return fail('XPTY0004', `${operators[0]} takes nodes, not ${describe(other)}.`);
  };
  // In `//a[. except $seen]`, every round has the same right side.
  const lastOthers: { operand: Sequence; others: Set<NodeItem> }[] = [];
  return (item, position, size) => {
    const [given, ...rest] = sets.map((set) => set(item, position, size));
    const first = nodesIn(given);
    if (operators[0] === '|' || operators[0] === 'union') return inDocumentOrder(first.concat(...rest.map(nodesIn)));
    return rest.reduce<readonly NodeItem[]>((nodes, operand, n) => {
      if (lastOthers[n]?.operand !== operand) lastOthers[n] = { operand, others: new Set(nodesIn(operand)) };
      const { others } = lastOthers[n];
      return nodes.filter((node) => others.has(node) === (operators[n] === 'intersect'));
    }, inDocumentOrder(first));
  };
}

export function compileTypeTest(compiler: Compiler, { type, operand, of }: Syntax<'instance' | 'treat'>): Evaluator {
  const evaluate = compiler.sequence(operand);
  if (of.item.is === 'node') compiler.checkPrefix(of.item);
  return (item, position, size) => {
    const value = evaluate(item, position, size);
    const holds = hasType(value, of, compiler.run.forest);
    if (type === 'instance') return [holds];
    return holds ? value : fail('XPDY0050', `Expected ${of.written}, not ${describe(value)}.`);
  };
}

export function compileCast(compiler: Compiler, syntax: Syntax<'cast'>): Evaluator {
  const { operand, target, allowsEmpty, onlyTests } = syntax;
  const atoms = compiler.atoms(operand);
  const convert = (values: readonly Atomic[]): Sequence => {
    if (values.length === 1) return castTo(values[0], target, compiler.run.resolve);
    if (values.length === 0 && allowsEmpty) return EMPTY;
    return fail('XPTY0004', `A cast takes one value, not ${describe(values)}.`);
  };
  return (item, position, size) => {
    const values = atoms(item, position, size);
    return onlyTests ? [orUndefined(() => convert(values)) !== undefined] : convert(values);
  };
}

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
