// Whole numbers in digits, letters, Roman numerals and English words: format-integer, which dates use too.
import { excerpt, fail } from '../model/errors';

const DIGIT = /\p{Nd}/u;
const SIGN = /[#\p{Nd}]/u;
const MODIFIER = /^(?:[co](?:\(.+\))?)?[at]?$/;

const ROMAN = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});
const UNITS = `zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
  seventeen eighteen nineteen`.split(/\s+/);
const TENS = 'twenty thirty forty fifty sixty seventy eighty ninety'.split(' ');
const SCALES = Object.entries({
  quadrillion: 1e15,
  trillion: 1e12,
  billion: 1e9,
  million: 1e6,
  thousand: 1e3,
  hundred: 100,
});
const ORDINALS = new Map(
  Object.entries({
    one: 'first',
    two: 'second',
    three: 'third',
    five: 'fifth',
    eight: 'eighth',
    nine: 'ninth',
    twelve: 'twelfth',
  }),
);

/** A picture such as `#,##0`. */
export interface DigitPattern {
  /** The code point of its family's zero. */
  zero: number;
  mandatory: number;
  optional: number;
  /** By the number of digits to their right. */
  separators: Map<number, string>;
}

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
  const pattern = digitPatternOf(token) ?? digitPatternOf('1')!;
  const digits = inDigits(String(number).padStart(Math.max(pattern.mandatory, width), '0'), pattern);
  return isOrdinal ? digits + ordinalEnding(Number(number % 100n)) : digits;
}

/** Undefined for a token without digits. */
export function digitPatternOf(token: string): DigitPattern | undefined {
  const characters = [...token];
  const digits = characters.filter((character) => DIGIT.test(character));
  if (digits.length === 0) return undefined;
  const zero = zeroOf(digits[0]);
  const shape = characters
    .map((each) => (DIGIT.test(each) ? '0' : each === '#' ? '#' : /[\p{L}\p{N}]/u.test(each) ? 'x' : ','))
    .join('');
  if (/^,|,$|,,|x|0.*#/.test(shape) || digits.some((digit) => zeroOf(digit) !== zero)) invalidPicture(token);
  const separators = new Map<number, string>();
  let signs = 0;
  for (const character of characters.reverse()) {
    if (SIGN.test(character)) signs++;
    else separators.set(signs, character);
  }
  return { zero, mandatory: digits.length, optional: signs - digits.length, separators };
}

/** Puts ASCII digits into the pattern's family, with its separators. Those at regular steps go on to the left. */
export function inDigits(digits: string, { zero, mandatory, optional, separators }: DigitPattern): string {
  const [[step, first] = []] = separators;
  const isRegular =
    step !== undefined &&
    [...separators].every(([position, each], at) => position === step * (at + 1) && each === first) &&
    step * (separators.size + 1) >= mandatory + optional;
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

export function invalidPicture(picture: string): never {
  return fail('FODF1310', `${excerpt(picture)} is not a valid picture.`);
}

/** Families of digits lie in Unicode in runs of ten, some of them side by side. */
function zeroOf(digit: string): number {
  const code = digit.codePointAt(0)!;
  let start = code;
  while (DIGIT.test(String.fromCodePoint(start - 1))) start--;
  return code - ((code - start) % 10);
}

function inLetters(number: bigint): string {
  return number === 0n ? '' : inLetters((number - 1n) / 26n) + (10n + ((number - 1n) % 26n)).toString(36);
}

function inRoman(number: number): string {
  const [numeral, value] = ROMAN.find(([, each]) => each <= number) ?? [];
  return numeral ? numeral + inRoman(number - value!) : '';
}

function inWords(number: number): string {
  if (number < 20) return UNITS[number];
  if (number < 100) return TENS[Math.floor(number / 10) - 2] + (number % 10 ? `-${UNITS[number % 10]}` : '');
  const [name, scale] = SCALES.find(([, each]) => each <= number)!;
  const rest = number % scale;
  return `${inWords(Math.floor(number / scale))} ${name}${rest ? `${rest < 100 ? ' and' : ''} ${inWords(rest)}` : ''}`;
}

function ordinalOf(words: string): string {
  return words.replace(/[a-z]+$/, (last) => ORDINALS.get(last) ?? `${last.replace(/y$/, 'ie')}th`);
}

function ordinalEnding(lastTwoDigits: number): string {
  return (Math.floor(lastTwoDigits / 10) !== 1 && ['th', 'st', 'nd', 'rd'][lastTwoDigits % 10]) || 'th';
}
