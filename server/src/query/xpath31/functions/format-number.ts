// Sections 4.6 and 4.7: numbers by a picture, in digits, letters, Roman numerals or English words. Dates use it too.
import { trimSpace } from '../../../tree/characters';
import { calculate } from '../model/arithmetic';
import { parseQName } from '../model/casts';
import type { DecimalFormat, DynamicContext } from '../model/dynamic-context';
import { excerpt, fail, orUndefined } from '../model/errors';
import { asWritten, compareNumbers, Decimal, isNotANumber, type Numeric, padded, Real } from '../model/numbers';

const DIGIT = /\p{Nd}/u;
/** Optional digits, then mandatory ones, with at most one separator between any two. */
const DIGIT_PATTERN = /^(?:#[^#\p{L}\p{N}]?)*\p{Nd}(?:[^#\p{L}\p{N}]?\p{Nd})*$/u;
const MODIFIER = /^(?:[co](?:\(.+\))?)?[at]?$/;

const ROMAN = { m: 1000, cm: 900, d: 500, cd: 400, c: 100, xc: 90, l: 50, xl: 40, x: 10, ix: 9, v: 5, iv: 4, i: 1 };
const UNITS = `zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
  seventeen eighteen nineteen`.split(/\s+/);
const TENS = 'twenty thirty forty fifty sixty seventy eighty ninety'.split(' ');
const SCALES = { quadrillion: 1e15, trillion: 1e12, billion: 1e9, million: 1e6, thousand: 1e3, hundred: 100 };
const ORDINALS = 'zeroth first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth'.split(' ');

/** A picture such as `#,##0`. */
interface DigitPattern {
  /** The code point of its family's zero. */
  zero: number;
  mandatory: number;
  /** Also counts the optional digits. */
  size: number;
  /** By the number of digits to their right. */
  separators: Map<number, string>;
}

export const ONE_DIGIT = patternFromUnits(['1']);

export function formatInteger(number: bigint, picture: string): string {
  const split = picture.lastIndexOf(';');
  const [token, modifier] = split < 0 ? [picture, ''] : [picture.slice(0, split), picture.slice(split + 1)];
  if (!token || !MODIFIER.test(modifier)) invalidPicture(picture);
  return (number < 0 ? '-' : '') + numbered(number < 0 ? -number : number, token, modifier.startsWith('o'));
}

/** For a number that is not negative. What the token cannot write is written in digits, at least `width` of them. */
export function numbered(number: bigint, token: string, isOrdinal: boolean, width = 0): string {
  const small = Number(number);
  if (/^[aA]$/.test(token) && small > 0) return inCaseOf(token, inLetters(number));
  if (/^[iI]$/.test(token) && small > 0 && small < 5000) return inCaseOf(token, inRoman(small));
  if (/^(w|W|Ww)$/.test(token) && Number.isSafeInteger(small))
    return inCaseOf(token, isOrdinal ? ordinalOf(inWords(small)) : inWords(small));
  const pattern = digitPatternOf(token) ?? ONE_DIGIT;
  const digits = inDigits(String(number).padStart(Math.max(pattern.mandatory, width), '0'), pattern);
  if (!isOrdinal) return digits;
  const isTeen = (number / 10n) % 10n === 1n;
  return digits + ((!isTeen && ['th', 'st', 'nd', 'rd'][Number(number % 10n)]) || 'th');
}

/** Undefined for a token without digits. */
export function digitPatternOf(token: string, invalid = invalidPicture): DigitPattern | undefined {
  const zeros = new Set(token.match(/\p{Nd}/gu)?.map(zeroOf));
  if (zeros.size === 0) return undefined;
  if (zeros.size > 1 || !DIGIT_PATTERN.test(token)) invalid(token);
  return patternFromUnits([...token].reverse(), ...zeros);
}

/** Takes the characters of a valid pattern, from the units or the decimal point outwards. */
function patternFromUnits(characters: string[], zero = '0'.charCodeAt(0)): DigitPattern {
  const pattern: DigitPattern = { zero, mandatory: 0, size: 0, separators: new Map() };
  for (const character of characters) {
    if (DIGIT.test(character)) pattern.mandatory++;
    if (DIGIT.test(character) || character === '#') pattern.size++;
    else pattern.separators.set(pattern.size, character);
  }
  return pattern;
}

/** Puts ASCII digits into the pattern's family, with its separators. Those at regular steps go on to the left. */
export function inDigits(digits: string, { zero, size, separators }: DigitPattern): string {
  const [[step, first] = []] = separators;
  const areInStep = [...separators].every(([position, each], at) => position === step! * (at + 1) && each === first);
  const isRegular = step !== undefined && areInStep && step * (separators.size + 1) >= size;
  const written = Array.from(digits, (digit, at) => {
    const toTheRight = digits.length - at;
    const separator = isRegular && toTheRight % step === 0 ? first : separators.get(toTheRight);
    return (at > 0 ? (separator ?? '') : '') + String.fromCodePoint(zero + Number(digit));
  });
  return written.join('');
}

/** Takes words in small letters, and a token such as `w`, `W` or `Ww`. */
export function inCaseOf(token: string, words: string): string {
  if (token.length > 1) return words.replace(/(?<![a-z])(?!and\b)[a-z]/g, (initial) => initial.toUpperCase());
  return token === token.toLowerCase() ? words : words.toUpperCase();
}

function invalidPicture(picture: string): never {
  return fail('FODF1310', `${excerpt(picture)} is not a valid picture.`);
}

/** Families of digits lie in Unicode in runs of ten, some of them side by side. */
export function zeroOf(digit: string): number {
  const code = digit.codePointAt(0)!;
  let start = code;
  while (DIGIT.test(String.fromCodePoint(start - 1))) start--;
  return code - ((code - start) % 10);
}

function inLetters(number: bigint): string {
  return number === 0n ? '' : inLetters((number - 1n) / 26n) + (10n + ((number - 1n) % 26n)).toString(36);
}

function inRoman(number: number): string {
  const [numeral, value] = Object.entries(ROMAN).find(([, each]) => each <= number) ?? [];
  return numeral ? numeral + inRoman(number - value!) : '';
}

function inWords(number: number): string {
  if (number < 20) return UNITS[number];
  if (number < 100) return TENS[Math.floor(number / 10) - 2] + (number % 10 ? `-${UNITS[number % 10]}` : '');
  const [name, scale] = Object.entries(SCALES).find(([, each]) => each <= number)!;
  const rest = number % scale;
  return `${inWords(Math.floor(number / scale))} ${name}${rest ? `${rest < 100 ? ' and' : ''} ${inWords(rest)}` : ''}`;
}

function ordinalOf(words: string): string {
  return words.replace(/[a-z]+$/, (last) => ORDINALS[UNITS.indexOf(last)] ?? `${last.replace(/y$/, 'ie')}th`);
}

/** One side of the `;` in a picture of format-number(). */
const SUB_PICTURE = /^([^#\d.,]*)([#,]*[\d,]*)(?:\.([\d,]*[#,]*))?(?:e(\d+))?([^#\d.,]*)$/;
/** A grouping separator beside another separator, or two signs that scale. */
const MALFORMED = /,,|,\.|\.,|[%‰].*[%‰]/;
const FACTORS: Record<string, bigint> = { '%': 100n, '‰': 1000n };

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

/** The picture is first translated into the symbols of the standard's decimal format. */
function writerOf(picture: string, format: DecimalFormat): Writer {
  const [signs, symbols] = [[...picture], symbolsOf(format)];
  const { 'minus-sign': minus, infinity, NaN: notANumber } = { ...OTHER_SYMBOLS, ...format };
  const inFormat = (sign: string): string => symbols[STANDARD_SYMBOLS.indexOf(sign)] ?? minus;
  // Any other character is mere text, so a space stands in for it.
  const standard = signs.map((sign) => STANDARD_SYMBOLS[symbols.indexOf(sign)] ?? ' ').join('');
  const [positive, negative] = standard.split(';').map((part, at, parts): Writer => {
    const [, prefix, whole, fraction = '', exponent = '', suffix] = SUB_PICTURE.exec(part) ?? invalidPicture(picture);
    const scale = FACTORS[/[%‰]/.exec(part)?.[0] ?? ''] ?? 1n;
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
  const decimals = fractionDigits.padEnd(leastFraction, '0');
  const after = decimals.replace(/./g, (digit, at: number) => (fraction.separators.get(at) ?? '') + digit);
  const mantissa = after ? `${before}.${after}` : before;
  return exponentSize ? `${mantissa}e${padded(exponent, exponentSize)}` : mantissa;
}
