import { PYTHON_KEYWORDS } from '../../languages/keywords';
import type { Doc } from '../../languages/lines';
import type { Coder } from '../coder';
import { declarationsOf, type Element, isFragment, isText, type Leaf, type Node } from '../markup/model';
import { type NestedDialect, writeNested } from '../shapes/nested';
import { rowsBetween } from '../syntax/common';
import { forClause, python } from '../syntax/python';
import type { Target } from '../target';
import { leafCall, type LeafCalls } from './support/calls';
import { printInPython } from './support/python';

const CALLS: LeafCalls = { cdata: 'etree.CDATA', comment: 'etree.Comment', instruction: 'etree.PI' };

type Binding = [prefix: string, uri: string];

/** An ElementMaker in a variable. */
interface Maker {
  name: string;
  uri: string;
  bindings: Map<string, string>;
}

export const pythonLxml: Target = {
  language: python,
  lacks: ['doctype', 'printed fragment', 'prefix choice'],
  adapt(node, parent, warn) {
    if (node.kind !== 'cdata' || parent?.children.length === 1) return [node];
    warn(
      "CDATA beside other content becomes plain text of the same value, as lxml allows it only as an element's whole text.",
    );
    return [{ kind: 'text', value: node.value }];
  },
  write(markup, coder) {
    const makers: Maker[] = [];
    const leaf = (node: Leaf): Doc => {
      coder.use('lxml.etree');
      return leafCall(CALLS, node, coder);
    };
    const dialect: NestedDialect = {
      type: '',
      element: (element) => elementCall(makerFor(element, makers, coder), element, coder),
      leaf,
      repeat: (table, element) => ['*(', element, ` ${forClause(table)})`],
      list: (nodes) => rowsBetween('[', nodes, ']'),
      spread: '*',
    };
    const rootIndex = isFragment(markup.nodes) ? -1 : markup.nodes.findIndex(({ kind }) => kind === 'element');
    const beside = (method: string, nodes: Node[]): Doc[] =>
      nodes.map((node) => coder.call(method, leaf(node as Leaf)));
    const outer =
      rootIndex < 0
        ? []
        : [
            ...beside('root.addprevious', markup.nodes.slice(0, rootIndex)),
            ...beside('root.addnext', markup.nodes.slice(rootIndex + 1).reverse()),
          ];
    const nodes = rootIndex < 0 ? markup.nodes : [markup.nodes[rootIndex]];
    const { statements, variable } = writeNested({ ...markup, nodes }, coder, dialect, {
      variable: 'root',
      declare: outer.length > 0,
    });
    return {
      statements: [...statements, ...outer],
      variable,
      print: () => printInPython(markup, coder.use('lxml.etree'), coder, { whole: 'root.getroottree()' }),
    };
  },
};

function elementCall(maker: string, element: Element, coder: Coder): ReturnType<NestedDialect['element']> {
  const { local, children } = element;
  const attributes = element.attributes.filter(({ declares }) => declares === undefined);
  const isMethod = isPlainName(local);
  const head = isMethod ? `${maker}.${local}` : maker;
  const before = isMethod ? [] : [coder.string(local)];
  // Keywords have to come last, which reads well only on one line.
  if (
    children.every(isText) &&
    attributes.every(({ name }) => isPlainName(name) && name !== 'tag' && name !== 'self')
  ) {
    return { head, before, after: attributes.map(({ name, value }) => [`${name}=`, coder.value(value)]) };
  }
  const entries = attributes.map(({ uri, local, value }) => coder.entry(uri ? `{${uri}}${local}` : local, value));
  return { head, before: entries.length > 0 ? [...before, coder.list('{', entries, '}')] : before };
}

function isPlainName(name: string): boolean {
  return /^[A-Za-z]\w*$/.test(name) && !PYTHON_KEYWORDS.includes(name);
}

/** An earlier maker serves if it binds all that the element needs, and nothing that is not in scope there anyway. */
function makerFor(element: Element, makers: Maker[], coder: Coder): string {
  const { uri, prefix, scope } = element;
  const used = [element, ...element.attributes.filter(({ declares }) => declares === undefined)]
    .filter((named) => named.uri !== '' && named.prefix !== 'xml')
    .map((named): Binding => [named.prefix, named.uri]);
  const needed = [...used, ...declarationsOf(element)];
  if (needed.length === 0 && uri === '') return coder.use('lxml.builder.E');
  const known = makers.findLast(
    ({ uri: own, bindings }) =>
      own === uri &&
      needed.every(([key, value]) => bindings.get(key) === value) &&
      [...bindings].every(([key, value]) => scope.get(key) === value),
  );
  if (known) return known.name;
  const bindings = new Map(needed);
  const entries = [...bindings].map(([key, value]) => [key ? coder.string(key) : 'None', ': ', coder.string(value)]);
  const namespace = uri ? [['namespace=', coder.string(uri)]] : [];
  const made = coder.call(coder.use('lxml.builder.ElementMaker'), ...namespace, [
    'nsmap=',
    coder.list('{', entries, '}'),
  ]);
  const name = coder.constant(`maker ${makers.length}`, prefix || 'ns', '', made);
  makers.push({ name, uri, bindings });
  return name;
}
