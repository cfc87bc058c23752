// The corrections of an empty result that all dialects share.
import type { Dialect } from '../../protocol';
import { isPlainWord, textSearchFor } from '../../shared/plain-word';
import { Kind, readsAsWritten } from '../../tree/node';
import type { Tree } from '../../tree/tree';
import type { Finding } from '../assist/probe';
import type { Query } from '../engine';
import { escapingHint, unescapings } from '../escaped-expression';
import { hasName } from '../namespaces';
import { findEscapedXml, type TryExpression } from './escaped-xml';

type Occurrence = 'as a word' | 'in a word' | 'in another case';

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

function findPlainWord({ tree, expression }: Query): Correction | undefined {
  const word = expression.trim();
  if (!isPlainWord(word)) return undefined;
  if (hasName(tree, ({ kind, local, qualified }) => kind === Kind.Element && [local, qualified].includes(word)))
    return undefined;
  const lower = word.toLowerCase();
  const isLikeName = hasName(tree, (name) => [name.local, name.qualified].some((it) => it.toLowerCase() === lower));
  const occurrence = occurrenceOf(tree, word);
  if (!occurrence) return undefined;
  const ignoresCase = occurrence === 'in another case';
  return {
    hint: `No element is called ${word}, but a value contains it${ignoresCase ? ', in another letter case' : ''}.`,
    correction: textSearchFor(word, ignoresCase),
    comesFirst: occurrence === 'as a word' && !isLikeName,
  };
}

/** The closest way in which any value contains the word. */
function occurrenceOf(tree: Tree, word: string): Occurrence | undefined {
  const pattern = word.replace(/[.+]/g, '\\$&');
  const inAnyCase = new RegExp(pattern, 'iu');
  const asWord = new RegExp(`(?<![\\p{L}\\p{N}])${pattern}(?![\\p{L}\\p{N}])`, 'u');
  const { kinds, flags, size } = tree.columns;
  // Most words are nowhere in the source, and then only a value that differs from its source text can contain them.
  const isWritten = inAnyCase.test(tree.source.slice(0, tree.source.length));
  let best: Occurrence | undefined;
  for (let node = 0; node < size; node++) {
    if (kinds[node] !== Kind.Text && kinds[node] !== Kind.Attribute) continue;
    if (!isWritten && readsAsWritten(flags[node])) continue;
    const value = tree.value(node);
    if (value.length < word.length || !inAnyCase.test(value)) continue;
    if (asWord.test(value)) return 'as a word';
    if (value.includes(word)) best = 'in a word';
    else if (value.toLowerCase().includes(word.toLowerCase())) best ??= 'in another case';
  }
  return best;
}
