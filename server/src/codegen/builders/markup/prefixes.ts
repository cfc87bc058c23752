// Namespaces with several prefixes, among which some libraries choose for themselves.
import { getOrInsert } from '../../../tree/collections';
import { declarationsOf, type Element, elementsOf, type Node, type Scope } from './model';

/** A prefix in a start tag. Each list holds prefixes of the same namespace, with the empty one for the default. */
export interface PrefixUse {
  place: 'element' | 'attribute' | 'declaration';
  prefix: string;
  uri: string;
  /** The prefixes in scope, in the order of their declarations. */
  inScope: string[];
  inParent: string[];
  /** The prefixes that names use, anywhere in the XML. */
  inNames: string[];
  /** The namespace of the nearest ancestor whose name has no prefix. */
  outerDefault: string | undefined;
  /** Whether any prefix has two meanings, anywhere. */
  hasRebinding: boolean;
  /** Whether an ancestor had this binding, and a nearer one replaced it. */
  isRestored: boolean;
}

/** What an element's ancestors have declared. */
interface Ancestry {
  scope: Scope;
  outerDefault?: string;
  /** The bindings that a declaration has replaced. */
  hidden: [prefix: string, uri: string | undefined][];
}

/** Each use of a prefix where another could stand, or that gets an earlier meaning back. */
export function* ambiguousPrefixes(nodes: Node<string>[]): Generator<PrefixUse> {
  const elements = elementsOf(nodes);
  const used = prefixesInNames(elements);
  const hasRebinding = reboundPrefixes(elements).size > 0;
  const top: Ancestry = { scope: new Map(), hidden: [] };
  const ancestries = new Map<Node<string>, Ancestry>();
  for (const element of elements.toReversed()) {
    const { scope, outerDefault, hidden } = ancestries.get(element) ?? top;
    const replaced = declarationsOf(element).filter(([prefix, uri]) => (scope.get(prefix) ?? uri) !== uri);
    const inside: Ancestry = {
      scope: element.scope,
      outerDefault: element.prefix ? outerDefault : element.uri,
      hidden: replaced.reduce((all, [prefix]) => [...all, [prefix, scope.get(prefix)]], hidden),
    };
    for (const child of element.children) ancestries.set(child, inside);
    for (const { place, prefix, uri } of usesIn(element)) {
      const inScope = prefixesFor(uri, element.scope);
      const inParent = prefixesFor(uri, scope);
      const isRestored = !inParent.includes(prefix) && hidden.some(([key, bound]) => key === prefix && bound === uri);
      if (!isRestored && [...inScope, ...inParent].every((each) => each === prefix)) continue;
      const inNames = [...(used.get(uri) ?? [])];
      yield { place, prefix, uri, inScope, inParent, inNames, outerDefault, hasRebinding, isRestored };
    }
  }
}

function prefixesFor(uri: string, scope: Scope): string[] {
  return [...scope].flatMap(([prefix, bound]) => (bound === uri ? prefix : []));
}

function usesIn({ prefix, uri, attributes }: Element<string>): Pick<PrefixUse, 'place' | 'prefix' | 'uri'>[] {
  const inTag = attributes.map((each) =>
    each.declares === undefined
      ? { place: 'attribute' as const, prefix: each.prefix, uri: each.uri }
      : { place: 'declaration' as const, prefix: each.declares, uri: each.value },
  );
  return [{ place: 'element' as const, prefix, uri }, ...inTag].filter((use) => use.uri !== '');
}

/** The prefixes that names use, by namespace. */
export function prefixesInNames(elements: Element[]): Map<string, Set<string>> {
  const prefixes = new Map<string, Set<string>>();
  const names = elements.flatMap((element) => [element, ...element.attributes]);
  for (const { uri, prefix } of names) getOrInsert(prefixes, uri, () => new Set<string>()).add(prefix);
  return prefixes;
}

export function reboundPrefixes(elements: Element[]): Set<string> {
  const declarations = elements.flatMap(declarationsOf);
  const uris = new Map(declarations);
  return new Set(declarations.flatMap(([prefix, uri]) => (uris.get(prefix) === uri ? [] : prefix)));
}
