import { DOCUMENT, Kind, type NodeId } from '../../../tree/node';
import { serialize } from '../../../tree/serialize';
import type { Tree } from '../../../tree/tree';
import { XenError } from '../../../tree/xen-error';
import { elementsById } from '../../xpath/node-functions';
import { inDocumentOrder, type DomNode } from '../facade';
import type { Session } from '../session';
import type { HostFunctions } from './host';

const contains = (outer: DomNode, inner: DomNode): boolean =>
  outer.owner === inner.owner && outer.id < inner.id && inner.id < outer.tree.subtreeEnd(outer.id);

function outermost(nodes: DomNode[]): DomNode[] {
  let last: DomNode | undefined;
  return inDocumentOrder(nodes).filter((node) => !(last && contains(last, node)) && (last = node));
}

function stepTest(tree: Tree, node: NodeId): string {
  const { kind, uri, local } = tree.name(node);
  if (kind === Kind.Attribute) return uri ? `@Q{${uri}}${local}` : `@${local}`;
  if (kind === Kind.Element) return `Q{${uri}}${local}`;
  return kind === Kind.Text ? 'text()' : kind === Kind.Comment ? 'comment()' : `processing-instruction(${local})`;
}

/** Each node's position among its siblings of the same name, filled in for one parent at a time. */
const positionTable = (tree: Tree): Int32Array => new Int32Array(tree.size);

function positionOf(tree: Tree, node: NodeId): number {
  const positions = tree.derived(positionTable);
  if (positions[node] > 0) return positions[node];
  const counts = new Map<string, number>();
  for (const sibling of tree.children(tree.parent(node))) {
    const test = stepTest(tree, sibling);
    counts.set(test, (positions[sibling] = (counts.get(test) ?? 0) + 1));
  }
  return positions[node];
}

function path({ tree, id }: DomNode): string {
  const steps: string[] = [];
  for (let node = id; node !== DOCUMENT; node = tree.parent(node)) {
    steps.push(stepTest(tree, node) + (tree.kind(node) === Kind.Attribute ? '' : `[${positionOf(tree, node)}]`));
  }
  return `/${steps.reverse().join('/')}`;
}

function parseXml(session: Session, xml: string): DomNode {
  const document = session.parse(xml);
  const { errors, refusal } = document.tree;
  const fault = refusal ?? errors[0]?.message;
  if (fault) throw new XenError(`FODC0006: The text is not well-formed XML: ${fault}`);
  return document;
}

export const NODE_FUNCTIONS: HostFunctions = {
  'id(xs:string*, node()) as node()*': (_, ids: string[], { owner }: DomNode) => {
    const byId = owner.tree.derived(elementsById);
    return inDocumentOrder(
      owner.nodes(ids.flatMap((list) => list.split(/[ \t\r\n]+/)).flatMap((id) => byId.get(id) ?? [])),
    );
  },
  'path(node()?) as xs:string?': (_, node: DomNode | null) => node && path(node),
  'outermost(array(*)) as node()*': (_, nodes: DomNode[]) => outermost(nodes),
  'innermost(array(*)) as node()*': (_, nodes: DomNode[]) =>
    inDocumentOrder(nodes).filter((node, at, all) => at + 1 === all.length || !contains(node, all[at + 1])),
  'in-scope-prefixes(element()) as xs:string*': (_, { tree, id }: DomNode) => [...tree.namespacesInScope(id).keys()],
  'namespace-uri-for-prefix(xs:string?, element()) as xs:string?': (_, prefix: string | null, { tree, id }: DomNode) =>
    tree.namespacesInScope(id).get(prefix ?? '') ?? null,
  'parse-xml(xs:string?) as node()?': (session, xml: string | null) => (xml === null ? null : parseXml(session, xml)),
  'serialize(node()) as xs:string': (_, { tree, id }: DomNode) => serialize(tree, id),
};
