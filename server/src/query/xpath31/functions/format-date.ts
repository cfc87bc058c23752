// Section 9.8, in English and in the Gregorian calendar.
import { isQualifiedName } from '../../../tree/characters';
import { dayNumber, dayNumbered, MONTH_NAMES, WEEKDAY_NAMES, weekdayOf, type Day } from '../model/calendar';
import { excerpt, fail, orUndefined } from '../model/errors';
import { zoneOffset, type DateTime } from '../model/date-times';
import { XS } from '../model/types';
import { digitPatternOf, inCaseOf, inDigits, numbered, type DigitPattern } from './numbering';

interface Locale {
  language?: string;
  calendar?: string;
  place?: string;
}

/** What follows the component's letter in `[D01o,2-3]`. */
interface Marker {
  token: string;
  modifier: string;
  leastWidth: number | undefined;
  mostWidth: number | undefined;
}

interface Component {
  /** The type that lacks it. */
  lackedBy?: typeof XS.date;
  token: string;
  number?(dateTime: DateTime): number;
  name?(dateTime: DateTime): string;
}

const firstOf = (year: number, month = 1): number => dayNumber({ year, month, day: 1 });
/** A week belongs to the year of its Thursday. */
const thursdayOf = (day: Day): Day => dayNumbered(dayNumber(day) + 4 - weekdayOf(day));
const dayOfYear = (day: Day): number => dayNumber(day) - firstOf(day.year) + 1;

/** A month's first week is the one with its first Thursday. Earlier days count in the last week of the month before. */
function weekOfMonth(day: Day): number {
  const thursday = day.day + 4 - weekdayOf(day);
  return Math.ceil((thursday > 0 ? thursday : thursdayOf(day).day) / 7);
}

const COMPONENTS = new Map<string, Component>(
  Object.entries({
    Y: { lackedBy: XS.time, token: '1', number: ({ year }) => Math.abs(year) },
    M: { lackedBy: XS.time, token: '1', number: ({ month }) => month, name: ({ month }) => MONTH_NAMES[month - 1] },
    D: { lackedBy: XS.time, token: '1', number: ({ day }) => day },
    d: { lackedBy: XS.time, token: '1', number: dayOfYear },
    F: { lackedBy: XS.time, token: 'Nn', number: weekdayOf, name: (day) => WEEKDAY_NAMES[weekdayOf(day) - 1] },
    W: { lackedBy: XS.time, token: '1', number: (day) => Math.ceil(dayOfYear(thursdayOf(day)) / 7) },
    w: { lackedBy: XS.time, token: '1', number: (day) => weekOfMonth(day) },
    E: { lackedBy: XS.time, token: 'N', name: ({ year }) => (year > 0 ? 'ad' : 'bc') },
    C: { token: 'N', name: () => 'ad' },
    H: { lackedBy: XS.date, token: '1', number: ({ hour }) => hour },
    h: { lackedBy: XS.date, token: '1', number: ({ hour }) => hour % 12 || 12 },
    P: { lackedBy: XS.date, token: 'n', name: ({ hour }) => (hour < 12 ? 'am' : 'pm') },
    m: { lackedBy: XS.date, token: '01', number: ({ minute }) => minute },
    s: { lackedBy: XS.date, token: '01', number: ({ second }) => second.trunc().toNumber() },
    f: { lackedBy: XS.date, token: '1' },
    Z: { token: '01:01' },
    z: { token: '01:01' },
  } satisfies Record<string, Component>),
);

const CALENDARS = 'AD AH AME AM AP AS BE CB CE CL CS EE FE ISO JE KE KY ME MS NS OS RS SE SH SS TE VE VS'.split(' ');
const MILITARY_ZONES = 'YXWVUTSRQPONZABCDEFGHIKLM';

export function formatDateTime(given: DateTime, picture: string, locale: Locale): string {
  const dateTime = atPlace(given, locale.place);
  const formatted = picture.replace(/\[\[|\]\]|\[([^[\]]*)\]|[[\]]/g, (found, marker?: string) => {
    if (marker !== undefined) return formatComponent(dateTime, marker.replace(/[ \t\r\n]/g, ''));
    return found.length === 2 ? found[0] : invalid(picture);
  });
  return fallbacksOf(locale) + formatted;
}

/** The prefix, such as `[Language: en]`, that says that another language or calendar was used than was asked for. */
function fallbacksOf({ language, calendar = 'AD' }: Locale): string {
  const name = calendar.replace(/^Q\{\}/, '');
  const isOwn = /^Q\{[^{}]+\}/.test(name)
    ? isQualifiedName(name.replace(/^.*\}/, ''))
    : isQualifiedName(name) && name.includes(':');
  if (!isOwn && !CALENDARS.includes(name)) fail('FOFD1340', `There is no calendar ${excerpt(calendar)}.`);
  const isEnglish = !language || /^en(-|$)/i.test(language);
  return (isEnglish ? '' : '[Language: en]') + (['AD', 'ISO', 'CE'].includes(name) ? '' : '[Calendar: AD]');
}

/** A place such as `America/New_York` converts a value that has a time zone to the local time there. */
function atPlace(dateTime: DateTime, place: string | undefined): DateTime {
  if (!place?.includes('/') || dateTime.timezone === undefined) return dateTime;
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
  const component = COMPONENTS.get(letter) ?? invalid(`[${written}]`);
  if (dateTime.type === component.lackedBy) fail('FOFD1350', `An ${dateTime.type} has no [${letter}].`);
  const marker = markerOf(written);
  if (letter === 'f') return fractionOf(dateTime, marker);
  if (letter === 'Z' || letter === 'z') return zoneOf(dateTime.timezone, marker, letter === 'z' ? 'GMT' : '');
  const { modifier, leastWidth = 0, mostWidth } = marker;
  const asksForName = /^(N|n|Nn)$/.test(marker.token);
  const isServed = asksForName ? component.name : component.number;
  const token = marker.token && isServed ? marker.token : component.token;
  if (/^(N|n|Nn)$/.test(token))
    return inCaseOf(token, abbreviated(component.name!(dateTime), marker)).padEnd(leastWidth);

  const pattern = patternOf(token);
  let number = component.number!(dateTime);
  const signs = pattern ? pattern.mandatory + pattern.optional : 0;
  if (letter === 'Y')
    number %=
      10 **
      (mostWidth === undefined
        ? signs > 1 && marker.leastWidth === undefined
          ? signs
          : Infinity
        : Math.max(mostWidth, pattern?.mandatory ?? 0));
  return numbered(BigInt(number), token, modifier === 'o', leastWidth).padEnd(leastWidth);
}

/** To the usual three letters, if the widths allow that. */
function abbreviated(name: string, { leastWidth = 0, mostWidth = Infinity }: Marker): string {
  return name.length <= mostWidth ? name : name.slice(0, Math.min(Math.max(leastWidth, 3), mostWidth));
}

function markerOf(written: string): Marker {
  const comma = written.lastIndexOf(',');
  const presentation = written.slice(1, comma < 0 ? undefined : comma);
  const [, token, modifier = ''] = /^(.+)([atco])$/su.exec(presentation) ?? ['', presentation];
  if (comma < 0) return { token, modifier, leastWidth: undefined, mostWidth: undefined };
  const [, least, most = '*'] = /^(\d+|\*)(?:-(\d+|\*))?$/.exec(written.slice(comma + 1)) ?? invalid(`[${written}]`);
  const [leastWidth, mostWidth] = [least === '*' ? 1 : Number(least), most === '*' ? undefined : Number(most)];
  return leastWidth < 1 || leastWidth > (mostWidth ?? Infinity)
    ? invalid(`[${written}]`)
    : { token, modifier, leastWidth, mostWidth };
}

/** The digits of a fraction grow to the right, so its picture is read backwards. */
function fractionOf({ second }: DateTime, { token, leastWidth, mostWidth }: Marker): string {
  const reversed = (text: string): string => [...text].reverse().join('');
  const pattern = patternOf(reversed(token)) ?? patternOf('1')!;
  const signs = pattern.mandatory + pattern.optional;
  const least = Math.max(pattern.mandatory, leastWidth ?? 0);
  const most = leastWidth === undefined ? (signs > 1 ? signs : Infinity) : Math.max(mostWidth ?? Infinity, least);
  const digits = (second.toFixed().split('.')[1] ?? '').slice(0, most).replace(/0+$/, '').padEnd(least, '0');
  return reversed(inDigits(reversed(digits), pattern));
}

function zoneOf(timezone: number | undefined, { token, modifier }: Marker, lead: string): string {
  if (token === 'Z' && timezone === undefined) return 'J';
  if (timezone === undefined) return '';
  if (modifier === 't' && timezone === 0) return 'Z';
  if (token === 'Z' && timezone % 60 === 0 && Math.abs(timezone) <= 12 * 60) return MILITARY_ZONES[timezone / 60 + 12];
  const pattern = patternOf(token) ?? patternOf('01:01')!;
  const [hours, minutes] = [Math.floor(Math.abs(timezone) / 60), Math.abs(timezone) % 60];
  const write = (number: number, width: number): string =>
    inDigits(String(number).padStart(width, '0'), { ...pattern, separators: new Map() });
  const [[minuteDigits, separator] = []] = pattern.separators;
  const sign = lead + (timezone < 0 ? '-' : '+');
  if (separator) return sign + write(hours, pattern.mandatory - minuteDigits!) + separator + write(minutes, 2);
  if (pattern.mandatory + pattern.optional > 2) return sign + write(hours * 100 + minutes, pattern.mandatory);
  return sign + write(hours, pattern.mandatory) + (minutes > 0 ? `:${write(minutes, 2)}` : '');
}

/** Undefined for a token without digits. */
function patternOf(token: string): DigitPattern | undefined {
  const { pattern } = orUndefined(() => ({ pattern: digitPatternOf(token) })) ?? invalid(token);
  return pattern;
}

function invalid(picture: string): never {
  return fail('FOFD1340', `${excerpt(picture)} is not a valid picture of a date or a time.`);
}
