// Section 4.7. A picture is first translated into the symbols of the standard's decimal format.
import { trimSpace } from '../../../tree/characters';
import { calculate } from '../model/arithmetic';
import { parseQName } from '../model/casts';
import type { DecimalFormat, DynamicContext } from '../model/dynamic-context';
import { excerpt, fail, orUndefined } from '../model/errors';
import { Decimal, isNotANumber, Real, toDecimal, type Numeric } from '../model/numbers';
import { inDigits, invalidPicture, type DigitPattern } from './numbering';

const SUB_PICTURE = /^([^#\d.,]*)([#,]*[\d,]*)(?:\.([\d,]*[#,]*))?(?:e(\d+))?([^#\d.,]*)$/;
const ZERO = '0'.charCodeAt(0);
const SCALES = new Map([
  ['%', 100n],
  ['‰', 1000n],
]);

/** The properties whose characters have a meaning in a picture. */
export const PICTURE_SYMBOLS: DecimalFormat = {
  'decimal-separator': '.',
  'grouping-separator': ',',
  'exponent-separator': 'e',
  'pattern-separator': ';',
  percent: '%',
  'per-mille': '‰',
  digit: '#',
  'zero-digit': '0',
};
export const OTHER_SYMBOLS: DecimalFormat = { 'minus-sign': '-', infinity: 'Infinity', NaN: 'NaN' };
const STANDARD_FORMAT: DecimalFormat = {};
const STANDARD_SYMBOLS = symbolsOf(STANDARD_FORMAT);

interface SubPicture {
  prefix: string;
  suffix: string;
  scale: bigint;
  whole: DigitPattern;
  fraction: DigitPattern;
  /** The least number of its digits. Undefined for no exponent. */
  exponentSize: number | undefined;
}

interface Picture {
  picture: string;
  format: DecimalFormat;
  positive: SubPicture;
  negative: SubPicture | undefined;
  symbols: string[];
  others: DecimalFormat;
}

/** A query mostly formats many numbers alike. */
let last: Picture | undefined;

/** The characters that have a meaning in a picture, always in the same order. */
export function symbolsOf(format: DecimalFormat): string[] {
  const symbols = Object.entries(PICTURE_SYMBOLS).map(([property, standard]) => format[property] ?? standard);
  const zero = symbols.pop()!.codePointAt(0)!;
  return [...symbols, ...Array.from({ length: 10 }, (_, digit) => String.fromCodePoint(zero + digit))];
}

export function decimalFormatNamed(
  name: string | undefined,
  { decimalFormats, resolve }: DynamicContext,
): DecimalFormat {
  if (name === undefined) return decimalFormats?.get('') ?? STANDARD_FORMAT;
  const written = trimSpace(name);
  const expanded = orUndefined(() => parseQName(written, (prefix) => prefix && resolve(prefix), '').expanded);
  return (
    (written && decimalFormats?.get(expanded ?? written)) ||
    fail('FODF1280', `There is no decimal format ${excerpt(name)}.`)
  );
}

export function formatDecimal(number: Numeric, picture: string, format: DecimalFormat): string {
  if (last?.picture !== picture || last.format !== format) last = readPicture(picture, format);
  const { positive, negative, symbols, others } = last;
  if (isNotANumber(number)) return others.NaN;
  const isNegative = number instanceof Real ? number.value < 0 || Object.is(number.value, -0) : toDecimal(number).lt(0);
  const chosen = isNegative ? (negative ?? { ...positive, prefix: others['minus-sign'] + positive.prefix }) : positive;
  const scaled = calculate(number, '*', chosen.scale) as Numeric;
  const size = (scaled instanceof Real ? new Decimal(scaled.shortest) : toDecimal(scaled)).abs();
  const inFormat = (sign: string): string => symbols[STANDARD_SYMBOLS.indexOf(sign)] ?? others['minus-sign'];
  const digits = size.isFinite() ? Array.from(digitsOf(size, chosen), inFormat).join('') : others.infinity;
  return chosen.prefix + digits + chosen.suffix;
}

function readPicture(picture: string, format: DecimalFormat): Picture {
  const symbols = symbolsOf(format);
  const signs = [...picture];
  // Any other character is mere text, so a space stands in for it.
  const standard = signs.map((sign) => STANDARD_SYMBOLS[symbols.indexOf(sign)] ?? ' ').join('');
  const [positive, negative, surplus] = standard.split(';').map((part, at, parts) => {
    const written = signs.slice(at && parts[0].length + 1).slice(0, part.length);
    return subPictureOf(part, written) ?? invalidPicture(picture);
  });
  if (surplus) invalidPicture(picture);
  return { picture, format, positive, negative, symbols, others: { ...OTHER_SYMBOLS, ...format } };
}

function subPictureOf(picture: string, written: string[]): SubPicture | undefined {
  const [, prefix, whole, fraction = '', exponent, suffix] = SUB_PICTURE.exec(picture) ?? [];
  if (whole === undefined || !/[#\d]/.test(whole + fraction) || /,,|,\.|\.,/.test(picture) || whole.endsWith(','))
    return undefined;
  const [sign, ...more] = picture.match(/[%‰]/g) ?? [];
  if (more.length > 0 || (sign && exponent)) return undefined;
  return {
    prefix: written.slice(0, prefix.length).join(''),
    suffix: written.slice(written.length - suffix.length).join(''),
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
