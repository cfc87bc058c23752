// The rule for white space, applied to the live tree.
import { prefixOf } from '../tree/names';
import {
  type Child,
  type ElementName,
  WhiteSpaceHeuristics,
  heuristicsOf,
  type Host,
  type Space,
  TOP_LEVEL,
  type WhiteSpaceMode,
} from '../tree/space';
import { declarationOf } from '../tree/parser/scope';
import { LiveElement, type LiveNode } from './live-tree';
import { declarationFor } from './source';
import { homeOf, inherited, isText, outerOf } from './walk';

const NO_HABITS = new WhiteSpaceHeuristics();

export function spaceIn(element: LiveElement): Space {
  return keptModeOf(element).space;
}

/** That on the element's parent, also from where a removed element stood. */
export function modeAround(element: LiveElement): WhiteSpaceMode {
  const outer = outerOf(element);
  return outer ? keptModeOf(outer) : TOP_LEVEL;
}

/** Every change asks for one, and each rests on those of all ancestors. */
function keptModeOf(element: LiveElement): WhiteSpaceMode {
  if (element.parts.judged) return element.parts.judged.mode;
  const unjudged: LiveElement[] = [];
  let outer: LiveElement | undefined = element;
  for (; outer && !outer.parts.judged; outer = outerOf(outer)) unjudged.push(outer);
  let judged = outer?.parts.judged;
  const heuristics = judged?.heuristics ?? hostIn(element).heuristics;
  for (const inner of unjudged.reverse()) {
    judged?.heirs.add(inner);
    const mode = modeOf(inner, judged?.mode ?? TOP_LEVEL, heuristics);
    judged = inner.parts.judged = { mode, heuristics, heirs: new Set() };
  }
  return judged!.mode;
}

export function modeOf(element: LiveElement, outer: WhiteSpaceMode, heuristics: WhiteSpaceHeuristics): WhiteSpaceMode {
  const { parts } = element;
  const name = (parts.resolvedName ??= nameOf(element));
  parts.holdsText ??= heuristics.holdsText(name, Array.from(element.children(), asChild));
  return heuristics.modeOf(name, parts.holdsText, parts.attributes.get('xml:space')?.value, outer);
}

export function hostIn(element: LiveElement): Host {
  return {
    heuristics: homeOf(element)?.parsed?.derived(heuristicsOf) ?? NO_HABITS,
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
  const { name, place } = element;
  // Asking a folded element for its attributes would unfold it.
  if (place?.origin.root) return place.origin.tree.name(place.node);
  const local = prefixOf(name) ? name.slice(name.indexOf(':') + 1) : name;
  return { qualified: name, local, uri: inherited(element, declarationFor(name)) ?? '' };
}

/** As it will be once the element is a child of `parent`. */
export function nameIn(parent: LiveElement, element: LiveElement): ElementName {
  const name = nameOf(element);
  return name.uri ? name : { ...name, uri: inherited(parent, declarationFor(name.qualified)) ?? '' };
}
