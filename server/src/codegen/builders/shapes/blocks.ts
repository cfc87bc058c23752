// Groovy's shape: `book(id: '1') { title('Dune') }`.
import type { Routine } from '../../../languages/language';
import { braces, type Doc, group, indent, SPACE } from '../../../languages/writing/printer';
import type { Coder, LeafCalls } from '../coder';
import type { Element, Leaf, Node, Part } from '../markup/model';
import { declarationsOf, isControl, isOptionalAttribute, soleText } from '../markup/model';
import { delegated, isFreeProperty, isTakenByGroovy, needsQuotes } from './groovy-names';

export const MKP: LeafCalls = { text: 'mkp.yield', comment: 'mkp.comment', raw: 'mkp.yieldUnescaped' };

/** A printer that adds no white space, which mixed content needs. */
export function exactPrinter(writer: string): string {
  return `new IndentPrinter(${writer}, '', false)`;
}

export interface BlockApi {
  /** The builder's variable, on which the outermost calls are made. Without one they are inside a closure already. */
  builder?: string;
  builderType?: string;
  /** The prefixes that go through `mkp.declareNamespace`. The others are declared by attributes. */
  knownPrefixes?: ReadonlySet<string>;
  leaf(leaf: Leaf): Doc;
}

/** The statements that declare data and parts, and those that build. */
export function writeBlocks(coder: Coder, api: BlockApi): { ahead: Doc[]; body: Doc[]; routines?: Routine[] } {
  const { markup, destination } = coder;
  // Both calls run a closure with the builder as its delegate.
  const include = (part: Part): Doc => {
    if (!api.builder) return ['mkp.yield(', coder.isFunction ? coder.callPart(part) : coder.partName(part), ')'];
    return coder.isFunction ? coder.callPart(part, api.builder) : `${api.builder}.with(${coder.partName(part)})`;
  };
  const write = (node: Node, receiver = ''): Doc => {
    if (node.kind === 'element') return element(node, receiver);
    if (node.kind === 'part') return include(node);
    if (isControl(node)) return coder.control(node, (body) => body.map((each) => write(each, receiver)));
    return api.leaf(node as Leaf);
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

  const writeAll = (nodes: Node[]): Doc[] => nodes.map((node) => write(node));
  if (coder.isFunction) {
    const { builder, builderType = '' } = api;
    const asClosure = (nodes: Node[]): Doc[] => [['return ', closure(nodes)]];
    const routines = builder
      ? coder.routines(() => [[builderType, builder]], writeAll)
      : coder.routines(() => [], asClosure, 'Closure');
    return { ahead: [], body: writeAll(markup.nodes), routines };
  }
  const bodyOf = ({ nodes }: Part): Doc[] => coder.hoisting(() => writeAll(nodes));
  const parts = markup.parts.map((part) => braces(`def ${coder.partName(part)} =`, bodyOf(part)));
  const body = markup.nodes.map((node) => write(node, api.builder ? `${api.builder}.` : ''));
  return { ahead: [...parts, ...coder.hoisting(() => [])], body };
}

function entriesOf({ attributes, children }: Element, coder: Coder): Doc[] {
  const optional = children
    .filter(isOptionalAttribute)
    .map(({ field, node }) => [`*:(${field.test} ? [`, coder.entry(node.name, node.value), '] : [:])']);
  return [...attributes.map(({ name, value }) => coder.entry(name, value)), ...optional];
}
