import { lowerBound } from '../../../tree/collections';
import { within } from '../../../tree/name-index';
import { Kind, NONE, type NodeId } from '../../../tree/node';
import type { Tree } from '../../../tree/tree';
import { allElements, type NameStep, slurpedText, type Slurper } from '../slurper';

/**
 * Which of XmlSlurper's classes the nodes would be in, since these differ in truth, in equality and in what a step
 * from them gives: `one` is a NodeChild or an Attribute, `many` is NodeChildren or Attributes, `none` is NoChildren,
 * and `list` is a List or an Iterator of single nodes.
 */
export type Shape = 'one' | 'many' | 'none' | 'list';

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
    return new Nodes(this.slurper, [this.ids[index]], 'one');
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
  override at(index: number): Nodes {
    return new BareNodes(this.slurper, [this.ids[index]], 'one');
  }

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
