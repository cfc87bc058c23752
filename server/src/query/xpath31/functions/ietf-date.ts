// The dates of e-mail and HTTP, such as "Wed, 06 Jun 1994 07:29:35 GMT".
import { normalizeSpace } from '../../xpath/strings';
import { MONTH_NAMES, WEEKDAY_NAMES } from '../model/calendar';
import { excerpt, fail } from '../model/errors';
import { parseDateTime, type DateTime } from '../model/date-times';
import { padded } from '../model/numbers';
import { XS } from '../model/types';

const HOURS_BEHIND_UTC = { utc: 0, ut: 0, gmt: 0, est: 5, edt: 4, cst: 6, cdt: 5, mst: 7, mdt: 6, pst: 8, pdt: 7 };
const MONTHS = MONTH_NAMES.map((name) => name.slice(0, 3));

const WEEKDAY = `(?:(?:${[...WEEKDAY_NAMES, ...WEEKDAY_NAMES.map((name) => name.slice(0, 3))].join('|')}),? )?`;
const [DAY, MONTH, YEAR] = ['(?<day>\\d\\d?)', `(?<month>${MONTHS.join('|')})`, '(?<year>\\d\\d(?:\\d\\d)?)'];
const GAP = '(?: ?- ?| )';
const ZONE_NAME = Object.keys(HOURS_BEHIND_UTC).join('|');
const OFFSET = `(?<sign>[+-])(?<hours>\\d\\d??):?(?<minutes>[0-5]\\d)?(?: ?\\( ?(?:${ZONE_NAME}) ?\\))?`;
const TIME = `(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d(?:\\.\\d+)?))?(?: ?(?:(?<zone>${ZONE_NAME})|${OFFSET}))?`;

const FORMS = [`${DAY}${GAP}${MONTH}${GAP}${YEAR} ${TIME}`, `${MONTH}${GAP}${DAY} ${TIME} ${YEAR}`].map(
  (form) => new RegExp(`^${WEEKDAY}${form}$`),
);

export function parseIetfDate(text: string): DateTime {
  const tidied = normalizeSpace(text).toLowerCase();
  const written = FORMS.map((form) => form.exec(tidied)?.groups).find(Boolean);
  const dateTime = written && parseDateTime(inIsoForm(written), XS.dateTime);
  return dateTime ?? fail('FORG0010', `${excerpt(text)} is not a date as e-mail and HTTP write them.`);
}

function inIsoForm(written: Record<string, string>): string {
  const { year, month, day, hour, minute, second = '00', zone = 'utc', sign = '-', minutes = '00' } = written;
  const hours = written.hours ?? HOURS_BEHIND_UTC[zone as keyof typeof HOURS_BEHIND_UTC];
  const date = `${year.padStart(4, '19')}-${padded(MONTHS.indexOf(month) + 1)}-${padded(Number(day))}`;
  return `${date}T${padded(Number(hour))}:${minute}:${second}${sign}${padded(Number(hours))}:${minutes}`;
}
