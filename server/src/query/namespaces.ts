// Prefixes work without set-up: the request's bindings come first, then the document's own.
import { UNKNOWN_PREFIX } from '../protocol';
import { listed } from '../shared/text';
import { matchAt, NAME_HERE } from '../tree/characters';
import { getOrInsert } from '../tree/collections';
import { nodesNamed } from '../tree/name-index';
import { HTML_NAMESPACE, Kind, type Name, XML_NAMESPACE } from '../tree/node';
import type { Tree } from '../tree/tree';
import { type Query, QueryError, replaceSpan } from './engine';
import { nearest } from './nearest';

export type NamespaceOptions = Pick<Query, 'namespaces' | 'strictNamespaces'>;

/** Every `xmlns` attribute, in document order. */
export function allDeclarations(tree: Tree): [prefix: string, uri: string][] {
  if (!tree.names.all.some(({ kind }) => kind === Kind.Declaration)) return [];
  const kinds = tree.columns.kinds.subarray(0, tree.size);
  const found: [string, string][] = [];
  for (let node = 0; (node = kinds.indexOf(Kind.Declaration, node + 1)) > 0;) {
    found.push([tree.name(node).local, tree.value(node)]);
  }
  return found;
}

/** Each prefix that the document declares, with its URIs in order of first declaration. */
export function declaredPrefixes(tree: Tree): Map<string, string[]> {
  const declared = new Map<string, Set<string>>();
  for (const [prefix, uri] of allDeclarations(tree))
    if (prefix && uri) getOrInsert(declared, prefix, () => new Set()).add(uri);
  return new Map([...declared].map(([prefix, uris]) => [prefix, [...uris]]));
}

/** Whether an element or an attribute has such a name. The table of names may also have some that none has. */
export function hasName(tree: Tree, test: (name: Name) => boolean): boolean {
  return tree.names.all.some((name) => test(name) && nodesNamed(tree, [name]).length > 0);
}

/** Decides which of a document's names a name in an expression stands for. */
export class NamespaceRules {
  /** About the prefixes that have been resolved so far. */
  readonly hints = new Set<string>();
  /** A default namespace that a name without a prefix was allowed to match. */
  lenientNamespace: string | undefined;

  constructor(
    private readonly tree: Tree,
    private readonly options: NamespaceOptions,
  ) {}

  get isStrict(): boolean {
    return this.options.strictNamespaces === true;
  }

  /** The URI; empty for a prefix that the document uses without declaring it; undefined for an unknown one. */
  resolve(prefix: string): string | undefined {
    const { namespaces = {} } = this.options;
    if (Object.hasOwn(namespaces, prefix)) return namespaces[prefix];
    if (prefix === 'xml') return XML_NAMESPACE;
    const uris = this.tree.derived(declaredPrefixes).get(prefix);
    if (!uris) return hasName(this.tree, (name) => name.prefix === prefix && name.uri === '') ? '' : undefined;
    const [uri, count] = [uris[0], uris.length];
    if (count > 1)
      this.hints.add(`The prefix ${prefix} has ${count} meanings in this document; the first, ${uri}, is used.`);
    return uri;
  }

  /** The error for a prefix that stands at `start` of the expression. */
  unknownPrefix(prefix: string, expression: string, start: number): QueryError {
    const declared = this.tree.derived(declaredPrefixes).keys();
    const known = [...new Set([...Object.keys(this.options.namespaces ?? {}), ...declared])];
    const near = nearest(prefix, known);
    let advice = known.length > 0 ? ` Known prefixes: ${listed(known)}.` : '';
    if (near) advice = ` Did you mean ${near}?`;
    const local = matchAt(NAME_HERE, expression, start + prefix.length + 1)?.[0];
    const meant = this.tree.names.all.find((name) => name.local === local && name.kind !== Kind.Declaration);
    if (meant && !near) advice += ` Did you mean ${meant.qualified}?`;
    const message = `The prefix ${prefix} is neither declared in the document nor bound.${advice}`;
    const end = start + prefix.length;
    const written = near ?? meant?.prefix;
    const correction =
      written === undefined ? undefined : replaceSpan(expression, { start, end: end + 1 }, written && `${written}:`);
    return new QueryError(message, start, end, correction, UNKNOWN_PREFIX);
  }

  /**
   * Whether a name's namespace is the one that `prefix` asks for; undefined for an unknown prefix. No prefix asks for
   * names written without one, whatever their default namespace, unless the rules are strict.
   */
  matcher(prefix: string): ((name: Name) => boolean) | undefined {
    // As in a browser, where SVG's `title` is not found by that name.
    if (!prefix && this.tree.readAs === 'html') return (name) => name.uri === '' || name.uri === HTML_NAMESPACE;
    if (!prefix) return (name) => name.prefix === '' && (name.uri === '' || !this.isStrict);
    const uri = this.resolve(prefix);
    if (uri === undefined) return undefined;
    return (name) => (name.uri === '' ? name.prefix === prefix : name.uri === uri);
  }
}
