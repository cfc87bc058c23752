// The Gregorian calendar, for all years. Year 0 is 1 BC, and day 0 is 1 January of it.

export interface Day {
  year: number;
  month: number;
  day: number;
}

export const MONTH_NAMES =
  'january february march april may june july august september october november december'.split(' ');
export const WEEKDAY_NAMES = 'monday tuesday wednesday thursday friday saturday sunday'.split(' ');

const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const DAYS_IN_MEAN_YEAR = 365.2425;
/** Day 0 was a Saturday. */
const FIRST_WEEKDAY = 6;

export function daysInMonth(year: number, month: number): number {
  const isLeapYear = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return month === 2 && isLeapYear ? 29 : MONTH_LENGTHS[month - 1];
}

export function dayNumber({ year, month, day }: Day): number {
  let days = year * 365 + Math.ceil(year / 4) - Math.ceil(year / 100) + Math.ceil(year / 400);
  for (let earlier = 1; earlier < month; earlier++) days += daysInMonth(year, earlier);
  return days + day - 1;
}

export function dayNumbered(number: number): Day {
  let year = Math.floor(number / DAYS_IN_MEAN_YEAR) + 1;
  while (dayNumber({ year, month: 1, day: 1 }) > number) year--;
  let [month, day] = [1, number - dayNumber({ year, month: 1, day: 1 }) + 1];
  while (day > daysInMonth(year, month)) day -= daysInMonth(year, month++);
  return { year, month, day };
}

/** From 1 for Monday to 7. */
export function weekdayOf(day: Day): number {
  return modulo(dayNumber(day) + FIRST_WEEKDAY - 1, 7) + 1;
}

/** Never negative. */
export function modulo(number: number, divisor: number): number {
  return ((number % divisor) + divisor) % divisor;
}
