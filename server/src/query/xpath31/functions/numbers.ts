// Chapter 4.
import { NONE } from '../../../tree/node';
import { notANumber } from '../../not-a-number';
import { type Atomic, textOf } from '../model/atomics';
import { cast } from '../model/casts';
import type { DynamicContext } from '../model/dynamic-context';
import { orUndefined } from '../model/errors';
import { FunctionItem, MapItem, type Sequence } from '../model/items';
import { Decimal, Real, round, toDouble } from '../model/numbers';
import { ANYTHING } from '../model/sequence-types';
import { XS } from '../model/types';
import { define, defineLifted, sequenceTypeOf, type Definition } from './define';
import { formatDecimal, formatInteger } from './format-number';

const MATH = ['exp', 'log', 'log10', 'sqrt', 'sin', 'cos', 'tan', 'asin', 'acos', 'atan'] as const;
const GENERATOR_TYPE = 'map(xs:string, item())';

function unary(name: string, method: 'abs' | 'ceil' | 'floor'): Definition {
  return defineLifted(name, ['xs:numeric?'], 'xs:numeric?', (number) => {
    if (number instanceof Real) return new Real(Math[method](number.value), number.type);
    if (typeof number !== 'bigint') return number[method]();
    return method === 'abs' && number < 0 ? -number : number;
  });
}

function rounding(name: string, mode: Parameters<typeof round>[2]): Definition {
  return defineLifted(name, ['xs:numeric?', 'xs:integer='], 'xs:numeric?', (number, places = 0n) =>
    round(number, Number(places), mode),
  );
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
  const returns = sequenceTypeOf(GENERATOR_TYPE);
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
  unary('abs', 'abs'),
  unary('ceiling', 'ceil'),
  unary('floor', 'floor'),
  rounding('round', Decimal.ROUND_HALF_CEIL),
  rounding('round-half-to-even', Decimal.ROUND_HALF_EVEN),
  define('format-integer', ['xs:integer?', 'xs:string', 'xs:string?='], 'xs:string', (number, picture) =>
    number === undefined ? '' : formatInteger(number, picture),
  ),
  define('format-number', ['xs:numeric?', 'xs:string', 'xs:string?='], 'xs:string', (number, picture, name, run) =>
    formatDecimal(number ?? new Real(NaN), picture, name, run),
  ),
  define('random-number-generator', ['xs:anyAtomicType?='], GENERATOR_TYPE, (seed, run) =>
    generator([...textOf(seed ?? run.now)].reduce((hash, each) => Math.imul(hash, 31) + each.codePointAt(0)!, 1)),
  ),

  define('math:pi', [], 'xs:double', () => Math.PI),
  ...MATH.map((name) => defineLifted(`math:${name}`, ['xs:double?'], 'xs:double?', Math[name])),
  // The power operator misses some whole powers of ten by a bit.
  defineLifted('math:exp10', ['xs:double?'], 'xs:double?', (x) =>
    Number.isSafeInteger(x) ? Number(`1e${x}`) : 10 ** x,
  ),
  defineLifted('math:pow', ['xs:double?', 'xs:numeric'], 'xs:double?', (base, given) => {
    const exponent = toDouble(given);
    // IEEE 754 has these as 1, where JavaScript has NaN.
    return base === 1 || (base === -1 && Math.abs(exponent) === Infinity) ? 1 : base ** exponent;
  }),
  define('math:atan2', ['xs:double', 'xs:double'], 'xs:double', Math.atan2),
];
