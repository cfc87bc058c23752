import { forClause, python } from '../../../languages/python';
import type { Doc } from '../../../languages/writing/printer';
import { rowsBetween } from '../../../languages/writing/syntax';
import type { Coder, LeafCalls } from '../coder';
import { aroundRoot, type Attribute, type Element, everyElement, isFragment, isText, type Leaf } from '../markup/model';
import { type NestedApi, writeNested } from '../shapes/nested';
import type { Target } from '../target';
import { Makers, uriConstant } from './support/lxml-makers';
import { serialiseInPython } from './support/python';

const CALLS: LeafCalls = { cdata: '.CDATA', comment: '.Comment', instruction: '.PI' };

export const pythonLxml: Target = {
  lacks: ['doctype', 'printed fragment'],
  // It drops a further prefix for a namespace that the parent has, and gives all names of a namespace one prefix.
  losesPrefix: ({ place, prefix, inParent, inNames }) =>
    place === 'declaration' ? inParent.length > 0 && !inParent.includes(prefix) : inNames.length > 1,
  adapt(node, parent, warn) {
    if (node.kind !== 'cdata' || parent?.children.length === 1) return [node];
    warn(
      "CDATA beside other content becomes plain text of the same value, as lxml allows it only as an element's whole text.",
    );
    return [{ kind: 'text', value: node.value }];
  },
  write(markup, coder) {
    const makers = new Makers(everyElement(markup), coder);
    const root = coder.own('root');
    const leaf = (node: Leaf): Doc => [coder.use('lxml.etree'), coder.leaf(CALLS, node)];
    const api: NestedApi = {
      type: '',
      listType: 'list',
      element: (element) => elementCall(makers.for(element), element, coder),
      attribute: (attribute) => dictionaryOf([attribute], coder),
      leaf,
      repeat: (table, body, isList) =>
        isList ? [`*(node ${forClause(table)} for node in `, body, ')'] : ['*(', body, ` ${forClause(table)})`],
      when: (condition, argument) => ['*([', argument, `] if ${condition} else [])`],
      list: (nodes) => rowsBetween('[', nodes, ']'),
      spread: '*',
    };
    const { before, nodes, after } = aroundRoot(markup.nodes);
    const outer = [
      ...before.map((node) => coder.call(`${root}.addprevious`, leaf(node))),
      ...after.toReversed().map((node) => coder.call(`${root}.addnext`, leaf(node))),
    ];
    const code = writeNested({ ...markup, nodes }, coder, api, { variable: root, declare: outer.length > 0 });
    return {
      ...code,
      type: isFragment(nodes) ? 'list' : coder.isFunction ? `${coder.use('lxml.etree')}._Element` : undefined,
      statements: [...code.statements, ...outer],
      serialise: () => serialiseInPython(markup, coder.use('lxml.etree'), coder, { whole: '.getroottree()' }),
    };
  },
};

function elementCall(maker: string, element: Element, coder: Coder): ReturnType<NestedApi['element']> {
  const { local, children } = element;
  const attributes = element.attributes.filter(({ declares }) => declares === undefined);
  const isMethod = isPlainName(local);
  const head = isMethod ? `${maker}.${local}` : maker;
  const name = isMethod ? undefined : coder.string(local);
  // Keywords have to come last, which reads well only on one line.
  if (
    children.every(isText) &&
    attributes.every((each) => isPlainName(each.name) && each.name !== 'tag' && each.name !== 'self')
  ) {
    return { head, name, before: [], after: attributes.map((each) => [`${each.name}=`, coder.value(each.value)]) };
  }
  return { head, name, before: attributes.length > 0 ? [dictionaryOf(attributes, coder)] : [] };
}

function dictionaryOf(attributes: Attribute[], coder: Coder): Doc {
  const entries = attributes.map(({ prefix, local, uri, value }) => {
    if (!uri) return coder.entry(local, value);
    const name = [coder.use('lxml.etree.QName'), `(${uriConstant(prefix, uri, coder)}, `, coder.string(local), ')'];
    return [name, ': ', coder.value(value)];
  });
  return coder.list('{', entries, '}');
}

function isPlainName(name: string): boolean {
  return /^[A-Za-z]\w*$/.test(name) && !python.keywords.includes(name);
}
