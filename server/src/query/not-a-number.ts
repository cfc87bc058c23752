// Why an answer is NaN.
import { hexReference } from '../languages/xml';
import { clipEnd } from '../shared/text';
import { NONE, type NodeId } from '../tree/node';
import type { Tree } from '../tree/tree';
import type { Hint, Match } from './engine';
import { normalizeSpace } from './xpath/strings';

const MAX_SHOWN = 40;

export function holdsNaN(matches: ArrayLike<Match>): boolean {
  return Array.prototype.some.call(matches, (match: Match) => typeof match !== 'number' && match.text.includes('NaN'));
}

/** `node` is where the text stands, or NONE. */
export function notANumber(tree: Tree, text: string, node: NodeId): Hint {
  // A no-break space would not be seen.
  const shown = normalizeSpace(text).replace(/[^\S ]/g, hexReference);
  const value = shown ? `"${clipEnd(shown, MAX_SHOWN)}"` : 'the empty value';
  const place = node === NONE ? '' : ` on line ${tree.lines.locate(tree.span(node).start).line + 1}`;
  return { code: 'not-a-number', text: `The answer is NaN, since ${value}${place} is not a number.` };
}
