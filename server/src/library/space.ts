// The rule for white space, applied to the live tree.
import { prefixOf } from '../tree/names';
import {
  type Child,
  type ElementName,
  Habits,
  habitsOf,
  type Host,
  type Space,
  TOP_LEVEL,
  type Verdict,
} from '../tree/space';
import { declarationOf } from '../tree/parser/scope';
import { LiveElement, type LiveNode } from './live-tree';
import { declarationFor } from './source';
import { homeOf, inherited, isText, outerOf } from './walk';

const NO_HABITS = new Habits();

export function spaceIn(element: LiveElement): Space {
  return keptVerdictOn(element).space;
}

/** That on the element's parent, also from where a removed element stood. */
export function verdictAround(element: LiveElement): Verdict {
  const outer = outerOf(element);
  return outer ? keptVerdictOn(outer) : TOP_LEVEL;
}

/** Every change asks for one, and each rests on those of all ancestors. */
function keptVerdictOn(element: LiveElement): Verdict {
  if (element.parts.judged) return element.parts.judged.verdict;
  const unjudged: LiveElement[] = [];
  let outer: LiveElement | undefined = element;
  for (; outer && !outer.parts.judged; outer = outerOf(outer)) unjudged.push(outer);
  let judged = outer?.parts.judged;
  const habits = judged?.habits ?? hostIn(element).habits;
  for (const inner of unjudged.reverse()) {
    judged?.heirs.add(inner);
    const verdict = verdictOn(inner, judged?.verdict ?? TOP_LEVEL, habits);
    judged = inner.parts.judged = { verdict, habits, heirs: new Set() };
  }
  return judged!.verdict;
}

export function verdictOn(element: LiveElement, outer: Verdict, habits: Habits): Verdict {
  const { parts } = element;
  const name = (parts.resolvedName ??= nameOf(element));
  parts.holdsText ??= habits.holdsText(name, Array.from(element.children(), asChild));
  return habits.verdictOn(name, parts.holdsText, parts.attributes.get('xml:space')?.value, outer);
}

export function hostIn(element: LiveElement): Host {
  return {
    habits: homeOf(element)?.parsed?.derived(habitsOf) ?? NO_HABITS,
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
