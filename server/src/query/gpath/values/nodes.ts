// The document as XmlSlurper sees it: how names match, what an element's text is, and what a path gives.
import { getOrInsert, lowerBound } from '../../../tree/collections';
import { nodesNamed, within } from '../../../tree/name-index';
import { Kind, type Name, type NodeId, NONE, XML_NAMESPACE } from '../../../tree/node';
import type { Tree } from '../../../tree/tree';
import { allDeclarations } from '../../namespaces';
import { trim } from './numbers';

const NO_NODES: NodeId[] = [];

/** The children, or the attributes, with one name. */
class NameStep {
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

function allElements({ columns: { kinds, size } }: Tree): Int32Array {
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

/**
 * Which of XmlSlurper's classes the nodes would be in, since these differ in truth, in equality and in what a step
 * from them gives: `one` is a NodeChild or an Attribute, `many` is NodeChildren or Attributes, `none` is NoChildren,
 * and `list` is a List or an Iterator of single nodes.
 */
type Shape = 'one' | 'many' | 'none' | 'list';

/** Elements or attributes. Unless they are a `list` or come from `..`, they are in document order and none is inside another. */
export class Nodes {
  constructor(
    readonly slurper: Slurper,
    readonly ids: ArrayLike<NodeId>,
    readonly shape: Shape,
    /** The name that the step asked for. */
    readonly stepName = '',
  ) {}

  get tree(): Tree {
    return this.slurper.tree;
  }

  get length(): number {
    return this.ids.length;
  }

  at(index: number): Nodes {
    return this.with([this.ids[index]], 'one', '');
  }

  with(ids: ArrayLike<NodeId>, shape: Shape, stepName = this.stepName): Nodes {
    return new Nodes(this.slurper, ids, shape, stepName);
  }

  name(): string {
    return this.shape === 'one' ? this.tree.name(this.ids[0]).local : this.stepName.replace(/^@?(.*:)?/, '');
  }

  /** It may stop early once it has `atLeast` units. */
  text(atLeast = Infinity): string {
    let text = '';
    for (let index = 0; index < this.ids.length && text.length < atLeast; index++)
      text += slurpedText(this.tree, this.ids[index], atLeast);
    return text;
  }

  /** The nodes in all members. */
  all(): ArrayLike<NodeId> {
    return this.ids;
  }

  /** The children or attributes that a property's name selects. */
  step(name: string): Nodes {
    return this.with(this.slurper.step(name).from(this.ids), 'many', name);
  }

  parent(): Nodes {
    const { parents, kinds } = this.tree.columns;
    let found: NodeId[] = [];
    for (let index = 0; index < this.ids.length; index++) {
      // XmlSlurper takes attributes for their elements here.
      const node = this.ids[index];
      const parent = parents[kinds[node] === Kind.Attribute && this.shape === 'many' ? parents[node] : node];
      if (kinds[parent] === Kind.Element && parent !== (found.at(-1) ?? NONE)) found.push(parent);
    }
    if (this.slurper.hasNestedNodes) found = [...new Set(found)];
    if (this.shape === 'one') return found.length === 0 ? this : this.with(found, 'one');
    return this.with(found, 'many', found.length === 0 ? '' : this.tree.name(found[0]).local);
  }

  /** E4X's `..name`: each node once, in document order. */
  descendants(name: string): Nodes {
    const { tree, slurper } = this;
    const found: NodeId[] = [];
    let covered = 0;
    for (const ancestor of Int32Array.from(this.ids).sort()) {
      if (ancestor < covered) continue;
      covered = tree.subtreeEnd(ancestor);
      for (const node of within(tree, slurper.step(name).all, ancestor)) found.push(node);
    }
    if (found.some((node, at) => found[at + 1] < tree.subtreeEnd(node))) slurper.hasNestedNodes = true;
    return this.with(found, 'many', name);
  }

  depthFirst(): Nodes {
    return this.with(this.selfAndDescendantsAmong(this.tree.derived(allElements)), 'list');
  }

  /** The candidates are in document order. */
  selfAndDescendantsAmong(candidates: Int32Array): ArrayLike<NodeId> {
    const inside = (node: NodeId): Int32Array => {
      const first = lowerBound(candidates, node);
      return candidates.subarray(first, lowerBound(candidates, this.tree.subtreeEnd(node), first));
    };
    return this.length === 1 ? inside(this.ids[0]) : Array.from(this.ids).flatMap((node) => Array.from(inside(node)));
  }

  breadthFirst(): Nodes {
    const levels = [Array.from(this.ids)];
    for (const level of levels) if (level.length > 0) levels.push(this.slurper.step('*').from(level));
    return this.with(levels.flat(), 'list');
  }
}

/** What `childNodes()` gives: XmlSlurper's inner nodes, whose `name` is their name and whose children include text. */
export class BareNodes extends Nodes {
  override with(ids: ArrayLike<NodeId>, shape: Shape, stepName = this.stepName): Nodes {
    return shape === 'many' ? super.with(ids, shape, stepName) : new BareNodes(this.slurper, ids, shape, stepName);
  }
}

/** What steps give on a list of nodes: for each node, its own result. These are made only when they are asked for. */
export class StepResults extends Nodes {
  constructor(
    list: Nodes,
    private readonly steps: NameStep[],
    ids = list.ids,
  ) {
    super(list.slurper, ids, 'list');
  }

  static of(list: Nodes, name: string): StepResults {
    return new StepResults(list, [...(list instanceof StepResults ? list.steps : []), list.slurper.step(name)]);
  }

  override at(index: number): Nodes {
    return new Nodes(this.slurper, this.from([this.ids[index]]), 'many', this.steps.at(-1)!.property);
  }

  override with(ids: ArrayLike<NodeId>): Nodes {
    return new StepResults(this, this.steps, ids);
  }

  override all(): ArrayLike<NodeId> {
    return this.from(this.ids);
  }

  private from(nodes: ArrayLike<NodeId>): ArrayLike<NodeId> {
    return this.steps.reduce((parents, step) => step.from(parents), nodes);
  }
}

export function hasNodes(value: unknown): boolean {
  return value instanceof Nodes ? value.all().length > 0 : Array.isArray(value) && value.some(hasNodes);
}

/** The nodes in the values, and in the lists among them. */
export function nodesIn(values: unknown[]): NodeId[] {
  return values.flatMap((value) =>
    value instanceof Nodes ? Array.from(value.all()) : Array.isArray(value) ? nodesIn(value) : [],
  );
}
