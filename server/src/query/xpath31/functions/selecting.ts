// What paths and the operators on nodes are rewritten to.
import { XenError } from '../../../tree/xen-error';
import type { NodeList } from '../../xpath/node-list';
import { DomNode, inDocumentOrder, type DomDocument } from '../facade';
import type { Item } from '../pipelines';
import type { Session } from '../session';
import type { HostFunctions } from './host';

function asNode(item: unknown): DomNode {
  if (item instanceof DomNode) return item;
  const shown = typeof item === 'object' ? 'another kind of item' : `the value ${JSON.stringify(item).slice(0, 40)}`;
  throw new XenError(`XPTY0019: A step or an operator that needs nodes is given ${shown}.`);
}

function select({ plan: { selections } }: Session, { owner, id }: DomNode, index: number): NodeList {
  return owner.selector(selections[index])([id]);
}

function selectFromAll(
  { plan: { selections } }: Session,
  items: unknown[],
  index: number,
  values: string[][],
): DomNode[] {
  const origins = new Map<DomDocument, number[]>();
  for (const { owner, id } of inDocumentOrder(items.map(asNode))) {
    if (!origins.get(owner)?.push(id)) origins.set(owner, [id]);
  }
  return [...origins].flatMap(([owner, ids]) => {
    owner.compiler.parameters = values.map((strings) => new Set(strings));
    return owner.nodes(owner.selector(selections[index])(ids));
  });
}

function piped({ plan: { pipelines } }: Session, item: unknown, index: number): Item[] {
  const { owner, id } = asNode(item);
  return owner.pipeline(pipelines[index])(id);
}

function combine(operators: string[], [first, ...others]: DomNode[][]): DomNode[] {
  if (operators[0] === '|') return inDocumentOrder([first, ...others].flat());
  const sets = others.map((nodes) => new Set(nodes));
  return inDocumentOrder(first).filter((node) =>
    sets.every((set, at) => set.has(node) === (operators[at] === 'intersect')),
  );
}

export const SELECTING_FUNCTIONS: HostFunctions = {
  'select(item(), xs:integer) as node()*': (session, item: unknown, index: number) => {
    const node = asNode(item);
    return node.owner.nodes(select(session, node, index));
  },
  'select(array(*), xs:integer, array(*)) as node()*': selectFromAll,
  'count(item(), xs:integer) as xs:integer': (session, item: unknown, index: number) =>
    select(session, asNode(item), index).length,
  'piped-nodes(item(), xs:integer) as node()*': (session, item: unknown, index: number) =>
    asNode(item).owner.nodes(piped(session, item, index) as number[]),
  'piped-string(item(), xs:integer) as xs:string*': piped,
  'piped-integer(item(), xs:integer) as xs:integer*': piped,
  'piped-boolean(item(), xs:integer) as xs:boolean*': piped,
  'nodes(array(*)) as node()*': (_, items: unknown[]) => items.map(asNode),
  'sorted(array(*)) as node()*': (_, nodes: DomNode[]) => inDocumentOrder(nodes),
  'combine(xs:string, array(*)) as node()*': (_, operators: string, operands: unknown[][]) =>
    combine(
      operators.split(' '),
      operands.map((items) => items.map(asNode)),
    ),
  'precedes(node()?, node()?) as xs:boolean?': (_, a: DomNode | null, b: DomNode | null) =>
    a && b && a !== b && inDocumentOrder([a, b])[0] === a,
  'fail(xs:string) as item()?': (_, message: string) => {
    throw new XenError(message);
  },
};
