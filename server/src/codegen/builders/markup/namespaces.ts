import { NC_NAME } from '../../../tree/characters';
import { Kind, type Name, type NodeId, XMLNS_NAMESPACE } from '../../../tree/node';
import { declarationOf } from '../../../tree/parser/scope';
import { listIn } from '../../../tree/prefixes';
import type { Tree } from '../../../tree/tree';
import type { Attribute, Named, Scope, Warn } from './model';

const PREFIX_OR_WORD = new RegExp(`(${NC_NAME})(:)?`, 'gu');

export function namedOf({ qualified, prefix, local, uri }: Omit<Name, 'id'>): Named {
  return { name: qualified, prefix, local, uri: uri || (prefix && placeholderFor(prefix)) };
}

/** The declarations of ancestors that an element needs to stand alone: for its names, and for prefixes in its values. */
export function inheritedDeclarations(tree: Tree, element: NodeId, warn: Warn): Attribute<string>[] {
  const inherited = tree.namespacesInScope(tree.parent(element));
  inherited.delete('xml');
  if (inherited.size === 0 && tree.wellFormed) return [];
  const used = new Set(['']);
  for (let node = element; node < tree.subtreeEnd(element); node++) {
    const { kind, prefix, local, uri } = tree.name(node);
    if (kind === Kind.Declaration) continue;
    used.add(prefix);
    if (prefix && !uri) {
      inherited.set(prefix, placeholderFor(prefix));
      warn(`The prefix ${prefix} is not declared, so the code binds it to ${placeholderFor(prefix)}.`);
    }
    if (kind !== Kind.Attribute && kind !== Kind.Text) continue;
    const isList = listIn(tree, node) === 'prefixes' || local.endsWith('-prefixes');
    for (const [, word, colon] of tree.value(node).matchAll(PREFIX_OR_WORD)) if (colon || isList) used.add(word);
  }
  for (const declaration of tree.declarations(element)) used.delete(tree.name(declaration).local);
  return [...inherited].filter(([prefix]) => used.has(prefix)).map(([prefix, value]) => declaration(prefix, value));
}

export function declaration(prefix: string, value: string): Attribute<string> {
  const name = declarationOf(prefix);
  return { name, prefix: prefix && 'xmlns', local: prefix, uri: XMLNS_NAMESPACE, value, declares: prefix };
}

/** The scope of an element with these attributes. It is the outer map itself if they declare nothing. */
export function scopeWith(outer: Scope, attributes: Attribute<string>[]): Scope {
  let scope: Map<string, string> | undefined;
  for (const { declares, value } of attributes) {
    if (declares === undefined) continue;
    (scope ??= new Map(outer)).delete(declares);
    scope.set(declares, value);
  }
  return scope ?? outer;
}

function placeholderFor(prefix: string): string {
  return `urn:undeclared:${encodeURIComponent(prefix)}`;
}
