// Calls that move a cursor: `.e("book").a("id", "1").up()`. An element gets a variable only where the chain must break.
import type { Coder } from '../coder';
import type { Doc } from '../../languages/lines';
import type { Routine } from '../syntax/language';
import type { Element, Leaf, Node } from '../markup/model';
import { chain, inRow, isChainable, type Calls } from './calls';

export interface ChainDialect extends Calls {
  /** The type of a cursor. */
  type(): string;
  /** For a node that `interrupts`: the statement that adds it and, for an element, the calls that then reach it. */
  detour?(node: Element | Leaf, parent: string): { statement: Doc; opening?: Doc[] };
}

export class ChainWriter {
  constructor(
    private readonly coder: Coder,
    private readonly dialect: ChainDialect,
  ) {}

  routines(): Routine[] {
    return this.coder.routines(
      () => [[this.dialect.type(), 'parent']],
      (nodes) => this.append(nodes, 'parent'),
    );
  }

  /** Statements that add the nodes to the cursor in a variable. */
  append(nodes: Node[], parent: string): Doc[] {
    const { coder, dialect } = this;
    return nodes.flatMap((node): Doc[] => {
      if (node.kind === 'loop') return [coder.loop(node, () => this.append([node.body], parent))];
      if (node.kind === 'part') return [coder.statement(coder.callPart(node, parent))];
      const detour = dialect.interrupts?.(node) ? dialect.detour!(node as Element | Leaf, parent) : undefined;
      if (node.kind !== 'element') return [detour?.statement ?? coder.statement([parent, dialect.leaf(node as Leaf)])];
      if (!detour) return this.element(node, parent, dialect.open(node));
      const isEmpty = node.attributes.length + node.children.length === 0;
      return [detour.statement, ...(isEmpty ? [] : this.element(node, parent, detour.opening!))];
    });
  }

  /** Statements that build an element, starting from an expression. A given `variable` ends up at that element. */
  element(element: Element, start: Doc, opening: Doc[], variable?: string): Doc[] {
    const { coder, dialect } = this;
    const declare = (name: string, calls: Doc): Doc => coder.language.declare(dialect.type(), name, [start, calls]);
    if (element.children.every((child) => isChainable(child, dialect))) {
      const calls = chain(element, dialect, false, opening);
      return [variable ? declare(variable, calls) : coder.statement([start, calls])];
    }
    const name = variable ?? coder.name(element.local);
    return [declare(name, inRow(opening)), ...this.append(element.children, name)];
  }
}
