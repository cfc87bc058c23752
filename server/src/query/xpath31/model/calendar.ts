// The Gregorian calendar, for all years. Year 0 is 1 BC, and day 0 is 1 January 1970.

export interface Day {
  year: number;
  month: number;
  day: number;
}

export const MONTH_NAMES =
  'january february march april may june july august september october november december'.split(' ');
export const WEEKDAY_NAMES = 'monday tuesday wednesday thursday friday saturday sunday'.split(' ');

const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const MILLISECONDS_IN_DAY = 86_400_000;
/** `Date` lacks the farthest years, but the calendar repeats after this many. */
const CYCLE = { years: 400, days: 146_097 };

export function daysInMonth(year: number, month: number): number {
  const isLeapYear = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return month === 2 && isLeapYear ? 29 : MONTH_LENGTHS[month - 1];
}

export function dayNumber({ year, month, day }: Day): number {
  const cycles = Math.floor((year - 1970) / CYCLE.years);
  return cycles * CYCLE.days + Date.UTC(year - cycles * CYCLE.years, month - 1, day) / MILLISECONDS_IN_DAY;
}

export function dayNumbered(number: number): Day {
  const date = new Date(modulo(number, CYCLE.days) * MILLISECONDS_IN_DAY);
  const year = date.getUTCFullYear() + Math.floor(number / CYCLE.days) * CYCLE.years;
  return { year, month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

/** From 1 for Monday to 7. Day 0 was a Thursday. */
export function weekdayOf(day: Day): number {
  return modulo(dayNumber(day) + 3, 7) + 1;
}

/** Never negative. */
export function modulo(number: number, divisor: number): number {
  return ((number % divisor) + divisor) % divisor;
}
