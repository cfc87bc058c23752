import { isQualifiedName } from '../characters';
import { getOrInsert } from '../collections';
import { checkDepth } from '../errors';
import { Kind, type Name, type NameTable, prefixOf, XML_NAMESPACE, type XmlErrorCode, XMLNS_NAMESPACE } from '../node';

export interface ResolvedName {
  name: Name;
  problem?: { code: XmlErrorCode; message: string };
}

/** The namespace bindings at an element. Remembers each name that it has resolved, so a tag costs one lookup. */
export class NamespaceScope {
  private readonly elements = new Map<string, ResolvedName>();
  private readonly attributes = new Map<string, ResolvedName>();
  private readonly inner = new Map<string, NamespaceScope>();

  constructor(
    private readonly names: NameTable,
    private readonly bindings = new Map([['xml', XML_NAMESPACE]]),
    private readonly outer?: NamespaceScope,
    private readonly depth = 0,
  ) {
    // Each lookup may pass all outer scopes, so this cannot wait until missing end tags are recovered.
    checkDepth(depth);
  }

  /** The scope inside an element with these declarations. Repeated records share one, even without end tags. */
  with(bindings: Map<string, string>): NamespaceScope {
    return getOrInsert(this.inner, JSON.stringify([...bindings]), () => {
      const changesNothing = [...bindings].every(([prefix, uri]) => this.lookUp(prefix) === uri);
      return changesNothing ? this : new NamespaceScope(this.names, bindings, this, this.depth + 1);
    });
  }

  element(qualified: string): ResolvedName {
    return this.elements.get(qualified) ?? this.resolve(Kind.Element, qualified, this.elements);
  }

  attribute(qualified: string): ResolvedName {
    return this.attributes.get(qualified) ?? this.resolve(Kind.Attribute, qualified, this.attributes);
  }

  private resolve(role: Kind, qualified: string, cache: Map<string, ResolvedName>): ResolvedName {
    const kind = role === Kind.Attribute && isDeclaration(qualified) ? Kind.Declaration : role;
    const prefix = prefixOf(qualified);
    let uri = '';
    if (kind === Kind.Declaration) uri = XMLNS_NAMESPACE;
    else if (prefix || kind === Kind.Element) uri = this.lookUp(prefix);
    const resolved: ResolvedName = { name: this.names.intern(kind, qualified, uri), problem: undefined };
    if (!isQualifiedName(qualified)) {
      resolved.problem = { code: 'syntax', message: `${qualified} is not a valid name: expected prefix:name.` };
    } else if (prefix && !uri) {
      const message = `The prefix ${prefix} is not declared. Add xmlns:${prefix}="…" here or to an ancestor.`;
      resolved.problem = { code: 'undeclared-prefix', message };
    }
    cache.set(qualified, resolved);
    return resolved;
  }

  private lookUp(prefix: string): string {
    let uri = this.bindings.get(prefix);
    for (let scope = this.outer; scope && uri === undefined; scope = scope.outer) uri = scope.bindings.get(prefix);
    return uri ?? '';
  }
}

export function isDeclaration(qualified: string): boolean {
  return qualified.startsWith('xmlns') && (qualified === 'xmlns' || prefixOf(qualified) === 'xmlns');
}

/** Why the Namespaces recommendation forbids this binding, if it does. */
export function bindingProblem(prefix: string, uri: string, mayUndeclare: boolean): string | undefined {
  if (prefix === 'xmlns' || uri === XMLNS_NAMESPACE) return 'The xmlns prefix and its namespace cannot be declared.';
  if ((prefix === 'xml') !== (uri === XML_NAMESPACE)) return `The prefix xml, and no other, means ${XML_NAMESPACE}.`;
  return prefix && !uri && !mayUndeclare ? `The prefix ${prefix} cannot be bound to an empty name.` : undefined;
}

/** The name of the attribute that declares a prefix. */
export function declarationOf(prefix: string): string {
  return prefix ? `xmlns:${prefix}` : 'xmlns';
}
