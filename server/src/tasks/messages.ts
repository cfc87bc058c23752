// A log is not well-formed XML, so only errors inside its messages are reported.
import type { Messages, Range } from '../protocol';
import { TOLERATED_ERRORS } from '../tree/node';
import { wholeElementsIn } from '../tree/part';
import type { Tree } from '../tree/tree';
import { rangeOf, spanOf } from './positions';

/** Undefined for one document, and for stray text in a file that is meant to be XML. */
export function messagesIn(tree: Tree, isMeantAsXml: boolean, within?: Range): Messages | undefined {
  if (tree.wellFormed || (tree.readAs !== 'messages' && tree.roots.length < 2)) return undefined;
  const mayHaveText = tree.readAs === 'messages' && !isMeantAsXml;
  const tolerated = [...TOLERATED_ERRORS, 'several-roots', ...(mayHaveText ? ['text-outside-root'] : [])];
  const faults = tree.errors.filter(({ code }) => !tolerated.includes(code));
  if (faults.length > 0 && !mayHaveText) return undefined;
  const span = within && spanOf(tree, within);
  const limit = span && wholeElementsIn(tree, span).length > 0 ? span : undefined;
  const fault = faults.find(({ start }) => !limit || (limit.start <= start && start <= limit.end));
  return { count: tree.roots.length, ...(fault && { fault: { message: fault.message, range: rangeOf(tree, fault) } }) };
}
