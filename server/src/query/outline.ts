import { keepingRecent } from './recent-parses';

export interface Outline {
  /** The expression without what stands inside quotes, brackets and braces. */
  outline: string;
  /** How deep those nest. */
  depth: number;
}

/** A look at an expression that needs no knowledge of its dialect. */
export const outlineOf = keepingRecent((expression): Outline => {
  let outline = '';
  let [depth, deepest] = [0, 0];
  let quote = '';
  for (const character of expression) {
    const wasOutside = depth === 0 && !quote;
    if (quote) quote = character === quote ? '' : quote;
    else if (`'"`.includes(character)) quote = character;
    else if ('([{'.includes(character)) deepest = Math.max(deepest, ++depth);
    else if (')]}'.includes(character) && depth > 0) depth--;
    if (wasOutside || (depth === 0 && !quote)) outline += character;
  }
  return { outline, depth: deepest };
});
