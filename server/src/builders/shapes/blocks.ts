// Groovy's shape: `book(id: '1') { title('Dune') }`.
import type { Coder } from '../coder';
import { braces, group, indent, SPACE, type Doc } from '../../languages/lines';
import { soleText, type Element, type Leaf, type Markup, type Node } from '../markup/model';
import { isTakenByGroovy, needsQuotes } from './groovy-names';

export interface BlockDialect {
  /** The builder's variable, on which the outermost calls are made. Without one they are inside a closure already. */
  builder?: string;

  leaf(leaf: Leaf): Doc;
  /** Runs a closure with the builder as its delegate. */
  include(closure: string): Doc;
}

/** The statements that declare data and parts, and those that build. */
export function writeBlocks(markup: Markup, coder: Coder, dialect: BlockDialect): { ahead: Doc[]; body: Doc[] } {
  const write = (node: Node, receiver = ''): Doc => {
    if (node.kind === 'element') return element(node, receiver);
    if (node.kind === 'loop') return coder.loop(node, () => [element(node.body, receiver)]);
    return node.kind === 'part' ? dialect.include(coder.partName(node)) : dialect.leaf(node as Leaf);
  };

  const element = (node: Element, receiver: string): Doc => {
    const { name, attributes, children } = node;
    const text = soleText(node);
    const entries = attributes.map((each) => coder.entry(each.name, each.value));
    const textArgument = text === undefined ? [] : [coder.value(text)];
    const block = text === undefined && children.length > 0 ? closure(children) : undefined;
    if (isTakenByGroovy(name) && dialect.builder) {
      const map = entries.length > 0 ? [coder.list('[', entries, ']')] : [];
      const args = [...map, ...textArgument, ...(block ? [block] : [])].map((arg, index) => [index ? ', ' : '', arg]);
      return [`${dialect.builder}.invokeMethod(`, coder.string(name), ', [', args, '] as Object[])'];
    }
    const method = needsQuotes(name) ? coder.string(name) : name;
    const head = isTakenByGroovy(name) ? delegated(name) : [receiver, method];
    const args = [...entries, ...textArgument];
    if (!block) return coder.call(head, ...args);
    return [args.length > 0 ? coder.call(head, ...args) : head, ' ', block];
  };

  const closure = (children: Node[]): Doc => {
    const [first] = children;
    const isShort =
      children.length === 1 && first.kind === 'element' && first.children.every(({ kind }) => kind === 'text');
    const body = children.map((child) => [isShort ? SPACE : '\n', write(child)]);
    return group('{', indent(body), SPACE, '}');
  };

  const parts = markup.parts.map((part) =>
    braces(
      `def ${coder.partName(part)} =`,
      coder.unit(() => part.nodes.map((node) => write(node))),
    ),
  );
  const body = markup.nodes.map((node) => write(node, dialect.builder ? `${dialect.builder}.` : ''));
  return { ahead: [...parts, ...coder.unit(() => [])], body };
}

/** Groovy 2.4 takes `this` and `super` for constructor calls, even in quotes. */
function delegated(name: string): string {
  return name === 'this' || name === 'super' ? `delegate."\${'${name}'}"` : `delegate.'${name}'`;
}
