// Section 4.7, with the default decimal format.
import { calculate } from '../model/arithmetic';
import { Decimal, isNotANumber, Real, toDecimal, type Numeric } from '../model/numbers';
import { inDigits, invalidPicture, type DigitPattern } from './numbering';

const SUB_PICTURE = /^([^#\d.,]*)([#,]*[\d,]*)(?:\.([\d,]*[#,]*))?(?:e(\d+))?([^#\d.,]*)$/;
const ZERO = '0'.charCodeAt(0);
const SCALES = new Map([
  ['%', 100n],
  ['‰', 1000n],
]);

interface SubPicture {
  prefix: string;
  suffix: string;
  scale: bigint;
  whole: DigitPattern;
  fraction: DigitPattern;
  /** The least number of its digits. Undefined for no exponent. */
  exponentSize: number | undefined;
}

export function formatDecimal(number: Numeric, picture: string): string {
  const [positive, negative, surplus] = picture.split(';').map((part) => subPictureOf(part) ?? invalidPicture(picture));
  if (surplus) invalidPicture(picture);
  if (isNotANumber(number)) return 'NaN';
  const isNegative = number instanceof Real ? number.value < 0 || Object.is(number.value, -0) : toDecimal(number).lt(0);
  const chosen = isNegative ? (negative ?? { ...positive, prefix: `-${positive.prefix}` }) : positive;
  const scaled = calculate(number, '*', chosen.scale) as Numeric;
  const size = (scaled instanceof Real ? new Decimal(scaled.shortest) : toDecimal(scaled)).abs();
  return chosen.prefix + (size.isFinite() ? digitsOf(size, chosen) : 'Infinity') + chosen.suffix;
}

function subPictureOf(picture: string): SubPicture | undefined {
  const [, prefix, whole, fraction = '', exponent, suffix] = SUB_PICTURE.exec(picture) ?? [];
  if (whole === undefined || !/[#\d]/.test(whole + fraction) || /,,|,\.|\.,/.test(picture) || whole.endsWith(','))
    return undefined;
  const [sign, ...more] = picture.match(/[%‰]/g) ?? [];
  if (more.length > 0 || (sign && exponent)) return undefined;
  return {
    prefix,
    suffix,
    scale: SCALES.get(sign ?? '') ?? 1n,
    whole: patternOf([...whole].reverse()),
    fraction: patternOf([...fraction]),
    exponentSize: exponent?.length,
  };
}

/** Takes the signs from the decimal point outwards. */
function patternOf(signs: string[]): DigitPattern {
  const pattern: DigitPattern = { zero: ZERO, mandatory: 0, optional: 0, separators: new Map() };
  for (const sign of signs) {
    if (sign === ',') pattern.separators.set(pattern.mandatory + pattern.optional, sign);
    else pattern[sign === '#' ? 'optional' : 'mandatory']++;
  }
  return pattern;
}

function digitsOf(size: Decimal, { whole, fraction, exponentSize }: SubPicture): string {
  let [leastWhole, leastFraction, mostFraction] = [
    whole.mandatory,
    fraction.mandatory,
    fraction.mandatory + fraction.optional,
  ];
  // The specification's adjustments, which see to it that some digit is written.
  if (leastWhole === 0 && mostFraction === 0 && exponentSize) leastFraction = mostFraction = 1;
  else if (leastWhole === 0 && mostFraction === 0) leastWhole = 1;
  if (leastWhole === 0 && exponentSize && whole.optional > 0) leastWhole = 1;
  if (leastWhole === 0 && leastFraction === 0) leastFraction = 1;

  const exponent = exponentSize && !size.isZero() ? size.e + 1 - whole.mandatory : 0;
  const rounded = size.times(`1e${-exponent}`).toDP(mostFraction, Decimal.ROUND_HALF_EVEN);
  const [wholeDigits, fractionDigits = ''] = rounded.toFixed().split('.');
  const before = inDigits(wholeDigits.replace(/^0/, '').padStart(leastWhole, '0'), whole);
  const after = Array.from(
    fractionDigits.padEnd(leastFraction, '0'),
    (digit, at) => (fraction.separators.get(at) ?? '') + digit,
  );
  const power = exponentSize
    ? `e${exponent < 0 ? '-' : ''}${String(Math.abs(exponent)).padStart(exponentSize, '0')}`
    : '';
  return before + (after.length > 0 ? '.' : '') + after.join('') + power;
}
