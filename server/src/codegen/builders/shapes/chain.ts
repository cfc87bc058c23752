// Calls that move a cursor: `.e("book").a("id", "1").up()`. An element gets a variable only where the chain must break.
import type { Routine } from '../../../languages/language';
import { below, type Doc } from '../../../languages/writing/printer';
import type { Coder } from '../coder';
import { type Element, isControl, isText, type Leaf, type Node } from '../markup/model';
import { type Calls, chain, chainsIn, isChainable, link, startTag } from './calls';

export interface ChainApi extends Calls {
  /** The type of a cursor. */
  type(): string;
  /** Whether the cursor is of another type once its element has text. */
  textChangesType?: boolean;
  /** The expression that adds a node which breaks the chain. For an element it gives that element's cursor. */
  helperCall?(node: Element | Leaf, parent: Doc): Doc;
}

export class ChainWriter {
  constructor(
    private readonly coder: Coder,
    private readonly api: ChainApi,
  ) {}

  routines(): Routine[] {
    return this.coder.routines(
      () => [[this.api.type(), 'parent']],
      (nodes) => this.append(nodes, 'parent'),
    );
  }

  /** Statements that add the nodes to the cursor in a variable. */
  append(nodes: Node[], parent: string): Doc[] {
    const { coder, api } = this;
    return chainsIn(nodes, api).flatMap((group) => {
      if (group.length === 1) return this.alone(group[0], parent);
      return [coder.statement([parent, below(group.map((node) => link(node, api)))])];
    });
  }

  /** Statements that build an element, starting from an expression. A given `variable` ends up at that element. */
  element(element: Element, start: Doc, opening: Doc[], variable?: string): Doc[] {
    const { coder, api } = this;
    const { children } = element;
    const [leading = []] = chainsIn(children, api);
    const keepsType = leading.length === children.length || !api.textChangesType || !leading.some(isText);
    const chained = keepsType && leading.every((child) => isChainable(child, api)) ? leading : [];
    const rest = children.slice(chained.length);
    const cursor = [start, chain({ ...element, children: chained }, api, false, opening)];
    if (!variable && rest.length === 0) return [coder.statement(cursor)];
    if (!variable && children.length === 1 && isText(children[0]))
      return [coder.statement(api.helperCall!(children[0], cursor))];
    const name = variable ?? coder.name(element.local);
    return [coder.language.declare(api.type(), name, cursor), ...this.append(rest, name)];
  }

  private alone(node: Node, parent: string): Doc[] {
    const { coder, api } = this;
    if (isControl(node)) return [coder.control(node, (body) => this.append(body, parent), parent)];
    if (node.kind === 'attribute') return [coder.statement([parent, api.attribute(node)])];
    const helperCall = api.breaksChain?.(node) && api.helperCall!(node as Element | Leaf, parent);
    if (node.kind !== 'element') return [coder.statement(helperCall || [parent, api.leaf(node as Leaf)])];
    if (!helperCall) return this.element(node, parent, startTag(node, api));
    return this.element(node, '', [helperCall, ...node.attributes.map(api.attribute)]);
  }
}
