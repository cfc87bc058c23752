// Calls that move a cursor: `.e("book").a("id", "1").up()`. An element gets a variable only where the chain must break.
import type { Coder } from '../coder';
import { below, type Doc } from '../../../languages/writing/printer';
import type { Routine } from '../../../languages/language';
import { type Element, isText, type Leaf, type Node } from '../markup/model';
import { chain, chainsIn, isChainable, link, type Calls } from './calls';

export interface ChainDialect extends Calls {
  /** The type of a cursor. */
  type(): string;
  /** Whether the cursor is of another type once its element has text. */
  textChangesType?: boolean;
  /** For a node that `interrupts`: the expression that adds it. For an element it gives that element's cursor. */
  detour?(node: Element | Leaf, parent: Doc): Doc;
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
    return chainsIn(nodes, dialect).flatMap((run) => {
      if (run.length === 1) return this.alone(run[0], parent);
      return [coder.statement([parent, below(run.map((node) => link(node, dialect)))])];
    });
  }

  /** Statements that build an element, starting from an expression. A given `variable` ends up at that element. */
  element(element: Element, start: Doc, opening: Doc[], variable?: string): Doc[] {
    const { coder, dialect } = this;
    const { children } = element;
    const [leading = []] = chainsIn(children, dialect);
    const keepsType = leading.length === children.length || !dialect.textChangesType || !leading.some(isText);
    const chained = keepsType && leading.every((child) => isChainable(child, dialect)) ? leading : [];
    const rest = children.slice(chained.length);
    const cursor = [start, chain({ ...element, children: chained }, dialect, false, opening)];
    if (!variable && rest.length === 0) return [coder.statement(cursor)];
    if (!variable && children.length === 1 && isText(children[0]))
      return [coder.statement(dialect.detour!(children[0], cursor))];
    const name = variable ?? coder.name(element.local);
    return [coder.language.declare(dialect.type(), name, cursor), ...this.append(rest, name)];
  }

  private alone(node: Node, parent: string): Doc[] {
    const { coder, dialect } = this;
    const append = (nodes: Node[]): Doc[] => this.append(nodes, parent);
    if (node.kind === 'loop') return [coder.loop(node, append)];
    if (node.kind === 'optional') return [coder.when(node, append)];
    if (node.kind === 'part') return [coder.statement(coder.callPart(node, parent))];
    if (node.kind === 'attribute') return [coder.statement([parent, dialect.attribute(node)])];
    const detour = dialect.interrupts?.(node) && dialect.detour!(node as Element | Leaf, parent);
    if (node.kind !== 'element') return [coder.statement(detour || [parent, dialect.leaf(node as Leaf)])];
    if (!detour) return this.element(node, parent, dialect.open(node));
    return this.element(node, '', [detour, ...node.attributes.map(dialect.attribute)]);
  }
}
