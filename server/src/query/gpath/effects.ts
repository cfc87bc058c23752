// Whether a script prints or changes something. One that does neither can be run with shortcuts.
import { type Block, type Chain, type Expression, expressionsOf, type Link, withAllParts } from './syntax/ast';

const ADDING_METHODS = ['add', 'addAll', 'put', 'putAll'];
/** These change a list, but are mostly called for their result. */
const REORDERING_METHODS = ['sort', 'unique'];
/** Nothing else holds the list that one of these gives. */
const LIST_MAKERS = /^(collect|collectMany|findAll|findResults|flatten|list|toList|keySet|values|split|tokenize)$/;

/** Whether the script has a print statement. If so, its output is its result, even when that is empty. */
export function prints(block: Block): boolean {
  return withAllParts(expressionsOf(block)).some(({ type }) => type === 'print');
}

export interface Effects {
  prints: boolean;
  changesValues: boolean;
  /** A closure with effects may run elsewhere than where it is written. */
  areHidden: boolean;
}

export function effectsOf(block: Block): Effects {
  const parts = withAllParts(expressionsOf(block));
  const makesMap = (part: Expression): boolean =>
    part.type === 'map' || calls(part, 'collectEntries') || calls(part, 'groupBy');
  const holdsLists = parts.some((part) => part.type === 'definition' || makesMap(part));
  const links = parts.flatMap((part) => (part.type === 'chain' ? part.links : []));
  // Like the methods that add, a closure's `call` stores its arguments.
  const stores = (link: Link): boolean => adds(link) || (link.type === 'call' && link.name === 'call');
  const used = new Set(links.flatMap((link) => (link.type === 'call' && !stores(link) ? link.args : [])));
  const isStoredWithEffects = (part: Expression): boolean =>
    part.type === 'closure' && !used.has(part) && !isPure([part]);
  return {
    prints: prints(block),
    changesValues: parts.some((part) => changes(part) || (part.type === 'chain' && reorders(part, holdsLists))),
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

/** Sorting in place matters only for a list that can be read again. Unless `holdsLists`, a property gives none. */
function reorders({ head, links }: Chain, holdsLists: boolean): boolean {
  const isReordering = (link: Link): boolean => link.type === 'call' && REORDERING_METHODS.includes(link.name);
  const givesOwnList = (link: Link | undefined): boolean => {
    if (!link) return head.type === 'literal' || head.type === 'list';
    if (link.type === 'call') return link.dot === '*.' || LIST_MAKERS.test(link.name) || isReordering(link);
    return link.type !== 'subscript' && !holdsLists;
  };
  return links.some((link, at) => isReordering(link) && (link.dot === '*.' || !givesOwnList(links[at - 1])));
}
