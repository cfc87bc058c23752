// Calls on one writer that keeps track of the open elements: start, attributes, content, end.
import { below, type Doc, lines } from '../../../languages/writing/printer';
import type { Coder } from '../coder';
import { type Element, isText, type Leaf, type Markup, type Node, soleText } from '../markup/model';
import type { Code } from '../target';
import { type Calls, chain, inRow, isChainable, startTag } from './calls';
import { appendNodes } from './variables';

export interface StreamApi extends Calls {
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

/** The first statement declares the writer. */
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
