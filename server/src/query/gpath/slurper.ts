// The document as XmlSlurper sees it: how names match, and what an element's text is.
import { getOrInsert } from '../../tree/collections';
import { nodesNamed } from '../../tree/name-index';
import { XML_NAMESPACE, type Name } from '../../tree/names';
import { Kind, type NodeId } from '../../tree/node';
import type { Tree } from '../../tree/tree';
import { allDeclarations } from '../namespaces';
import { trim } from './values/conversions';

const NO_NODES: NodeId[] = [];

/** The children, or the attributes, with one name. */
export class NameStep {
  private readonly matches: Uint8Array;
  private readonly isAttribute: boolean;
  private named?: Int32Array;

  constructor(
    private readonly tree: Tree,
    private readonly names: Name[],
    readonly property: string,
  ) {
    this.isAttribute = property.startsWith('@');
    this.matches = new Uint8Array(names.length === 0 ? 0 : tree.names.all.length);
    for (const { id } of names) this.matches[id] = 1;
  }

  /** In the whole document. */
  get all(): Int32Array {
    return (this.named ??= nodesNamed(this.tree, this.names));
  }

  /** The parents may be in any order. */
  from(parents: ArrayLike<NodeId>): NodeId[] {
    if (this.names.length === 0) return NO_NODES;
    const { kinds, nameIds, subtreeEnds } = this.tree.columns;
    let found: NodeId[] | undefined;
    for (let index = 0; index < parents.length; index++) {
      const end = subtreeEnds[parents[index]];
      for (let node = parents[index] + 1; node < end; node = subtreeEnds[node]) {
        if (this.matches[nameIds[node]] !== 1) {
          if (this.isAttribute && kinds[node] < Kind.Attribute) break;
        } else if (found) found.push(node);
        // Most results are one node, and a literal reserves no room for more.
        else found = [node];
      }
    }
    return found ?? NO_NODES;
  }
}

/** One query's view of the document. */
export class Slurper {
  /** Set once `..` has given nodes of which one is inside another. No other step does that. */
  hasNestedNodes = false;
  /** Grows whenever a prefix gets another meaning. */
  version = 0;
  private readonly steps = new Map<string, NameStep>();
  private readonly declared: Map<string, string>;

  constructor(
    readonly tree: Tree,
    namespaces: Record<string, string> = {},
  ) {
    this.declared = new Map(Object.entries({ ...namespaces, xml: XML_NAMESPACE }));
  }

  declare(prefix: string, uri: string): void {
    if (this.declared.get(prefix) === uri) return;
    this.declared.set(prefix, uri);
    this.steps.clear();
    this.version++;
  }

  /** For `a`, `p:a`, `*`, `@a` or `@p:a`. */
  step(property: string): NameStep {
    return getOrInsert(this.steps, property, () => new NameStep(this.tree, this.namesFor(property), property));
  }

  private namesFor(property: string): Name[] {
    const kind = property.startsWith('@') ? Kind.Attribute : Kind.Element;
    const written = property.replace(/^@/, '');
    const colon = written.indexOf(':');
    const local = written.slice(colon + 1);
    const prefix = colon < 0 ? '*' : written.slice(0, colon);
    const names = this.tree.names.all.filter((name) => name.kind === kind);
    if (local === '*' && kind === Kind.Element) return names;
    return names.filter((name) => name.local === local).filter(this.namespaceTest(prefix, kind));
  }

  private namespaceTest(prefix: string, kind: Kind): (name: Name) => boolean {
    if (kind === Kind.Attribute && (prefix === '*' || prefix === '')) return (name) => name.prefix === '';
    if (prefix === '*') return () => true;
    const declared = prefix === '' ? '' : this.declared.get(prefix);
    if (declared !== undefined) return (name) => name.uri === declared;
    // XmlSlurper gives a prefix the last meaning that the document gives it.
    const uri = this.tree.derived(allDeclarations).findLast(([each]) => each === prefix)?.[1];
    return (name) => name.uri === uri || (name.prefix === prefix && (kind === Kind.Element || name.uri === ''));
  }
}

export function allElements({ columns: { kinds, size } }: Tree): Int32Array {
  const elements = new Int32Array(size);
  let count = 0;
  for (let node = 0; node < size; node++) if (kinds[node] === Kind.Element) elements[count++] = node;
  return elements.subarray(0, count);
}

/** Leaves out each run of text between two tags that is blank. It may stop early once it has `atLeast` units. */
export function slurpedText(tree: Tree, element: NodeId, atLeast = Infinity): string {
  const { kinds, parents, subtreeEnds } = tree.columns;
  if (kinds[element] > Kind.Element) return tree.value(element);
  let text = '';
  let run = '';
  let owner = element;
  for (let node = element + 1; node < subtreeEnds[element] && text.length < atLeast; node++) {
    if (run !== '' && (kinds[node] === Kind.Element || parents[node] !== owner)) {
      if (trim(run) !== '') text += run;
      run = '';
    }
    if (kinds[node] !== Kind.Text) continue;
    run += tree.value(node);
    owner = parents[node];
  }
  return trim(run) === '' ? text : text + run;
}
