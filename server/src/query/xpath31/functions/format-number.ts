// fn:format-number with the default decimal format.
import Decimal from 'decimal.js';
import { XenError } from '../../../tree/xen-error';

const SUB_PICTURE = /^([^#\d.,]*)([#,]*[\d,]*)(?:\.([\d,]*[#,]*))?(?:e(\d+))?([^#\d.,]*)$/u;
const MISPLACED_SEPARATOR = /,,|,\.|\.,|,(?![#\d])/;

const countOf = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

export function formatNumber(value: number, picture: string): string {
  const pictures = picture.split(';');
  const isValid = (part: string): boolean =>
    SUB_PICTURE.test(part) &&
    /[#\d]/.test(part.replace(/(?<=[#\d.])e\d+/, '')) &&
    !MISPLACED_SEPARATOR.test(part) &&
    countOf(part, /[%‰]/g) < 2;
  if (pictures.length > 2 || !pictures.every(isValid))
    throw new XenError(`FODF1310: The picture '${picture}' is not valid.`);
  if (Number.isNaN(value)) return 'NaN';
  const isNegative = value < 0 || Object.is(value, -0);
  const chosen = isNegative ? (pictures[1] ?? `-${pictures[0]}`) : pictures[0];
  const [, prefix, integer, fraction = '', exponent, suffix] = SUB_PICTURE.exec(chosen)!;
  if (!Number.isFinite(value)) return `${prefix}Infinity${suffix}`;
  const amount = new Decimal(Math.abs(value)).times(chosen.includes('%') ? 100 : chosen.includes('‰') ? 1000 : 1);
  return prefix + formatDigits(amount, integer, fraction, exponent) + suffix;
}

function formatDigits(amount: Decimal, integer: string, fraction: string, exponent?: string): string {
  const scaling = countOf(integer, /\d/g);
  let [leastWhole, leastPlaces, mostPlaces] = [scaling, countOf(fraction, /\d/g), countOf(fraction, /[\d#]/g)];
  if (leastWhole === 0 && mostPlaces === 0) [leastWhole, leastPlaces, mostPlaces] = exponent ? [0, 1, 1] : [1, 0, 0];
  if (exponent && leastWhole === 0 && integer.includes('#')) leastWhole = 1;
  if (leastWhole === 0 && leastPlaces === 0) leastPlaces = 1;

  const power = exponent && !amount.isZero() ? amount.e + 1 - scaling : 0;
  const [whole, places = ''] = amount.times(`1e${-power}`).toFixed(mostPlaces, Decimal.ROUND_HALF_EVEN).split('.');
  const reversed = (text: string): string => [...text].reverse().join('');
  const before = reversed(
    grouped(reversed(whole.replace(/^0/, '').padStart(leastWhole, '0')), reversed(integer), true),
  );
  const after = grouped(places.replace(/0+$/, '').padEnd(leastPlaces, '0'), fraction, false);
  const scale = exponent ? `e${power < 0 ? '-' : ''}${String(Math.abs(power)).padStart(exponent.length, '0')}` : '';
  return before + (after && `.${after}`) + scale;
}

/** Both the digits and the picture run away from the point. Evenly spaced separators repeat, if `repeats`. */
function grouped(digits: string, picture: string, repeats: boolean): string {
  const sizes = picture.split(',').map((group) => group.length);
  const outermost = sizes.pop()!;
  const isRegular = repeats && sizes.length > 0 && sizes.every((size) => size === sizes[0]) && outermost <= sizes[0];
  const groups: string[] = [];
  for (let at = 0; at < digits.length; at += groups.at(-1)!.length) {
    groups.push(digits.slice(at, at + (isRegular ? sizes[0] : (sizes[groups.length] ?? Infinity))));
  }
  return groups.join(',');
}
