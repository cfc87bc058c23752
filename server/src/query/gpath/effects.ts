// Whether a script prints or changes something. One that does neither can be run with shortcuts.
import { type Block, type Chain, type Expression, expressionsOf, type Link, withAllParts } from './syntax/ast';

const ADDING_METHODS = ['add', 'addAll', 'put', 'putAll'];
/** These change a list, but are mostly called for their result. */
const REORDERING_METHODS = ['sort', 'unique'];

/** Whether the script has a print statement. If so, its output is its result, even when that is empty. */
export function prints(block: Block): boolean {
  return withAllParts(expressionsOf(block)).some(({ type }) => type === 'print');
}

export interface Effects {
  changesValues: boolean;
  /** It calls `sort` or `unique`, which change a list even where that cannot be seen. */
  sorts: boolean;
  /** A closure with effects may run elsewhere than where it is written. */
  areHidden: boolean;
}

export function effectsOf(block: Block): Effects {
  const parts = withAllParts(expressionsOf(block));
  const hasVariables = parts.some(({ type }) => type === 'definition');
  const links = parts.flatMap((part) => (part.type === 'chain' ? part.links : []));
  const used = new Set(links.flatMap((link) => (link.type === 'call' && !adds(link) ? link.args : [])));
  const isStoredWithEffects = (part: Expression): boolean =>
    part.type === 'closure' && !used.has(part) && !isPure([part]);
  return {
    changesValues: parts.some((part) => changes(part) || (part.type === 'chain' && reorders(part, hasVariables))),
    sorts: parts.some((part) => REORDERING_METHODS.some((name) => calls(part, name))),
    areHidden: parts.some((part) => isStoredWithEffects(part) || calls(part, 'withDefault')),
  };
}

/** Whether evaluating these once more, or not at all, goes unnoticed. It does not see into a closure in a variable. */
export function isPure(parts: Expression[]): boolean {
  const hasEffect = (part: Expression): boolean =>
    part.type === 'print' ||
    changes(part) ||
    (part.type === 'chain' && (reorders(part, true) || calls(part, 'declareNamespace')));
  return !withAllParts(parts).some(hasEffect);
}

function calls(syntax: Expression, name: string): boolean {
  return syntax.type === 'chain' && syntax.links.some((link) => link.type === 'call' && link.name === name);
}

/** A map's `get` stores the default that it is given. */
export function adds(link: Link): boolean {
  return link.type === 'call' && (ADDING_METHODS.includes(link.name) || (link.name === 'get' && link.args.length > 1));
}

function changes(syntax: Expression): boolean {
  if (syntax.type === 'operation') return syntax.rest.some(({ operator }) => operator === '<<');
  if (syntax.type !== 'chain') return syntax.type === 'assignment';
  return syntax.links.some(adds) || calls(syntax, 'withDefault');
}

/** Sorting in place matters only for a list that can be read again: `list.sort()`, or `map.key.sort()`. */
function reorders({ head, links }: Chain, hasVariables: boolean): boolean {
  const call = links.find((link) => link.type === 'call');
  if (head.type !== 'variable' || !call || !REORDERING_METHODS.includes(call.name)) return false;
  return hasVariables || call === links[0];
}
