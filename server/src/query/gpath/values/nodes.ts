import { Kind, NONE, type NodeId } from '../../../tree/node';
import type { Tree } from '../../../tree/tree';
import { slurpedText, type Slurper } from '../slurper';

/**
 * Which of XmlSlurper's classes the nodes would be in, since these differ in truth, in equality and in what a step
 * from them gives: `one` is a NodeChild or an Attribute, `many` is NodeChildren or Attributes, `none` is NoChildren,
 * and `list` is a List or an Iterator of single nodes.
 */
export type Shape = 'one' | 'many' | 'none' | 'list';

/** Elements or attributes. Unless they are a `list`, they are in document order and none is inside another. */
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

  text(): string {
    let text = '';
    for (let index = 0; index < this.ids.length; index++) text += slurpedText(this.tree, this.ids[index]);
    return text;
  }

  /** The children or attributes that a property's name selects. */
  step(name: string): Nodes {
    return this.with(this.slurper.step(name).from(this.ids), 'many', name);
  }

  parent(): Nodes {
    const { parents, kinds } = this.tree.columns;
    const found: NodeId[] = [];
    for (let index = 0; index < this.ids.length; index++) {
      // XmlSlurper takes attributes for their elements here.
      const node = this.ids[index];
      const parent = parents[kinds[node] === Kind.Attribute && this.shape === 'many' ? parents[node] : node];
      if (kinds[parent] === Kind.Element && parent !== (found.at(-1) ?? NONE)) found.push(parent);
    }
    if (this.shape === 'one') return found.length === 0 ? this : this.with(found, 'one');
    return this.with(found, 'many', found.length === 0 ? '' : this.tree.name(found[0]).local);
  }

  depthFirst(): Nodes {
    const { kinds, subtreeEnds } = this.tree.columns;
    const found: NodeId[] = [];
    for (let index = 0; index < this.ids.length; index++) {
      const start = this.ids[index];
      for (let node = start; node < subtreeEnds[start]; node++) if (kinds[node] === Kind.Element) found.push(node);
    }
    return this.with(found, 'list');
  }

  breadthFirst(): Nodes {
    const levels = [Array.from(this.ids)];
    for (const level of levels) if (level.length > 0) levels.push(this.slurper.step('*').from(level));
    return this.with(levels.flat(), 'list');
  }
}

export function hasNodes(value: unknown): boolean {
  return value instanceof Nodes ? value.length > 0 : Array.isArray(value) && value.some(hasNodes);
}

/** The nodes in the values, and in the lists among them. */
export function nodesIn(values: unknown[]): NodeId[] {
  return values.flatMap((value) =>
    value instanceof Nodes ? Array.from(value.ids) : Array.isArray(value) ? nodesIn(value) : [],
  );
}
