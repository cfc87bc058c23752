// Calls on one writer that keeps track of the open elements: start, attributes, content, end.
import type { Routine } from '../../../languages/language';
import { below, type Doc } from '../../../languages/writing/printer';
import type { Coder } from '../coder';
import { firstContent, isText, type Doctype, type Element, type Leaf, type Markup, type Node } from '../markup/model';
import { chain, inRow, isChainable, type Calls } from './calls';

export interface StreamApi extends Calls {
  /** The type of the writer. */
  type: string;
  /** Whether each call returns the writer. */
  chained: boolean;
  /** One call for a whole element, where the library has it. */
  whole?(element: Element): Doc | undefined;
  doctype?(doctype: Doctype): Doc;
  /** The calls for a leaf that may come straight after a start tag, if it needs more than its own. */
  leading?(leaf: Leaf): Doc[] | undefined;
}

export function writeStream(markup: Markup, coder: Coder, api: StreamApi): { routines: Routine[]; body: Doc[] } {
  const xml = coder.own('xml');
  const statement = (calls: Doc): Doc => coder.statement([xml, calls]);

  const write = (nodes: Node[]): Doc[] =>
    nodes.flatMap((node): Doc[] => {
      if (node.kind === 'element') return element(node);
      if (node.kind === 'loop') return [coder.loop(node, write)];
      if (node.kind === 'optional') return [coder.when(node, write)];
      if (node.kind === 'part') return [coder.statement(coder.callPart(node, xml))];
      if (node.kind === 'attribute') return [statement(api.attribute(node))];
      if (node.kind === 'doctype') return [statement(api.doctype!(node))];
      const leading = node === firstContent(nodes) ? api.leading?.(node) : undefined;
      return (leading ?? [api.leaf(node)]).map(statement);
    });

  const element = (node: Element): Doc[] => {
    if (api.chained && isChainable(node, api)) return [statement(chain(node, api, true))];
    const whole = api.whole?.(node);
    if (whole) return [statement(whole)];
    const opening = (api.chained ? [inRow(api.open(node))] : api.open(node)).map(statement);
    const content = write(node.children);
    // A formatter keeps the indentation of a block, where it would flatten bare statements.
    const isFlat = node.children.every((child) => isText(child) || child.kind === 'loop' || child.kind === 'optional');
    return [...opening, ...(isFlat ? content : [['{', below(content), '\n', '}']]), statement(api.close)];
  };

  const routines = coder.routines(() => [[api.type, xml]], write);
  return { routines, body: coder.hoisting(() => write(markup.nodes)) };
}
