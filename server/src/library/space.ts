// The rule for white space, applied to the live tree.
import { prefixOf } from '../tree/names';
import {
  type Child,
  type ElementName,
  WhiteSpaceHeuristics,
  heuristicsOf,
  type Destination,
  type Space,
  TOP_LEVEL,
  type WhiteSpaceMode,
} from '../tree/space';
import { declarationOf } from '../tree/parser/scope';
import { LiveElement, type LiveNode } from './live-tree';
import { declarationFor } from './source';
import { documentOf, inherited, isText, outerOf } from './walk';

const DEFAULT_HEURISTICS = new WhiteSpaceHeuristics();

export function spaceIn(element: LiveElement): Space {
  return cachedModeOf(element).space;
}

/** The white-space mode of the element's parent. For a removed element, that of its former parent. */
export function modeAround(element: LiveElement): WhiteSpaceMode {
  const outer = outerOf(element);
  return outer ? cachedModeOf(outer) : TOP_LEVEL;
}

/** The mode is cached, since every change needs it and it depends on the modes of all ancestors. */
function cachedModeOf(element: LiveElement): WhiteSpaceMode {
  if (element.parts.cached) return element.parts.cached.mode;
  const uncached: LiveElement[] = [];
  let outer: LiveElement | undefined = element;
  for (; outer && !outer.parts.cached; outer = outerOf(outer)) uncached.push(outer);
  let cached = outer?.parts.cached;
  const heuristics = cached?.heuristics ?? destinationIn(element).heuristics;
  for (const inner of uncached.reverse()) {
    cached?.dependents.add(inner);
    const mode = modeOf(inner, cached?.mode ?? TOP_LEVEL, heuristics);
    cached = inner.parts.cached = { mode, heuristics, dependents: new Set() };
  }
  return cached!.mode;
}

export function modeOf(element: LiveElement, outer: WhiteSpaceMode, heuristics: WhiteSpaceHeuristics): WhiteSpaceMode {
  const { parts } = element;
  const name = (parts.resolvedName ??= nameOf(element));
  parts.holdsText ??= heuristics.holdsText(name, Array.from(element.children(), asChild));
  return heuristics.modeOf(name, parts.holdsText, parts.attributes.get('xml:space')?.value, outer);
}

export function destinationIn(element: LiveElement): Destination {
  return {
    heuristics: documentOf(element)?.parsed?.derived(heuristicsOf) ?? DEFAULT_HEURISTICS,
    namespaceOf: (prefix) => inherited(element, declarationOf(prefix)) ?? '',
  };
}

function asChild(node: LiveNode): Child {
  if (node instanceof LiveElement) return nameOf(node);
  if (!isText(node)) return null;
  // Source without a value is a reference to markup.
  return node.fromEntity || node.value === '' ? node.value : node.source;
}

export function nameOf(element: LiveElement): ElementName {
  const { name, parsedAt } = element;
  // Asking a folded element for its attributes would unfold it.
  if (parsedAt?.sourceTree.root) return parsedAt.sourceTree.tree.name(parsedAt.node);
  const local = prefixOf(name) ? name.slice(name.indexOf(':') + 1) : name;
  return { qualified: name, local, uri: inherited(element, declarationFor(name)) ?? '' };
}

/** The name and namespace that the element will have as a child of `parent`. */
export function nameIn(parent: LiveElement, element: LiveElement): ElementName {
  const name = nameOf(element);
  return name.uri ? name : { ...name, uri: inherited(parent, declarationFor(name.qualified)) ?? '' };
}
