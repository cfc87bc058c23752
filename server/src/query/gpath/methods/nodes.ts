import { Kind, type NodeId } from '../../../tree/node';
import { GroovyError } from '../errors';
import { BareNodes, type Nodes } from '../values/nodes';
import { toBoolean, trim } from '../values/numbers';
import { Dictionary, Entry, toText, type Value } from '../values/value';
import { conversionMethods, method, type Methods } from './method';

function only(nodes: Nodes): NodeId {
  if (nodes.length === 1) return nodes.ids[0];
  const advice = 'Call it on each with *. in place of the dot.';
  throw new GroovyError(`This method needs one node, but there are ${nodes.length}. ${advice}`);
}

/** Elements, and the runs of text between them that are not blank. */
function contentOf(node: Nodes): Value[] {
  const { tree } = node;
  const content: (string | Nodes)[] = [''];
  for (const child of tree.children(only(node))) {
    if (tree.kind(child) === Kind.Element) content.push(node.with([child], 'one'), '');
    else if (tree.kind(child) === Kind.Text) content[content.length - 1] += tree.value(child);
  }
  return content.filter((member) => typeof member !== 'string' || trim(member) !== '');
}

export const NODE_METHODS: Methods<Nodes> = {
  name: method([], (nodes) => nodes.name()),
  text: method([], (nodes) => nodes.text()),
  children: method([], (nodes) => (nodes instanceof BareNodes ? contentOf(nodes) : nodes.step('*'))),
  childNodes: method([], (nodes) => new BareNodes(nodes.slurper, nodes.step('*').ids, 'list')),
  parent: method([], (nodes) => nodes.parent()),
  depthFirst: method([], (nodes) => nodes.depthFirst()),
  breadthFirst: method([], (nodes) => nodes.breadthFirst()),
  list: method([], (nodes) => nodes.with(nodes.ids, 'list')),
  namespaceURI: method([], (nodes) => nodes.tree.name(only(nodes)).uri),
  lookupNamespace: method(['string'], ({ tree, ids }, prefix) => {
    return ids.length === 0 ? null : (tree.namespacesInScope(ids[0]).get(prefix) ?? null);
  }),
  declareNamespace: method(['map'], (nodes, bindings) => {
    for (const { key, value } of bindings.entries) nodes.slurper.declare(toText(key), toText(value));
    return nodes;
  }),
  attributes: method([], (nodes) => {
    const entries = nodes.tree.attributes(only(nodes)).map((attribute) => {
      const { uri, local, qualified } = nodes.tree.name(attribute);
      return new Entry(uri ? `{${uri}}${local}` : qualified, nodes.tree.value(attribute));
    });
    return new Dictionary(entries);
  }),
  localText: method([], (nodes) => {
    const isAttribute = nodes.tree.kind(only(nodes)) === Kind.Attribute;
    return isAttribute ? [nodes.text()] : contentOf(nodes).filter((member) => typeof member === 'string');
  }),
  toBoolean: method([], (nodes) => toBoolean(nodes.text())),
  ...conversionMethods('to', (nodes: Nodes, convert) => {
    const text = nodes.text();
    return text === '' ? null : convert(text);
  }),
};
