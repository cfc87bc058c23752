// Section 4.7. A picture is first translated into the symbols of the standard's decimal format.
import { trimSpace } from '../../../tree/characters';
import { calculate } from '../model/arithmetic';
import { parseQName } from '../model/casts';
import type { DecimalFormat, DynamicContext } from '../model/dynamic-context';
import { excerpt, fail, orUndefined } from '../model/errors';
import { asWritten, compareNumbers, Decimal, isNotANumber, padded, Real, type Numeric } from '../model/numbers';
import { inDigits, invalidPicture, patternFromUnits, type DigitPattern } from './numbering';

const SUB_PICTURE = /^([^#\d.,]*)([#,]*[\d,]*)(?:\.([\d,]*[#,]*))?(?:e(\d+))?([^#\d.,]*)$/;
/** A grouping separator beside another separator, or two signs that scale. */
const MALFORMED = /,,|,\.|\.,|[%‰].*[%‰]/;
const SCALES: Record<string, bigint> = { '%': 100n, '‰': 1000n };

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

type Writer = (number: Numeric) => string;

/** A query mostly formats many numbers alike. */
let last: { picture: string; format: DecimalFormat; write: Writer } | undefined;

/** The characters that have a meaning in a picture, always in the same order. */
export function symbolsOf(format: DecimalFormat): string[] {
  const symbols = Object.entries(PICTURE_SYMBOLS).map(([property, standard]) => format[property] ?? standard);
  const zero = symbols.pop()!.codePointAt(0)!;
  return [...symbols, ...Array.from({ length: 10 }, (_, digit) => String.fromCodePoint(zero + digit))];
}

export function formatDecimal(number: Numeric, picture: string, name: string | undefined, run: DynamicContext): string {
  const format = name === undefined ? (run.decimalFormats?.get('') ?? STANDARD_FORMAT) : formatNamed(name, run);
  if (last?.picture !== picture || last.format !== format) last = { picture, format, write: writerOf(picture, format) };
  return last.write(number);
}

function formatNamed(name: string, { decimalFormats, resolve }: DynamicContext): DecimalFormat {
  const written = trimSpace(name);
  const expanded = orUndefined(() => parseQName(written, (prefix) => prefix && resolve(prefix), '').expanded);
  const format = written ? decimalFormats?.get(expanded ?? written) : undefined;
  return format ?? fail('FODF1280', `There is no decimal format ${excerpt(name)}.`);
}

function writerOf(picture: string, format: DecimalFormat): Writer {
  const [signs, symbols] = [[...picture], symbolsOf(format)];
  const { 'minus-sign': minus, infinity, NaN: notANumber } = { ...OTHER_SYMBOLS, ...format };
  const inFormat = (sign: string): string => symbols[STANDARD_SYMBOLS.indexOf(sign)] ?? minus;
  // Any other character is mere text, so a space stands in for it.
  const standard = signs.map((sign) => STANDARD_SYMBOLS[symbols.indexOf(sign)] ?? ' ').join('');
  const [positive, negative] = standard.split(';').map((part, at, parts): Writer => {
    const [, prefix, whole, fraction = '', exponent = '', suffix] = SUB_PICTURE.exec(part) ?? invalidPicture(picture);
    const scale = SCALES[/[%‰]/.exec(part)?.[0] ?? ''] ?? 1n;
    const isValid = /[#\d]/.test(whole + fraction) && !whole.endsWith(',') && !MALFORMED.test(part);
    if (!isValid || (scale > 1 && exponent) || parts.length > 2) invalidPicture(picture);
    const written = signs.slice(at && parts[0].length + 1).slice(0, part.length);
    const before = written.slice(0, prefix.length).join('');
    const after = written.slice(part.length - suffix.length).join('');
    const patterns = [patternFromUnits([...whole].reverse()), patternFromUnits([...fraction])] as const;
    return (number) => {
      const size = asWritten(calculate(number, '*', scale) as Numeric).abs();
      if (!size.isFinite()) return before + infinity + after;
      return before + Array.from(digitsOf(size, ...patterns, exponent.length), inFormat).join('') + after;
    };
  });
  return (number) => {
    if (isNotANumber(number)) return notANumber;
    const isNegative = compareNumbers(number, 0n) < 0 || (number instanceof Real && Object.is(number.value, -0));
    return isNegative ? (negative?.(number) ?? minus + positive(number)) : positive(number);
  };
}

/** `exponentSize` is the least number of the exponent's digits, or 0 for no exponent. */
function digitsOf(size: Decimal, whole: DigitPattern, fraction: DigitPattern, exponentSize: number): string {
  let [leastWhole, leastFraction, mostFraction] = [whole.mandatory, fraction.mandatory, fraction.size];
  // The specification's adjustments, which see to it that some digit is written.
  if (leastWhole === 0 && mostFraction === 0 && exponentSize) leastFraction = mostFraction = 1;
  else if (leastWhole === 0 && mostFraction === 0) leastWhole = 1;
  if (leastWhole === 0 && exponentSize && whole.size > 0) leastWhole = 1;
  if (leastWhole === 0 && leastFraction === 0) leastFraction = 1;

  const exponent = exponentSize && !size.isZero() ? size.e + 1 - whole.mandatory : 0;
  const rounded = size.times(`1e${-exponent}`).toDP(mostFraction, Decimal.ROUND_HALF_EVEN);
  const [wholeDigits, fractionDigits = ''] = rounded.toFixed().split('.');
  const before = inDigits(wholeDigits.replace(/^0/, '').padStart(leastWhole, '0'), whole);
  const after = fractionDigits
    .padEnd(leastFraction, '0')
    .replace(/./g, (digit, at: number) => (fraction.separators.get(at) ?? '') + digit);
  const mantissa = after ? `${before}.${after}` : before;
  return exponentSize ? `${mantissa}e${padded(exponent, exponentSize)}` : mantissa;
}
