// The corrections of an empty result that all dialects share.
import type { Dialect } from '../../protocol';
import type { Finding } from '../assist/finding';
import type { Query } from '../engine';
import { escapingHint, unescapings } from '../escaped-expression';
import { findEscapedXml, type TryExpression } from './escaped-xml';
import { findPlainWord } from './plain-word';

export interface Correction extends Finding {
  /** It is likelier than what the dialect itself suggests. */
  comesFirst: boolean;
}

export function findCorrection(query: Query, dialect: Dialect, tryExpression: TryExpression): Correction | undefined {
  const layers = unescapings(query.expression);
  // A Xen path takes &quot;a&quot; for a value without quotes, which nobody means.
  const isQuoting = /=\s*&(?:quot|apos);/.test(query.expression);
  const correction =
    layers.find((layer) => tryExpression(layer) === 'finds') ??
    layers.find((layer) => isQuoting && tryExpression(layer) === 'empty');
  if (correction) return { hint: escapingHint(query.expression), correction, comesFirst: true };
  const escaped = findEscapedXml(query, dialect, tryExpression);
  return escaped ? { ...escaped, comesFirst: true } : findPlainWord(query);
}
