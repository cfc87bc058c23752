// Chapter 4.
import { NONE } from '../../../tree/node';
import { notANumber } from '../../not-a-number';
import { type Atomic, textOf } from '../model/atomics';
import { cast } from '../model/casts';
import { orUndefined } from '../model/errors';
import { FunctionItem, MapItem, type Sequence } from '../model/items';
import { Decimal, negate, Real, round, toDouble, type Numeric } from '../model/numbers';
import type { DynamicContext } from '../model/dynamic-context';
import { ANYTHING } from '../model/sequence-types';
import { XS } from '../model/types';
import { define, type Definition } from './define';
import { decimalFormatNamed, formatDecimal } from './format-number';
import { formatInteger } from './numbering';

const MATH = ['exp', 'log', 'log10', 'sqrt', 'sin', 'cos', 'tan', 'asin', 'acos', 'atan'] as const;

function toWhole(
  name: string,
  ofDouble: (value: number) => number,
  ofDecimal: (value: Decimal) => Decimal,
): Definition {
  return define(name, ['xs:numeric?'], 'xs:numeric?', (number) => {
    if (number instanceof Real) return new Real(ofDouble(number.value), number.type);
    return number instanceof Decimal ? ofDecimal(number) : number;
  });
}

function rounding(name: string, mode: Parameters<typeof round>[2]): Definition {
  return define(name, ['xs:numeric?', 'xs:integer='], 'xs:numeric?', (number, places = 0n) =>
    number === undefined ? undefined : round(number, Number(places), mode),
  );
}

function ofDouble(name: string, code: (value: number) => number): Definition {
  return define(`math:${name}`, ['xs:double?'], 'xs:double?', (value) =>
    value === undefined ? undefined : code(value),
  );
}

function abs(number: Numeric): Numeric {
  if (number instanceof Real) return new Real(Math.abs(number.value), number.type);
  return typeof number === 'bigint' ? (number < 0 ? negate(number) : number) : number.abs();
}

/** IEEE 754 has these as 1, where JavaScript has NaN. */
function power(base: number, exponent: number): number {
  return base === 1 || (base === -1 && Math.abs(exponent) === Infinity) ? 1 : base ** exponent;
}

/** The state is 32 bits, stepped and mixed by multiplication. */
function generator(state: number): MapItem {
  const step = (from: number): number => (from + 0x9e3779b9) | 0;
  const numberOf = (from: number): number => {
    let mixed = Math.imul(from ^ (from >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  };
  const permute = (items: Sequence): Sequence => {
    const shuffled = [...items];
    for (let last = shuffled.length - 1, from = state; last > 0; last--) {
      const other = Math.floor(numberOf((from = step(from))) * (last + 1));
      [shuffled[last], shuffled[other]] = [shuffled[other], shuffled[last]];
    }
    return shuffled;
  };
  const returns = {
    item: { is: 'map', key: XS.string, value: { ...ANYTHING, least: 1, most: 1 } },
    least: 1,
    most: 1,
    written: 'map(*)',
  } as const;
  return MapItem.of([
    { key: 'number', value: [new Real(numberOf(state))] },
    { key: 'next', value: [new FunctionItem({ parameters: [], returns }, () => [generator(step(state))])] },
    { key: 'permute', value: [new FunctionItem({ parameters: [ANYTHING], returns: ANYTHING }, permute)] },
  ]);
}

function toNumber(value: Atomic | undefined, run: DynamicContext): Atomic | number {
  if (value === undefined) return NaN;
  const number = orUndefined(() => cast(value, XS.double));
  if (number === undefined && !run.causeOfNaN) {
    const { main, lastAtomized: node } = run.forest;
    const isItsNode = run.forest.documentOf(node) === main && run.forest.stringOf(node) === textOf(value);
    run.causeOfNaN = notANumber(main.tree, textOf(value), isItsNode ? node : NONE);
  }
  return number ?? NaN;
}

export const NUMBERS = [
  define('number', ['xs:anyAtomicType?=.'], 'xs:double', toNumber),
  define('abs', ['xs:numeric?'], 'xs:numeric?', (number) => (number === undefined ? undefined : abs(number))),
  toWhole('ceiling', Math.ceil, (value) => value.ceil()),
  toWhole('floor', Math.floor, (value) => value.floor()),
  rounding('round', Decimal.ROUND_HALF_CEIL),
  rounding('round-half-to-even', Decimal.ROUND_HALF_EVEN),
  define('format-integer', ['xs:integer?', 'xs:string', 'xs:string?='], 'xs:string', (number, picture) =>
    number === undefined ? '' : formatInteger(number, picture),
  ),
  define(
    'format-number',
    ['xs:numeric?', 'xs:string', 'xs:string?='],
    'xs:string',
    (number = new Real(NaN), picture, name, run) => formatDecimal(number, picture, decimalFormatNamed(name, run)),
  ),
  define('random-number-generator', ['xs:anyAtomicType?='], 'map(xs:string, item())', (seed, run) =>
    generator(
      [...textOf(seed ?? run.now)].reduce((hash, character) => Math.imul(hash, 31) + character.codePointAt(0)!, 1),
    ),
  ),

  define('math:pi', [], 'xs:double', () => Math.PI),
  ...MATH.map((name) => ofDouble(name, Math[name])),
  // The power operator misses some whole powers of ten by a bit.
  ofDouble('exp10', (value) => (Number.isSafeInteger(value) ? Number(`1e${value}`) : 10 ** value)),
  define('math:pow', ['xs:double?', 'xs:numeric'], 'xs:double?', (base, exponent) =>
    base === undefined ? undefined : power(base, toDouble(exponent)),
  ),
  define('math:atan2', ['xs:double', 'xs:double'], 'xs:double', (y, x) => Math.atan2(y, x)),
];
