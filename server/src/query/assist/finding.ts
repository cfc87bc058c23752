import { formatCount } from '../../shared/text';

/** Why a part of an expression matched nothing. */
export interface Finding {
  hint: string;
  /** The whole expression, corrected. */
  correction?: string;
  /** Less likely corrections. */
  alternatives?: string[];
}

const MAX_LISTED = 8;

export function listed(words: string[]): string {
  const more = words.length - MAX_LISTED;
  return words.slice(0, MAX_LISTED).join(', ') + (more > 0 ? ` and ${formatCount(more)} more` : '');
}
