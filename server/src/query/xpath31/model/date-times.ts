// Dates, times, the types that hold a part of a date, and durations.
import { unlessThrown } from '../../../tree/errors';
import { type Day, dayNumber, dayNumbered, daysInMonth, modulo } from './calendar';
import { fail } from './errors';
import { Decimal, padded } from './numbers';
import { type AtomicType, XS } from './types';

const DURATION = /^(-?)P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;

export const NO_SECONDS = new Decimal(0);
const SECONDS_IN = { day: 86_400, hour: 3600, minute: 60 };
const MOST_SECONDS = new Decimal(2).pow(63).times(SECONDS_IN.day);

/** Months and seconds have the same sign. */
export class Duration {
  readonly months: number;
  readonly seconds: Decimal;

  /** Drops the part that the type lacks. */
  constructor(
    readonly type: AtomicType,
    months: number,
    seconds: Decimal,
  ) {
    this.months = type === XS.dayTimeDuration ? 0 : months + 0;
    this.seconds = type === XS.yearMonthDuration || seconds.isZero() ? NO_SECONDS : seconds;
    if (!Number.isSafeInteger(this.months) || !this.seconds.abs().lt(MOST_SECONDS)) {
      fail('FODT0002', 'The duration is too long.');
    }
  }

  /** As they are written, each with the duration's sign. */
  get parts(): Record<'years' | 'months' | 'days' | 'hours' | 'minutes' | 'seconds', Decimal> {
    const { months, seconds } = this;
    return {
      years: new Decimal(Math.trunc(months / 12)),
      months: new Decimal(months % 12),
      days: seconds.divToInt(SECONDS_IN.day),
      hours: seconds.mod(SECONDS_IN.day).divToInt(SECONDS_IN.hour),
      minutes: seconds.mod(SECONDS_IN.hour).divToInt(SECONDS_IN.minute),
      seconds: seconds.mod(SECONDS_IN.minute),
    };
  }

  toString(): string {
    const { years, months, days, hours, minutes, seconds } = this.parts;
    const part = (amount: Decimal, unit: string): string => (amount.isZero() ? '' : amount.abs().toFixed() + unit);
    const date = part(years, 'Y') + part(months, 'M') + part(days, 'D');
    const time = part(hours, 'H') + part(minutes, 'M') + part(seconds, 'S');
    if (!date && !time) return this.type === XS.yearMonthDuration ? 'P0M' : 'PT0S';
    return `${this.months < 0 || this.seconds.isNeg() ? '-' : ''}P${date}${time && 'T'}${time}`;
  }
}

export function ofMinutes(minutes: number): Duration {
  return new Duration(XS.dayTimeDuration, 0, new Decimal(minutes * SECONDS_IN.minute));
}

/** Undefined unless the text is a duration of this type. */
export function parseDuration(text: string, type: AtomicType): Duration | undefined {
  const match = DURATION.exec(text);
  if (!match) return undefined;
  const [, minus, years, months, days, hours, minutes, seconds] = match;
  if (type === XS.dayTimeDuration && (years ?? months)) return undefined;
  if (type === XS.yearMonthDuration && (days ?? hours ?? minutes ?? seconds)) return undefined;
  const sign = minus ? -1 : 1;
  const inHours = new Decimal(days ?? 0).times(24).plus(hours ?? 0);
  const inMinutes = inHours.times(60).plus(minutes ?? 0);
  const inSeconds = inMinutes.times(60).plus(seconds ?? 0);
  return new Duration(type, sign * (Number(years ?? 0) * 12 + Number(months ?? 0)), inSeconds.times(sign));
}

type Fields = Day & Pick<DateTime, 'hour' | 'minute' | 'second' | 'timezone'>;

/** The machine's, as it was when the first query ran. It stands for the time zone that a value lacks. */
export const IMPLICIT_TIMEZONE = -new Date().getTimezoneOffset() + 0;
const WIDEST_TIMEZONE = 14 * 60;

const MINUTES_IN_DAY = 24 * 60;
const LAST_YEAR = 999_999_999;

/** Each letter is a field: year, month, day, and `t` for the time of day. */
const LAYOUTS = new Map([
  [XS.dateTime, 'y-m-dTt'],
  [XS.date, 'y-m-d'],
  [XS.time, 't'],
  [XS.gYearMonth, 'y-m'],
  [XS.gYear, 'y'],
  [XS.gMonthDay, '--m-d'],
  [XS.gMonth, '--m'],
  [XS.gDay, '---d'],
]);

const FIELD_PATTERNS: Record<string, string> = {
  y: '(?<year>-?(?:[1-9]\\d{4,}|\\d{4}))',
  m: '(?<month>\\d\\d)',
  d: '(?<day>\\d\\d)',
  t: '(?<hour>\\d\\d):(?<minute>\\d\\d):(?<second>\\d\\d(?:\\.\\d+)?)',
};

const LEXICAL_FORMS = new Map(
  Array.from(LAYOUTS, ([type, layout]) => {
    const fields = layout.replace(/[ymdt]/g, (letter) => FIELD_PATTERNS[letter]);
    return [type, new RegExp(`^${fields}(?<zone>Z|[+-]\\d\\d:[0-5]\\d)?$`)];
  }),
);

export function isDateTimeType(type: AtomicType): boolean {
  return LAYOUTS.has(type.primitive);
}

export class DateTime {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: Decimal;
  /** In minutes east of UTC. */
  readonly timezone: number | undefined;

  /** A field that the type lacks takes a fixed value, in a leap year, so that any two of a type compare. */
  constructor(
    readonly type: AtomicType,
    fields: Fields,
  ) {
    const layout = LAYOUTS.get(type.primitive)!;
    const hasTime = layout.includes('t');
    this.year = layout.includes('y') ? fields.year + 0 : 1972;
    this.month = layout.includes('m') ? fields.month : 1;
    this.day = layout.includes('d') ? fields.day : 1;
    this.hour = hasTime ? fields.hour : 0;
    this.minute = hasTime ? fields.minute : 0;
    this.second = hasTime ? fields.second : NO_SECONDS;
    this.timezone = fields.timezone;
    checkYear(this.year);
  }

  /** A mere part of a date, such as a month, has no order and no arithmetic. */
  get isOrdered(): boolean {
    return this.type.primitive === XS.dateTime || this.type === XS.date || this.type === XS.time;
  }

  /** The whole minutes since the calendar's start, in UTC. */
  get instant(): number {
    return dayNumber(this) * MINUTES_IN_DAY + this.hour * 60 + this.minute - (this.timezone ?? IMPLICIT_TIMEZONE);
  }

  compare(other: DateTime): number {
    return this.instant - other.instant || this.second.cmp(other.second);
  }

  since(other: DateTime): Duration {
    const wholeMinutes = new Decimal(this.instant - other.instant).times(SECONDS_IN.minute);
    return new Duration(XS.dayTimeDuration, 0, wholeMinutes.plus(this.second).minus(other.second));
  }

  /** A day that the month lacks becomes its last. */
  plusMonths(count: number): DateTime {
    const months = this.year * 12 + this.month - 1 + count;
    const [year, month] = [Math.floor(months / 12), modulo(months, 12) + 1];
    return new DateTime(this.type, { ...this, year, month, day: Math.min(this.day, daysInMonth(year, month)) });
  }

  plusSeconds(count: Decimal): DateTime {
    const seconds = this.second.plus(this.type === XS.time ? count.mod(SECONDS_IN.day) : count);
    const rest = seconds.mod(SECONDS_IN.minute);
    const second = rest.lt(0) ? rest.plus(SECONDS_IN.minute) : rest.abs();
    const minutes = this.hour * 60 + this.minute + seconds.minus(second).divToInt(SECONDS_IN.minute).toNumber();
    const days = Math.floor(minutes / MINUTES_IN_DAY);
    checkYear(days / 1000);
    const [hour, minute] = [Math.floor(modulo(minutes, MINUTES_IN_DAY) / 60), modulo(minutes, 60)];
    return new DateTime(this.type, { ...this, ...dayNumbered(dayNumber(this) + days), hour, minute, second });
  }

  /** The same instant in another time zone. To or from none, the clock stays as it is. */
  inTimezone(timezone: number | undefined): DateTime {
    const shift = timezone === undefined || this.timezone === undefined ? 0 : timezone - this.timezone;
    return new DateTime(this.type.primitive, { ...this.plusSeconds(new Decimal(shift * SECONDS_IN.minute)), timezone });
  }

  /** A place such as `America/New_York` converts a value that has a time zone to the local time there. */
  atPlace(place: string): DateTime {
    if (!place.includes('/') || this.timezone === undefined) return this;
    const milliseconds = (this.instant - dayNumber({ year: 1970, month: 1, day: 1 }) * MINUTES_IN_DAY) * 60_000;
    const options = { timeZone: place, timeZoneName: 'longOffset' } as const;
    const written = unlessThrown(() => new Intl.DateTimeFormat('en', options).format(milliseconds));
    return written ? this.inTimezone(zoneOffset(/[+-]\d\d:\d\d/.exec(written)?.[0] ?? 'Z')) : this;
  }

  toString(): string {
    const { year, second, timezone } = this;
    const written: Record<string, string> = {
      y: padded(year, 4),
      m: padded(this.month),
      d: padded(this.day),
      t: `${padded(this.hour)}:${padded(this.minute)}:${second.lt(10) ? '0' : ''}${second.toFixed()}`,
    };
    return LAYOUTS.get(this.type.primitive)!.replace(/[ymdt]/g, (letter) => written[letter]) + zoneText(timezone);
  }
}

/** Undefined unless the text is a value of this type. 24:00:00 is the start of the next day. */
export function parseDateTime(text: string, type: AtomicType): DateTime | undefined {
  const written = LEXICAL_FORMS.get(type.primitive)!.exec(text)?.groups;
  if (!written) return undefined;
  const [year, month, day] = [Number(written.year ?? 0), Number(written.month ?? 1), Number(written.day ?? 1)];
  const [hour, minute] = [Number(written.hour ?? 0), Number(written.minute ?? 0)];
  const second = new Decimal(written.second ?? 0);
  const timezone = written.zone ? zoneOffset(written.zone) : undefined;
  const isDay = day >= 1 && day <= daysInMonth(year, month);
  const isTime = hour < 24 ? minute < 60 && second.lt(60) : hour === 24 && minute === 0 && second.isZero();
  if (!isDay || !isTime || Math.abs(timezone ?? 0) > WIDEST_TIMEZONE) return undefined;
  const dateTime = new DateTime(type, { year, month, day, hour, minute, second, timezone });
  return hour === 24 ? dateTime.plusSeconds(NO_SECONDS) : dateTime;
}

export function dateTimeAt(milliseconds: number): DateTime {
  return parseDateTime(new Date(milliseconds).toISOString(), XS.dateTime)!.inTimezone(IMPLICIT_TIMEZONE);
}

/** In minutes east of UTC. */
export function offsetOf(timezone: Duration): number {
  const minutes = timezone.seconds.toNumber() / SECONDS_IN.minute;
  if (timezone.seconds.mod(SECONDS_IN.minute).isZero() && Math.abs(minutes) <= WIDEST_TIMEZONE) return minutes;
  return fail('FODT0003', `${timezone} is no time zone: those are whole minutes, up to 14 hours either way.`);
}

/** Takes `Z` or `±hh:mm`. */
function zoneOffset(zone: string): number {
  const minutes = Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4));
  return zone[0] === '-' ? 0 - minutes : minutes;
}

function zoneText(timezone: number | undefined): string {
  if (!timezone) return timezone === 0 ? 'Z' : '';
  const minutes = Math.abs(timezone);
  return `${timezone < 0 ? '-' : '+'}${padded(Math.floor(minutes / 60))}:${padded(minutes % 60)}`;
}

function checkYear(year: number): void {
  if (!(Math.abs(year) <= LAST_YEAR)) fail('FODT0001', 'The year has more than nine digits.');
}
