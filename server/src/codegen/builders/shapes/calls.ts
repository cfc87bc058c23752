// An element as a series of method calls, on a cursor that moves or on one writer.
import type { Parameter } from '../../../languages/data/syntax';
import type { Routine } from '../../../languages/language';
import { below, type Doc, group, indent, lines, SOFT } from '../../../languages/writing/printer';
import type { Coder, LeafCalls } from '../coder';
import { groupBySize } from '../markup/groups';
import type { Attribute, Doctype, Element, Leaf, Markup, Node } from '../markup/model';
import { isControl, isText, soleText } from '../markup/model';
import type { Code } from '../target';
import { appendNodes } from './variables';

/** Each call is written with its dot: `.end()`. */
interface Calls {
  start(element: Element): Doc;
  attribute(attribute: Attribute): Doc;
  /** The calls for a whole start tag. Default: `start`, and then each `attribute`. */
  startTag?(element: Element): Doc[];
  end: string;
  leaf(leaf: Leaf | Doctype): Doc;
  /** Whether a node needs statements of its own, as loops, conditions and parts always do. */
  breaksChain?(node: Node): boolean;
}

/** The names of a library's methods, with their dots. */
export type Methods = LeafCalls & Record<'start' | 'attribute' | 'end', string>;

/** javac and tsc recurse on a chain, and their stacks may hold as few as 600 calls. */
const LONGEST_CHAIN = 300;

export function callsOf(methods: Methods, coder: Coder): Calls {
  return {
    start: ({ name }) => coder.call(methods.start, coder.string(name)),
    attribute: (attribute) => coder.attribute(methods.attribute, attribute),
    end: `${methods.end}()`,
    leaf: (leaf) => coder.leaf(methods, leaf),
  };
}

export function startTag(element: Element, calls: Calls): Doc[] {
  return calls.startTag?.(element) ?? [calls.start(element), ...element.attributes.map(calls.attribute)];
}

function isChainable(node: Node, calls: Calls): boolean {
  return callsFor(node, calls) <= LONGEST_CHAIN;
}

/** Cuts siblings into groups that each make one chain. A node that is not chainable stands alone. */
function chainsIn(nodes: Node[], calls: Calls): Node[][] {
  return groupBySize(nodes, LONGEST_CHAIN, (node) => callsFor(node, calls));
}

function callsFor(node: Node, calls: Calls): number {
  if (isControl(node) || node.kind === 'attribute' || calls.breaksChain?.(node)) return Infinity;
  if (node.kind !== 'element') return 1;
  return node.children.reduce((sum, child) => sum + callsFor(child, calls), 2 + node.attributes.length);
}

/** Puts calls on one line if they fit. */
export function inRow([first = '', ...rest]: Doc[]): Doc {
  return group(first, indent(rest.map((call) => [SOFT, call])));
}

/** A chainable element, from the calls that open it up to its closing call, which may be left off. */
function chain(element: Element, calls: Calls, closed: boolean, opening = startTag(element, calls)): Doc {
  const children = element.children.map((child) => link(child, calls));
  const close = closed ? [calls.end] : [];
  if (element.children.every(isText)) return inRow([...opening, ...children, ...close]);
  return [inRow(opening), below(children), close.map((call) => ['\n', call])];
}

/** The calls for a chainable node, after which the cursor is back at its parent. */
function link(node: Node, calls: Calls): Doc {
  return node.kind === 'element' ? chain(node, calls, true) : calls.leaf(node as Leaf);
}

interface ChainApi extends Calls {
  /** The type of a cursor. */
  type(): string;
  /** Whether the cursor is of another type once its element has text. */
  textChangesType?: boolean;
  /** The expression that adds a node which breaks the chain. For an element it gives that element's cursor. */
  helperCall?(node: Element | Leaf, parent: Doc): Doc;
}

/** Calls move a cursor: `.e("book").a("id", "1").up()`. An element gets a variable only where the chain must break. */
export class ChainWriter {
  constructor(
    private readonly coder: Coder,
    private readonly api: ChainApi,
  ) {}

  routines(): Routine[] {
    const parameters = (): Parameter[] => [[this.api.type(), 'parent']];
    return this.coder.routines(parameters, (nodes) => this.append(nodes, 'parent'));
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

interface StreamApi extends Calls {
  /** The type of the writer. */
  type: string;
  /** The expression that makes it. */
  created: Doc;
  /** Whether each call returns the writer. */
  isChained?: boolean;
  /** The methods that write a whole element without attributes, where the library has them. */
  emptyElement?: string;
  textElement?: string;
  /** The calls for a leaf that may come straight after a start tag, if it needs more than its own. */
  leading?(leaf: Leaf): Doc[] | undefined;
}

/** Calls on one writer that keeps track of the open elements. The first statement declares it. */
export function writeStream(markup: Markup, coder: Coder, api: StreamApi): Code {
  const xml = coder.own('xml');
  const statement = (calls: Doc): Doc => coder.statement([xml, calls]);
  const write = (nodes: Node[]): Doc[] =>
    appendNodes(nodes, xml, coder, {
      element,
      attribute: (attribute) => statement(api.attribute(attribute)),
      leaf: (leaf, _, isFirst) => lines(((isFirst && api.leading?.(leaf)) || [api.leaf(leaf)]).map(statement)),
    });

  const element = (node: Element): Doc[] => {
    const { name, attributes, children } = node;
    if (api.isChained && isChainable(node, api)) return [statement(chain(node, api, true))];
    const text = soleText(node);
    if (api.emptyElement && attributes.length + children.length === 0)
      return [statement(coder.call(api.emptyElement, coder.string(name)))];
    if (api.textElement && attributes.length === 0 && text !== undefined)
      return [statement(coder.call(api.textElement, coder.string(name), coder.value(text)))];
    const opening = (api.isChained ? [inRow(startTag(node, api))] : startTag(node, api)).map(statement);
    const content = write(children);
    // A formatter keeps the indentation of a block, where it would flatten bare statements.
    const isFlat = children.every((child) => isText(child) || child.kind === 'loop' || child.kind === 'optional');
    return [...opening, ...(isFlat ? content : [['{', below(content), '\n', '}']]), statement(api.end)];
  };

  const routines = coder.routines(() => [[api.type, xml]], write);
  const statements = [coder.language.declare(api.type, xml, api.created), ...coder.hoisting(() => write(markup.nodes))];
  return { routines, statements, variable: xml, type: api.type };
}
