// A row of a summary in words, for the command and the view.
import type { SummaryRow } from '../protocol';
import { formatCount } from './text';

export function occurrenceOf({ min, max }: SummaryRow): string {
  return [...(min === 0 ? ['optional'] : []), ...(max > 1 ? ['repeats'] : [])].join(', ');
}

export function typeNameOf({ type, mixed }: SummaryRow): string {
  return mixed ? 'mixed content' : (type ?? '');
}

export function rangeOf({ range }: SummaryRow): string {
  return range && range.min !== range.max ? `${range.min} to ${range.max}` : '';
}

/** For the number of distinct values, or that of one value. */
export function valueCountOf({ capped }: SummaryRow, count: number): string {
  return `${capped ? '≥' : ''}${formatCount(count)}`;
}
