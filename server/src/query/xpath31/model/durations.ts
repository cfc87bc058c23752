import { fail } from './errors';
import { Decimal } from './numbers';
import { XS, type AtomicType } from './types';

const LEXICAL = /^(-?)P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;

export const NO_SECONDS = new Decimal(0);
export const SECONDS_IN = { day: 86_400, hour: 3600, minute: 60 };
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
  const match = LEXICAL.exec(text);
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
