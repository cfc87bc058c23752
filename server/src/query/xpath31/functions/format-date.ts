// Section 9.8, in English and in the Gregorian calendar.
import { isQualifiedName } from '../../../tree/characters';
import { dayNumber, dayNumbered, MONTH_NAMES, WEEKDAY_NAMES, weekdayOf, type Day } from '../model/calendar';
import { excerpt, fail } from '../model/errors';
import { zoneOffset, type DateTime } from '../model/date-times';
import { digitPatternOf, inCaseOf, inDigits, numbered, ONE_DIGIT, type DigitPattern } from './numbering';

/** What follows the component's letter in `[D01o,2-3]`. */
interface Marker {
  token: string;
  modifier: string;
  leastWidth?: number;
  mostWidth?: number;
}

const firstOf = (year: number): number => dayNumber({ year, month: 1, day: 1 });
/** A week belongs to the year of its Thursday. */
const thursdayOf = (day: Day): Day => dayNumbered(dayNumber(day) + 4 - weekdayOf(day));
const dayOfYear = (day: Day): number => dayNumber(day) - firstOf(day.year) + 1;

/** A month's first week is the one with its first Thursday. Earlier days count in the last week of the month before. */
function weekOfMonth(day: Day): number {
  const thursday = day.day + 4 - weekdayOf(day);
  return Math.ceil((thursday > 0 ? thursday : thursdayOf(day).day) / 7);
}

/** By their letters, the components that can be written as a number, and those that have a name. */
const NUMBERS: Record<string, (dateTime: DateTime) => number> = {
  Y: ({ year }) => Math.abs(year),
  M: ({ month }) => month,
  D: ({ day }) => day,
  d: dayOfYear,
  F: weekdayOf,
  W: (day) => Math.ceil(dayOfYear(thursdayOf(day)) / 7),
  w: weekOfMonth,
  H: ({ hour }) => hour,
  h: ({ hour }) => hour % 12 || 12,
  m: ({ minute }) => minute,
  s: ({ second }) => second.trunc().toNumber(),
};
const NAMES: Record<string, (dateTime: DateTime) => string> = {
  M: ({ month }) => MONTH_NAMES[month - 1],
  F: (day) => WEEKDAY_NAMES[weekdayOf(day) - 1],
  E: ({ year }) => (year > 0 ? 'ad' : 'bc'),
  P: ({ hour }) => (hour < 12 ? 'am' : 'pm'),
  C: () => 'ad',
};
const DEFAULT_TOKENS: Record<string, string> = { F: 'Nn', E: 'N', P: 'n', C: 'N', m: '01', s: '01' };
const LACKING: Record<string, string | undefined> = { time: 'YMDdFWwE', date: 'HhPmsf' };
const NAME_TOKENS = ['N', 'n', 'Nn'];
const CALENDARS = 'AD AH AME AM AP AS BE CB CE CL CS EE FE ISO JE KE KY ME MS NS OS RS SE SH SS TE VE VS'.split(' ');
const MILITARY_ZONES = 'YXWVUTSRQPONZABCDEFGHIKLM';

export function formatDateTime(given: DateTime, picture: string, language = '', calendar = 'AD', place = ''): string {
  const dateTime = atPlace(given, place);
  const formatted = picture.replace(/\[\[|\]\]|\[([^[\]]*)\]|[[\]]/g, (found, marker?: string) => {
    if (marker !== undefined) return formatComponent(dateTime, marker.replace(/[ \t\r\n]/g, ''));
    return found.length === 2 ? found[0] : invalid(picture);
  });
  return fallbacksOf(language, calendar) + formatted;
}

/** The prefix, such as `[Language: en]`, that says that another language or calendar was used than was asked for. */
function fallbacksOf(language: string, calendar: string): string {
  const name = calendar.replace(/^Q\{\}/, '');
  const isOwn = /^Q\{[^{}]+\}/.test(name)
    ? isQualifiedName(name.replace(/^.*\}/, ''))
    : isQualifiedName(name) && name.includes(':');
  if (!isOwn && !CALENDARS.includes(name)) fail('FOFD1340', `There is no calendar ${excerpt(calendar)}.`);
  const isEnglish = !language || /^en(-|$)/i.test(language);
  return (isEnglish ? '' : '[Language: en]') + (['AD', 'ISO', 'CE'].includes(name) ? '' : '[Calendar: AD]');
}

/** A place such as `America/New_York` converts a value that has a time zone to the local time there. */
function atPlace(dateTime: DateTime, place: string): DateTime {
  if (!place.includes('/') || dateTime.timezone === undefined) return dateTime;
  const milliseconds = (dateTime.instant - firstOf(1970) * 24 * 60) * 60_000;
  try {
    const written = new Intl.DateTimeFormat('en', { timeZone: place, timeZoneName: 'longOffset' }).format(milliseconds);
    return dateTime.inTimezone(zoneOffset(/[+-]\d\d:\d\d/.exec(written)?.[0] ?? 'Z'));
  } catch (error) {
    if (error instanceof RangeError) return dateTime;
    throw error;
  }
}

function formatComponent(dateTime: DateTime, written: string): string {
  const letter = written[0];
  const { type, timezone } = dateTime;
  if (letter === 'Z' || letter === 'z') return zoneOf(timezone, markerOf(written), letter === 'z' ? 'GMT' : '');
  if (LACKING[type.name]?.includes(letter)) fail('FOFD1350', `An ${type} has no [${letter}].`);
  const marker = markerOf(written);
  if (letter === 'f') return fractionOf(dateTime, marker);
  if (!(letter in NUMBERS || letter in NAMES)) invalid(`[${written}]`);
  const { modifier, leastWidth = 0 } = marker;
  const isServed = letter in (NAME_TOKENS.includes(marker.token) ? NAMES : NUMBERS);
  const token = marker.token && isServed ? marker.token : (DEFAULT_TOKENS[letter] ?? '1');
  if (NAME_TOKENS.includes(token))
    return inCaseOf(token, abbreviated(NAMES[letter](dateTime), marker)).padEnd(leastWidth);
  const pattern = digitPatternOf(token, invalid);
  let number = NUMBERS[letter](dateTime);
  if (letter === 'Y') number %= 10 ** mostDigits(marker, pattern);
  return numbered(BigInt(number), token, modifier === 'o', leastWidth).padEnd(leastWidth);
}

/** A year or a fraction is cut to the marker's width or, without one, to a pattern of several digits. */
function mostDigits({ leastWidth, mostWidth = Infinity }: Marker, pattern: DigitPattern | undefined): number {
  const { mandatory = 0, size = 0 } = pattern ?? {};
  if (leastWidth !== undefined) return Math.max(mostWidth, mandatory);
  return size > 1 ? size : Infinity;
}

/** To the usual three letters, if the widths allow that. */
function abbreviated(name: string, { leastWidth = 0, mostWidth = Infinity }: Marker): string {
  return name.length <= mostWidth ? name : name.slice(0, Math.min(Math.max(leastWidth, 3), mostWidth));
}

function markerOf(written: string): Marker {
  const comma = written.lastIndexOf(',');
  const presentation = written.slice(1, comma < 0 ? undefined : comma);
  const [, token, modifier = ''] = /^(.+)([atco])$/su.exec(presentation) ?? ['', presentation];
  if (comma < 0) return { token, modifier };
  const [, least, most = '*'] = /^(\d+|\*)(?:-(\d+|\*))?$/.exec(written.slice(comma + 1)) ?? invalid(`[${written}]`);
  const [leastWidth, mostWidth] = [least === '*' ? 1 : Number(least), most === '*' ? undefined : Number(most)];
  if (leastWidth < 1 || leastWidth > (mostWidth ?? Infinity)) invalid(`[${written}]`);
  return { token, modifier, leastWidth, mostWidth };
}

/** The digits of a fraction grow to the right, so its picture is read backwards. */
function fractionOf({ second }: DateTime, marker: Marker): string {
  const reversed = (text: string): string => [...text].reverse().join('');
  const pattern = digitPatternOf(reversed(marker.token), invalid) ?? ONE_DIGIT;
  const [least, most] = [Math.max(pattern.mandatory, marker.leastWidth ?? 0), mostDigits(marker, pattern)];
  const digits = (second.toFixed().split('.')[1] ?? '').slice(0, most).replace(/0+$/, '').padEnd(least, '0');
  return reversed(inDigits(reversed(digits), pattern));
}

function zoneOf(timezone: number | undefined, { token, modifier }: Marker, lead: string): string {
  if (timezone === undefined) return token === 'Z' ? 'J' : '';
  if (modifier === 't' && timezone === 0) return 'Z';
  if (token === 'Z' && timezone % 60 === 0 && Math.abs(timezone) <= 12 * 60) return MILITARY_ZONES[timezone / 60 + 12];
  const pattern = digitPatternOf(token, invalid) ?? digitPatternOf('01:01')!;
  const [hours, minutes] = [Math.floor(Math.abs(timezone) / 60), Math.abs(timezone) % 60];
  const write = (number: number, width: number): string =>
    inDigits(String(number).padStart(width, '0'), { ...pattern, separators: new Map() });
  const [[minuteDigits, separator] = []] = pattern.separators;
  const sign = lead + (timezone < 0 ? '-' : '+');
  if (separator) return sign + write(hours, pattern.mandatory - minuteDigits!) + separator + write(minutes, 2);
  if (pattern.size > 2) return sign + write(hours * 100 + minutes, pattern.mandatory);
  return sign + write(hours, pattern.mandatory) + (minutes > 0 ? `:${write(minutes, 2)}` : '');
}

function invalid(picture: string): never {
  return fail('FOFD1340', `${excerpt(picture)} is not a valid picture of a date or a time.`);
}
