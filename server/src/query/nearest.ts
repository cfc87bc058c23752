import { distance } from 'fastest-levenshtein';

/** The candidate that `word` is most likely a misspelling of, if any is close enough to suggest. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const wanted = word.toLowerCase();
  let best: string | undefined;
  let bestCost = Math.max(1, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    const cost = candidate === word ? Infinity : editCost(wanted, candidate.toLowerCase());
    if (cost < bestCost) [best, bestCost] = [candidate, cost];
  }
  return best;
}

/** Stricter, since `b1` and `b2`, `en` and `es`, or `active` and `inactive` are different values, not misspellings. */
export function nearestValue(value: string, candidates: Iterable<string>): string | undefined {
  const fixedPart = (text: string): string => (value.length <= 2 ? text.toLowerCase() : text.replace(/\D/g, ''));
  const isAlike = (other: string): boolean =>
    Math.abs(other.length - value.length) <= 1 && fixedPart(other) === fixedPart(value);
  return nearest(value, [...candidates].filter(isAlike));
}

function editCost(word: string, candidate: string): number {
  const edits = distance(word, candidate);
  const sorted = (text: string): string => [...text].sort().join('');
  // Two swapped letters are one typo, not two.
  if (edits === 2 && sorted(word) === sorted(candidate)) return 1;
  return edits >= Math.max(word.length, candidate.length) ? Infinity : edits;
}
