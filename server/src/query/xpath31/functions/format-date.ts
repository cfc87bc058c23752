// fn:format-date, format-time and format-dateTime, in English and the Gregorian calendar.
import { XenError } from '../../../tree/xen-error';
import { fontoxpath } from '../fontoxpath';

const LEXICAL = /^(?:(-?\d{4,})-(\d\d)-(\d\d))?T?(?:(\d\d):(\d\d):(\d\d)(?:\.(\d+))?)?(Z|[+-]\d\d:\d\d)?$/;
const MARKER = /^([YMDdFWwHhPmsfZzCE])(.*?)([otca])?(?:,(\d+|\*)(?:-(\d+|\*))?)?$/;
const DAY = 86_400_000;
const DEFAULT_PRESENTATIONS: Record<string, string> = {
  F: 'n',
  P: 'n',
  C: 'n',
  E: 'n',
  m: '01',
  s: '01',
  Z: '01:01',
  z: '01:01',
};

interface Component {
  number?: number;
  name?: string;
}

interface Style {
  presentation: string;
  modifier?: string;
  least?: number;
  most?: number;
}

/** `lexical` is the string value of an xs:date, xs:time or xs:dateTime. */
export function formatDate(lexical: string, picture: string): string {
  const [, year, month, day, hours, minutes, seconds, fraction = '', zone] = LEXICAL.exec(lexical)!;
  const components = {
    ...(year ? dateComponents(Number(year), Number(month), Number(day)) : {}),
    ...(hours ? timeComponents(Number(hours), Number(minutes), Number(seconds)) : {}),
  };
  return picture.replace(/\[\[|\]\]|\[([^[\]]*)\]|[[\]]/g, (written, marker?: string) => {
    if (written === '[[' || written === ']]') return written[0];
    const [, letter, presentation, modifier, least, most] = MARKER.exec(marker?.replace(/\s/g, '') ?? '') ?? [];
    if (!letter) throw new XenError(`FOFD1340: ${written} in the picture '${picture}' is not valid.`);
    const style = {
      presentation: presentation || (DEFAULT_PRESENTATIONS[letter] ?? '1'),
      modifier,
      least: Number(least) || undefined,
      most: Number(most) || undefined,
    };
    if (letter === 'Z' || letter === 'z') return zone ? (letter === 'z' ? 'GMT' : '') + formatZone(zone, style) : '';
    if (letter === 'f' && hours) return formatFraction(fraction, style);
    if (!components[letter]) throw new XenError(`FOFD1350: The value ${lexical} has no component [${letter}].`);
    return formatComponent(components[letter], style, letter === 'Y');
  });
}

function dateComponents(year: number, month: number, day: number): Record<string, Component> {
  const date = new Date(new Date(0).setUTCFullYear(year, month - 1, day));
  const nameOf = (options: Intl.DateTimeFormatOptions): string =>
    date.toLocaleDateString('en', { ...options, timeZone: 'UTC' });
  const dayOfYear = (of: Date): number => (of.getTime() - new Date(of).setUTCMonth(0, 1)) / DAY + 1;
  const weekday = date.getUTCDay() || 7;
  // A week belongs to the month and the year of its Thursday.
  const thursday = new Date(date.getTime() + (4 - weekday) * DAY);
  return {
    Y: { number: Math.abs(year) },
    M: {
      number: month,
      get name() {
        return nameOf({ month: 'long' });
      },
    },
    D: { number: day },
    d: { number: dayOfYear(date) },
    F: {
      number: weekday,
      get name() {
        return nameOf({ weekday: 'long' });
      },
    },
    W: { number: Math.ceil(dayOfYear(thursday) / 7) },
    w: { number: Math.ceil(thursday.getUTCDate() / 7) },
    E: { name: year > 0 ? 'AD' : 'BC' },
    C: { name: 'AD' },
  };
}

function timeComponents(hours: number, minutes: number, seconds: number): Record<string, Component> {
  const name = hours < 12 ? 'am' : 'pm';
  return {
    H: { number: hours },
    h: { number: hours % 12 || 12 },
    P: { name },
    m: { number: minutes },
    s: { number: seconds },
  };
}

function formatComponent(
  component: Component,
  { presentation, modifier, least = 0, most }: Style,
  isYear: boolean,
): string {
  const { number } = component;
  const name = /^(N|n|Nn)$/.test(presentation) || number === undefined ? component.name : undefined;
  if (name !== undefined) {
    const upper = presentation === 'N' ? name.length : presentation === 'Nn' ? 1 : 0;
    return (name.slice(0, upper).toUpperCase() + name.slice(upper).toLowerCase()).slice(0, most).padEnd(least);
  }
  if (/^[IiAa]$/.test(presentation)) {
    return fontoxpath().evaluateXPathToString('format-integer(xs:integer($number), $presentation)', null, null, {
      number,
      presentation,
    });
  }
  const places = presentation.replace(/[^\d#]/g, '').length;
  const kept = isYear ? (most ?? (places > 1 ? places : Infinity)) : Infinity;
  const digits = String(number! % 10 ** kept).padStart(Math.max(least, presentation.replace(/\D/g, '').length), '0');
  return modifier === 'o'
    ? digits + (/1\d$/.test(digits) ? 'th' : (['th', 'st', 'nd', 'rd'][number! % 10] ?? 'th'))
    : digits;
}

function formatFraction(fraction: string, { presentation, least = 0, most }: Style): string {
  const mandatory = Math.max(least, presentation.replace(/\D/g, '').length);
  const limit = Math.max(mandatory, most ?? (presentation.length > 1 ? presentation.length : Infinity));
  return fraction.slice(0, limit).replace(/0+$/, '').padEnd(mandatory, '0');
}

function formatZone(zone: string, { presentation, modifier }: Style): string {
  const [, sign, hours, minutes] = /(.)(\d\d):(\d\d)/.exec(zone === 'Z' ? '+00:00' : zone)!;
  if (modifier === 't' && hours + minutes === '0000') return 'Z';
  const [, lead = '00', separator = ':'] = /^(\d+)(\D)?/.exec(presentation) ?? [];
  const isJoined = lead.length > 2;
  const hour = String(Number(hours)).padStart(isJoined ? lead.length - 2 : lead.length, '0');
  if (isJoined) return sign + hour + minutes;
  return sign + hour + (presentation === lead && minutes === '00' ? '' : separator + minutes);
}
