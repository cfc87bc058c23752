// Whether a script prints or changes something. One that does neither can be run with shortcuts.
import {
  type Block,
  type Call,
  type Chain,
  type Expression,
  expressionsOf,
  type Link,
  withAllParts,
} from './syntax/ast';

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
  const holdsLists = parts.some(
    (part) => part.type === 'definition' || part.type === 'map' || calls(part, 'collectEntries', 'groupBy'),
  );
  // Like the methods that add, a closure's `call` stores its arguments.
  const used = new Set(parts.flatMap(callsOf).flatMap((call) => (adds(call) || call.name === 'call' ? [] : call.args)));
  const isStoredWithEffects = (part: Expression): boolean =>
    part.type === 'closure' && !used.has(part) && !isPure([part]);
  return {
    prints: prints(block),
    changesValues: parts.some((part) => changes(part, holdsLists)),
    areHidden: parts.some((part) => isStoredWithEffects(part) || calls(part, 'withDefault')),
  };
}

/** Whether evaluating these once more, or not at all, goes unnoticed. It does not see into a closure in a variable. */
export function isPure(parts: Expression[]): boolean {
  return !withAllParts(parts).some((it) => it.type === 'print' || changes(it, true) || calls(it, 'declareNamespace'));
}

function callsOf(syntax: Expression): Call[] {
  return syntax.type === 'chain' ? syntax.links.filter((link) => link.type === 'call') : [];
}

const calls = (syntax: Expression, ...names: string[]): boolean =>
  callsOf(syntax).some((it) => names.includes(it.name));

/** A map's `get` stores the default that it is given. */
export function adds({ name, args }: Call): boolean {
  return ADDING_METHODS.includes(name) || (name === 'get' && args.length > 1);
}

function changes(syntax: Expression, holdsLists: boolean): boolean {
  if (syntax.type === 'operation') return syntax.rest.some(({ operator }) => operator === '<<');
  if (syntax.type !== 'chain') return syntax.type === 'assignment';
  return callsOf(syntax).some(adds) || calls(syntax, 'withDefault') || reorders(syntax, holdsLists);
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
