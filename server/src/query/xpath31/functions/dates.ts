// Chapters 8 and 9: durations, dates and times.
import { normalizeSpace } from '../../xpath/strings';
import { MONTH_NAMES, WEEKDAY_NAMES } from '../model/calendar';
import {
  DateTime,
  type Duration,
  IMPLICIT_TIMEZONE,
  ofMinutes,
  parseDateTime,
  SECONDS_IN,
  WIDEST_TIMEZONE,
} from '../model/date-times';
import { excerpt, fail } from '../model/errors';
import { padded, toInteger } from '../model/numbers';
import { XS } from '../model/types';
import { define, defineLifted, type Definition } from './define';
import { formatDateTime } from './format-date';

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
const IETF_FORMS = [`${DAY}${GAP}${MONTH}${GAP}${YEAR} ${TIME}`, `${MONTH}${GAP}${DAY} ${TIME} ${YEAR}`].map(
  (form) => new RegExp(`^${WEEKDAY}${form}$`),
);

const typeOfPart = (name: string): string => (name === 'seconds' ? 'xs:decimal?' : 'xs:integer?');

function durationPart(name: keyof Duration['parts']): Definition {
  return defineLifted(`${name}-from-duration`, ['xs:duration?'], typeOfPart(name), ({ parts }) =>
    name === 'seconds' ? parts.seconds : toInteger(parts[name]),
  );
}

function offsetOf(timezone: Duration): number {
  const minutes = timezone.seconds.toNumber() / SECONDS_IN.minute;
  if (timezone.seconds.mod(SECONDS_IN.minute).isZero() && Math.abs(minutes) <= WIDEST_TIMEZONE) return minutes;
  return fail('FODT0003', `${timezone} is no time zone: those are whole minutes, up to 14 hours either way.`);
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
