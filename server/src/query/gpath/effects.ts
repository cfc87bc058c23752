// Whether a script prints or changes something. One that does neither can be run with shortcuts.
import { type Block, type Call, type Chain, type Link, type Part, withAllParts } from './syntax/ast';

const ADDING_METHODS = ['add', 'addAll', 'put', 'putAll'];
/** Nothing else holds the list that one of these gives. */
const LIST_MAKERS = /^(collect|collectMany|findAll|findResults|flatten|list|toList|keySet|values|split|tokenize)$/;

export interface Effects {
  /** The script has a print statement, so its output is its result, even when that is empty. */
  prints: boolean;
  changesValues: boolean;
  /** A closure with effects may run elsewhere than where it is written. */
  areHidden: boolean;
}

export function effectsOf(script: Block): Effects {
  const parts = withAllParts(script);
  const holdsLists = parts.some((it) => /definition|map/.test(it.type) || calls(it, 'collectEntries', 'groupBy'));
  // Like the methods that add, a closure's `call` stores its arguments.
  const used = new Set(parts.flatMap((it) => (it.type === 'call' && !adds(it) && it.name !== 'call' ? it.args : [])));
  const isStoredWithEffects = (part: Part): boolean => part.type === 'closure' && !used.has(part) && !isPure(part);
  return {
    prints: parts.some(({ type }) => type === 'print'),
    changesValues: parts.some((part) => changes(part, holdsLists)),
    areHidden: parts.some((part) => isStoredWithEffects(part) || calls(part, 'withDefault')),
  };
}

/** Whether evaluating it once more, or not at all, goes unnoticed. It does not see into a closure in a variable. */
export function isPure(syntax: Part): boolean {
  return !withAllParts(syntax).some((it) => it.type === 'print' || changes(it, true) || calls(it, 'declareNamespace'));
}

const calls = (part: Part, ...names: string[]): boolean => part.type === 'call' && names.includes(part.name);
/** `sort` and `unique` change a list, but are mostly called for their result. */
const isSorting = (link: Link): boolean => calls(link, 'sort', 'unique');

/** A map's `get` stores the default that it is given. */
export function adds({ name, args }: Call): boolean {
  return ADDING_METHODS.includes(name) || (name === 'get' && args.length > 1);
}

function changes(part: Part, holdsLists: boolean): boolean {
  if (part.type === 'operand') return part.operator === '<<';
  if (part.type === 'call') return adds(part) || calls(part, 'withDefault') || (part.dot === '*.' && isSorting(part));
  return part.type === 'chain' ? reorders(part, holdsLists) : part.type === 'assignment';
}

/** Sorting in place matters only for a list that can be read again. Unless `holdsLists`, a property gives none. */
function reorders({ head, links }: Chain, holdsLists: boolean): boolean {
  const givesOwnList = (link: Link | undefined): boolean => {
    if (!link) return head.type === 'literal' || head.type === 'list';
    if (link.type === 'call') return link.dot === '*.' || LIST_MAKERS.test(link.name) || isSorting(link);
    return link.type !== 'subscript' && !holdsLists;
  };
  return links.some((link, at) => isSorting(link) && !givesOwnList(links[at - 1]));
}
