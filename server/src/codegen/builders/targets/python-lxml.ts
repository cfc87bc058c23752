import { forClause, python } from '../../../languages/python';
import type { Doc } from '../../../languages/writing/printer';
import { rowsBetween } from '../../../languages/writing/syntax';
import { getOrInsert } from '../../../tree/collections';
import type { Coder, LeafCalls } from '../coder';
import type { Attribute, Doctype, Element, Leaf, Scope } from '../markup/model';
import { aroundRoot, declarationsOf, everyElement, isFragment, isOptionalAttribute, isText } from '../markup/model';
import { prefixesInNames } from '../markup/prefixes';
import { type NestedApi, writeNested } from '../shapes/nested';
import type { Target } from '../target';
import { serialiseInPython } from './support/python';

const CALLS: LeafCalls = { cdata: '.CDATA', comment: '.Comment', instruction: '.PI' };

type Binding = [prefix: string, uri: string];

/** Looking further back for a maker would take quadratic time where each element has its own namespace. */
const RECENT_MAKERS = 100;

export const pythonLxml: Target = {
  lacks: ['doctype', 'printed fragment'],
  // It drops a further prefix for a namespace that the parent has, and gives all names of a namespace one prefix.
  losesPrefix: ({ place, prefix, inParent, inNames }) =>
    place === 'declaration' ? inParent.length > 0 && !inParent.includes(prefix) : inNames.length > 1,
  adapt(node, parent, warn) {
    if (node.kind !== 'cdata' || parent?.children.length === 1) return [node];
    const why = "lxml allows it only as an element's whole text";
    warn(`CDATA beside other content becomes plain text of the same value, as ${why}.`);
    return [{ kind: 'text', value: node.value }];
  },
  write(markup, coder) {
    const makers = new Makers(everyElement(markup), coder);
    const root = coder.own('root');
    const leaf = (node: Leaf | Doctype): Doc => [coder.use('lxml.etree'), coder.leaf(CALLS, node)];
    const api: NestedApi = {
      variable: 'root',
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
    const code = writeNested({ ...markup, nodes }, coder, api, outer.length > 0);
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
  const isKeyword = (each: Attribute): boolean => isPlainName(each.name) && each.name !== 'tag' && each.name !== 'self';
  // Keywords have to come last, which reads well only on one line.
  if (children.every(isText) && attributes.every(isKeyword))
    return { head, name, before: [], after: attributes.map((each) => [`${each.name}=`, coder.value(each.value)]) };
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

/** The ElementMakers: one for each namespace, and another only where further prefixes are declared. */
class Makers {
  /** The bindings that elements need, by their scope and their namespace. */
  private readonly needs = new Map<Scope, Map<string, Map<string, string>>>();
  private readonly inNames: Map<string, Set<string>>;
  private readonly made: { name: string; uri: string; bindings: Scope }[] = [];

  constructor(
    elements: Element[],
    private readonly coder: Coder,
  ) {
    this.inNames = prefixesInNames(elements);
    for (const element of elements) for (const binding of bindingsOf(element)) this.sharedBy(element).set(...binding);
  }

  /** An earlier maker serves if it binds all that the element needs, and nothing that is not in scope there anyway. */
  for(element: Element): string {
    const { uri, scope } = element;
    const needed = bindingsOf(element);
    const serves = (bindings: Scope): boolean =>
      needed.every(([key, value]) => bindings.get(key) === value) &&
      [...bindings].every(([key, value]) => scope.get(key) === value);
    const known = this.made.slice(-RECENT_MAKERS).findLast((each) => each.uri === uri && serves(each.bindings));
    if (known) return known.name;
    return needed.length === 0 && uri === '' ? this.coder.use('lxml.builder.E') : this.make(element);
  }

  private make(element: Element): string {
    const { coder } = this;
    const { uri, prefix } = element;
    const bindings = this.sharedBy(element);
    const namespace = uri ? [`namespace=${uriConstant(prefix, uri, coder)}`] : [];
    // Of two prefixes for a namespace, lxml writes the first.
    const rank = ([key, value]: Binding): number => (this.inNames.get(value)?.has(key) ? 0 : 1);
    const entries = [...bindings]
      .sort((a, b) => rank(a) - rank(b))
      .map(([key, value]) => [key ? coder.string(key) : 'None', `: ${value ? uriConstant(key, value, coder) : '""'}`]);
    const nsmap = ['nsmap=', coder.list('{', entries, '}')];
    const maker = coder.call(coder.use('lxml.builder.ElementMaker'), ...namespace, nsmap);
    const name = coder.constant(`maker ${this.made.length}`, uri ? wordFor(prefix, uri) : 'maker', '', maker);
    this.made.push({ name, uri, bindings });
    return name;
  }

  private sharedBy({ scope, uri }: Element): Map<string, string> {
    const byUri = getOrInsert(this.needs, scope, () => new Map<string, Map<string, string>>());
    return getOrInsert(byUri, uri, () => new Map<string, string>());
  }
}

function uriConstant(prefix: string, uri: string, coder: Coder): string {
  return coder.constant(`uri ${uri}`, `${wordFor(prefix, uri)} ns`, '', coder.string(uri));
}

/** A default namespace goes by the last word of its URI. */
function wordFor(prefix: string, uri: string): string {
  return prefix || (uri.match(/[A-Za-z]{3,}/g)?.at(-1) ?? 'default');
}

function bindingsOf(element: Element): Binding[] {
  const optional = element.children.filter(isOptionalAttribute).map(({ node }) => node);
  const used = [element, ...element.attributes.filter(({ declares }) => declares === undefined), ...optional]
    .filter((named) => named.uri !== '' && named.prefix !== 'xml')
    .map((named): Binding => [named.prefix, named.uri]);
  return [...used, ...declarationsOf(element)];
}
