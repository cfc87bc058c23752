// Chapters 8 and 9: durations, dates and times.
import { ofMinutes, SECONDS_IN, type Duration } from '../model/durations';
import { fail } from '../model/errors';
import { IMPLICIT_TIMEZONE, DateTime, WIDEST_TIMEZONE } from '../model/date-times';
import { toInteger } from '../model/numbers';
import { XS } from '../model/types';
import { define, defineLifted, type Definition } from './define';
import { formatDateTime } from './format-date';
import { parseIetfDate } from './ietf-date';

const DATE_FIELDS = { year: 'year', month: 'month', day: 'day' } as const;
const TIME_FIELDS = { hours: 'hour', minutes: 'minute', seconds: 'second' } as const;
const FIELDS = { dateTime: { ...DATE_FIELDS, ...TIME_FIELDS }, date: DATE_FIELDS, time: TIME_FIELDS };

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
