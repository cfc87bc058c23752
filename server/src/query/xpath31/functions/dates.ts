// Chapters 8 and 9: durations, dates and times. They are formatted in English and in the Gregorian calendar.
import { isQualifiedName } from '../../../tree/characters';
import { normalizeSpace } from '../../xpath/strings';
import { type Day, dayNumber, dayNumbered, MONTH_NAMES, WEEKDAY_NAMES, weekdayOf } from '../model/calendar';
import { DateTime, type Duration, IMPLICIT_TIMEZONE, offsetOf, ofMinutes, parseDateTime } from '../model/date-times';
import { excerpt, fail } from '../model/errors';
import { padded, toInteger } from '../model/numbers';
import { XS } from '../model/types';
import { define, defineLifted, type Definition } from './define';
import { digitPatternOf, inCaseOf, inDigits, numbered, ONE_DIGIT } from './format-number';

const DATE_FIELDS = { year: 'year', month: 'month', day: 'day' } as const;
const TIME_FIELDS = { hours: 'hour', minutes: 'minute', seconds: 'second' } as const;
const FIELDS = { dateTime: { ...DATE_FIELDS, ...TIME_FIELDS }, date: DATE_FIELDS, time: TIME_FIELDS };

// The grammar of the dates of e-mail and HTTP, such as "Wed, 06 Jun 1994 07:29:35 GMT".
const HOURS_BEHIND_UTC = { utc: 0, ut: 0, gmt: 0, est: 5, edt: 4, cst: 6, cdt: 5, mst: 7, mdt: 6, pst: 8, pdt: 7 };
const MONTHS = MONTH_NAMES.map((name) => name.slice(0, 3));
const WEEKDAY = `(?:(?:${[...WEEKDAY_NAMES, ...WEEKDAY_NAMES.map((name) => name.slice(0, 3))].join('|')}),? )?`;
const [DAY, MONTH, YEAR] = ['(?<day>\\d\\d?)', `(?<month>${MONTHS.join('|')})`, '(?<year>\\d\\d(?:\\d\\d)?)'];
const GAP = '(?: ?- ?| )';
const ZONE_NAME = Object.keys(HOURS_BEHIND_UTC).join('|');
const OFFSET = `(?<sign>[+-])(?<hours>\\d\\d??):?(?<minutes>[0-5]\\d)?(?: ?\\( ?(?:${ZONE_NAME}) ?\\))?`;
const TIME = `(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d(?:\\.\\d+)?))?(?: ?(?:(?<zone>${ZONE_NAME})|${OFFSET}))?`;
const IETF_ORDERS = [`${DAY}${GAP}${MONTH}${GAP}${YEAR} ${TIME}`, `${MONTH}${GAP}${DAY} ${TIME} ${YEAR}`];
const IETF_FORMS = IETF_ORDERS.map((order) => new RegExp(`^${WEEKDAY}${order}$`));

const typeOfPart = (name: string): string => (name === 'seconds' ? 'xs:decimal?' : 'xs:integer?');

function durationPart(name: keyof Duration['parts']): Definition {
  return defineLifted(`${name}-from-duration`, ['xs:duration?'], typeOfPart(name), ({ parts }) =>
    name === 'seconds' ? parts.seconds : toInteger(parts[name]),
  );
}

function functionsOn(type: keyof typeof FIELDS): Definition[] {
  const parameter = `xs:${type}?` as const;
  const toFormat = [parameter, 'xs:string', 'xs:string?=', 'xs:string?=', 'xs:string?='] as const;
  return [
    ...Object.entries(FIELDS[type]).map(([name, field]) =>
      define(`${name}-from-${type}`, [parameter], typeOfPart(name), (dateTime) => dateTime?.[field]),
    ),
    define(`timezone-from-${type}`, [parameter], 'xs:dayTimeDuration?', (dateTime) =>
      dateTime?.timezone === undefined ? undefined : ofMinutes(dateTime.timezone),
    ),
    // The second parameter is a list, since an empty one differs from none.
    define(`adjust-${type}-to-timezone`, [parameter, 'xs:dayTimeDuration*='], parameter, (dateTime, timezones) => {
      if (timezones && timezones.length > 1) fail('XPTY0004', 'Give at most one time zone.');
      return dateTime?.inTimezone(timezones ? timezones.map(offsetOf).at(0) : IMPLICIT_TIMEZONE);
    }),
    defineLifted(`format-${type}`, toFormat, 'xs:string?', formatDateTime, { arities: [2, 5] }),
  ];
}

function parseIetfDate(text: string): DateTime {
  const tidied = normalizeSpace(text).toLowerCase();
  const written = IETF_FORMS.map((form) => form.exec(tidied)?.groups).find(Boolean);
  const dateTime = written && parseDateTime(inIsoForm(written), XS.dateTime);
  return dateTime ?? fail('FORG0010', `${excerpt(text)} is not a date as e-mail and HTTP write them.`);
}

function inIsoForm(written: Record<string, string>): string {
  const { year, month, day, hour, minute, second = '00', zone = 'utc', sign = '-', minutes = '00' } = written;
  const hours = written.hours ?? HOURS_BEHIND_UTC[zone as keyof typeof HOURS_BEHIND_UTC];
  const date = `${year.padStart(4, '19')}-${padded(MONTHS.indexOf(month) + 1)}-${padded(Number(day))}`;
  return `${date}T${padded(Number(hour))}:${minute}:${second}${sign}${padded(Number(hours))}:${minutes}`;
}

/** In the picture of a date or a time, what follows the component's letter in `[D01o,2-3]`. */
interface Marker {
  token: string;
  modifier: string;
  leastWidth?: number;
  mostWidth?: number;
}

/** A week belongs to the year of its Thursday. */
const thursdayOf = (day: Day): Day => dayNumbered(dayNumber(day) + 4 - weekdayOf(day));
const dayOfYear = (day: Day): number => dayNumber(day) - dayNumber({ year: day.year, month: 1, day: 1 }) + 1;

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

function formatDateTime(given: DateTime, picture: string, language = '', calendar = 'AD', place = ''): string {
  const dateTime = given.atPlace(place);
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
function mostDigits({ leastWidth, mostWidth = Infinity }: Marker, { mandatory, size } = ONE_DIGIT): number {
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

export const DATES = [
  ...(['dateTime', 'date', 'time'] as const).flatMap(functionsOn),
  ...(['years', 'months', 'days', 'hours', 'minutes', 'seconds'] as const).map(durationPart),
  define('dateTime', ['xs:date?', 'xs:time?'], 'xs:dateTime?', (date, time) => {
    if (!date || !time) return undefined;
    const timezone = date.timezone ?? time.timezone;
    if (timezone !== (time.timezone ?? timezone))
      fail('FORG0008', 'The date and the time are in different time zones.');
    return new DateTime(XS.dateTime, { ...time, year: date.year, month: date.month, day: date.day, timezone });
  }),
  defineLifted('parse-ietf-date', ['xs:string?'], 'xs:dateTime?', parseIetfDate),
];
