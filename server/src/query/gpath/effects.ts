// Whether a script prints or changes something. One that does neither can be run with shortcuts.
import { type Block, type Chain, type Expression, expressionsOf, type Link, withAllParts } from './syntax/ast';

const ADDING_METHODS = ['add', 'addAll', 'put', 'putAll'];
/** These change a list, but are mostly called for their result. */
const REORDERING_METHODS = ['sort', 'unique'];

/** Whether the script has a print statement. If so, its output is its result, even when that is empty. */
export function prints(block: Block): boolean {
  return withAllParts(expressionsOf(block)).some(({ type }) => type === 'print');
}

export function hasEffects(block: Block): boolean {
  const parts = withAllParts(expressionsOf(block));
  const hasVariables = parts.some(({ type }) => type === 'definition');
  return parts.some((part) => changes(part) || (part.type === 'chain' && reorders(part, hasVariables)));
}

/** A map's `get` stores the default that it is given. */
export function adds(link: Link): boolean {
  return link.type === 'call' && (ADDING_METHODS.includes(link.name) || (link.name === 'get' && link.args.length > 1));
}

function changes(syntax: Expression): boolean {
  if (syntax.type === 'operation') return syntax.rest.some(({ operator }) => operator === '<<');
  if (syntax.type !== 'chain') return syntax.type === 'print' || syntax.type === 'assignment';
  return syntax.links.some((link) => adds(link) || (link.type === 'call' && link.name === 'withDefault'));
}

/** Sorting in place matters only for a list that can be read again: `list.sort()`, or `map.key.sort()`. */
function reorders({ head, links }: Chain, hasVariables: boolean): boolean {
  const call = links.find((link) => link.type === 'call');
  if (head.type !== 'variable' || !call || !REORDERING_METHODS.includes(call.name)) return false;
  return hasVariables || call === links[0];
}
