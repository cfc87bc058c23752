// Groovy's shape: `book(id: '1') { title('Dune') }`.
import type { Routine } from '../../../languages/language';
import { braces, group, indent, SPACE, type Doc } from '../../../languages/writing/printer';
import type { Coder } from '../coder';
import {
  declarationsOf,
  isOptionalAttribute,
  soleText,
  type Element,
  type Leaf,
  type Markup,
  type Node,
  type Part,
} from '../markup/model';
import { delegated, isFreeProperty, isTakenByGroovy, needsQuotes } from './groovy-names';

export interface BlockApi {
  /** The builder's variable, on which the outermost calls are made. Without one they are inside a closure already. */
  builder?: string;
  builderType?: string;
  /** The prefixes that go through `mkp.declareNamespace`. The others are declared by attributes. */
  knownPrefixes?: ReadonlySet<string>;
  leaf(leaf: Leaf): Doc;
}

/** The statements that declare data and parts, and those that build. */
export function writeBlocks(
  markup: Markup,
  coder: Coder,
  api: BlockApi,
): { ahead: Doc[]; body: Doc[]; routines?: Routine[] } {
  // Both calls run a closure with the builder as its delegate.
  const include = (part: Part): Doc => {
    if (!api.builder) return ['mkp.yield(', coder.isFunction ? coder.callPart(part) : coder.partName(part), ')'];
    return coder.isFunction ? coder.callPart(part, api.builder) : `${api.builder}.with(${coder.partName(part)})`;
  };
  const write = (node: Node, receiver = ''): Doc => {
    if (node.kind === 'element') return element(node, receiver);
    const writeAll = (nodes: Node[]): Doc[] => nodes.map((each) => write(each, receiver));
    if (node.kind === 'loop') return coder.loop(node, writeAll);
    if (node.kind === 'optional') return coder.when(node, writeAll);
    return node.kind === 'part' ? include(node) : api.leaf(node as Leaf);
  };

  const isKnown = (prefix?: string): boolean => prefix !== undefined && api.knownPrefixes?.has(prefix) === true;

  const element = (node: Element, receiver: string): Doc => {
    const declarations = declarationsOf(node).filter(([prefix]) => isKnown(prefix));
    if (declarations.length === 0) return call(node, receiver);
    const attributes = node.attributes.filter(({ declares }) => !isKnown(declares));
    const entries = declarations.map(([prefix, uri]) => coder.entry(prefix, uri));
    return [coder.call('mkp.declareNamespace', ...entries), '\n', call({ ...node, attributes }, receiver)];
  };

  const call = (node: Element, receiver: string): Doc => {
    const children = node.children.filter((child) => !isOptionalAttribute(child));
    const text = soleText({ ...node, children });
    const entries = entriesOf(node, coder);
    const textArgument = text === undefined ? [] : [coder.value(text)];
    const block = text === undefined && children.length > 0 ? closure(children) : undefined;
    if (isTakenByGroovy(node.name) && api.builder) {
      const map = entries.length > 0 ? [coder.list('[', entries, ']')] : [];
      const args = [...map, ...textArgument, ...(block ? [block] : [])].map((arg, index) => [index ? ', ' : '', arg]);
      return [`${api.builder}.invokeMethod(`, coder.string(node.name), ', [', args, '] as Object[])'];
    }
    const head = headOf(node, receiver);
    const args = [...entries, ...textArgument];
    if (!block) return coder.call(head, ...args);
    return [args.length > 0 ? coder.call(head, ...args) : head, ' ', block];
  };

  const headOf = ({ name, prefix, local }: Element, receiver: string): Doc => {
    const { destination } = coder;
    const method = (each: string): Doc => (needsQuotes(each) ? coder.string(each) : each);
    if (isTakenByGroovy(name)) return delegated(name);
    // In a method, the class and the parameters would take calls that are meant for the builder.
    if (coder.isFunction) return [`${api.builder ?? 'delegate'}.`, method(name)];
    const isReachable = isKnown(prefix) && isFreeProperty(prefix) && !destination.mayTakeRead(prefix);
    if (isReachable && !isTakenByGroovy(local)) return [`${prefix}.`, method(local)];
    return [destination.mayTakeCall(name) ? `${api.builder ?? 'delegate'}.` : receiver, method(name)];
  };

  const closure = (children: Node[]): Doc => {
    const [first] = children;
    const isShort =
      children.length === 1 && first.kind === 'element' && first.children.every(({ kind }) => kind === 'text');
    const body = children.map((child) => [isShort ? SPACE : '\n', write(child)]);
    return group('{', indent(body), SPACE, '}');
  };

  if (coder.isFunction) {
    const { builder, builderType = '' } = api;
    const routines = builder
      ? coder.routines(
          () => [[builderType, builder]],
          (nodes) => nodes.map((node) => write(node)),
        )
      : coder.routines(
          () => [],
          (nodes) => [['return ', closure(nodes)]],
          'Closure',
        );
    return { ahead: [], body: markup.nodes.map((node) => write(node)), routines };
  }
  const parts = markup.parts.map((part) =>
    braces(
      `def ${coder.partName(part)} =`,
      coder.hoisting(() => part.nodes.map((node) => write(node))),
    ),
  );
  const body = markup.nodes.map((node) => write(node, api.builder ? `${api.builder}.` : ''));
  return { ahead: [...parts, ...coder.hoisting(() => [])], body };
}

function entriesOf({ attributes, children }: Element, coder: Coder): Doc[] {
  const optional = children
    .filter(isOptionalAttribute)
    .map(({ field, node }) => [`*:(${coder.has(field)} ? [`, coder.entry(node.name, node.value), '] : [:])']);
  return [...attributes.map(({ name, value }) => coder.entry(name, value)), ...optional];
}
