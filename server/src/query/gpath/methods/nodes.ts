import { Kind, type NodeId } from '../../../tree/node';
import { GroovyError } from '../errors';
import { isBlank, visitTexts } from '../slurper';
import { CONVERSIONS, toBoolean } from '../values/conversions';
import { BareNodes, type Nodes } from '../values/nodes';
import { Dictionary, Entry, toText, type Value } from '../values/value';
import { method, type Methods } from './method';

function only(nodes: Nodes): NodeId {
  if (nodes.length === 1) return nodes.ids[0];
  throw new GroovyError(
    `This method needs one node, but there are ${nodes.length}. Call it on each with *. in place of the dot.`,
  );
}

/** Elements, and the runs of text between them that are not blank. */
function contentOf(node: BareNodes): Value[] {
  const { tree } = node;
  const content: (string | Nodes)[] = [''];
  for (const child of tree.children(only(node))) {
    if (tree.kind(child) === Kind.Element) content.push(node.with([child], 'one'), '');
    else if (tree.kind(child) === Kind.Text) content[content.length - 1] += tree.value(child);
  }
  return content.filter((member) => typeof member !== 'string' || !isBlank(member));
}

const conversions = [...CONVERSIONS].map(([type, convert]) => [
  `to${type}`,
  method([], (nodes: Nodes) => {
    const text = nodes.text();
    return text === '' ? null : convert(text);
  }),
]);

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
    const node = only(nodes);
    if (nodes.tree.kind(node) === Kind.Attribute) return [nodes.text()];
    const texts: string[] = [];
    visitTexts(nodes.tree, node, (text, parent) => {
      if (parent === node) texts.push(text);
      return false;
    });
    return texts;
  }),
  toBoolean: method([], (nodes) => toBoolean(nodes.text())),
  ...Object.fromEntries(conversions),
};
