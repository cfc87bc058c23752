import { PLACEHOLDER } from '../../../../languages/reading/templates';
import { join, type Doc } from '../../../../languages/writing/printer';
import type { Coder } from '../../coder';
import { type Attribute, type Element, everyNode, type Leaf, type Markup, type Node } from '../../markup/model';
import type { Calls } from '../../shapes/calls';
import type { Serialised } from '../../target';

/** A library's call for each kind of leaf that reaches it. */
export type LeafCalls = Partial<Record<Leaf['kind'], string>>;

export function leafArguments({ target, value }: Leaf, coder: Coder): Doc[] {
  return target === undefined ? [coder.value(value)] : [coder.string(target), coder.value(value)];
}

export function leafCall(calls: LeafCalls, leaf: Leaf, coder: Coder): Doc {
  return coder.call(calls[leaf.kind]!, ...leafArguments(leaf, coder));
}

export function attributeCall(head: Doc, { name, value }: Attribute, coder: Coder): Doc {
  return [head, '(', coder.string(name), ', ', coder.value(value), ')'];
}

/** Writes `start("name")`, then `attribute("name", "value")` for each attribute. */
export function namingCalls(start: string, attribute: string, coder: Coder): Pick<Calls, 'open' | 'attribute'> {
  const set = (each: Attribute): Doc => attributeCall(attribute, each, coder);
  return {
    open: ({ name, attributes }) => [coder.call(start, coder.string(name)), ...attributes.map(set)],
    attribute: set,
  };
}

/** The library's output between the text that a program prints around it. */
export function surrounded({ before, after }: Markup, output: Doc, coder: Coder): Doc {
  const ending = after === '' ? [] : [coder.string(`\n${after.trimEnd()}`)];
  return join(' + ', [...(before === '' ? [] : [coder.string(before)]), output, ...ending]);
}

/** The statements with which a program prints the serialised XML. */
export function printed({ statements = [], text, printable }: Serialised, markup: Markup, coder: Coder): Doc[] {
  return [
    ...statements,
    ...coder.language.print!(surrounded(markup, printable ?? text, coder), (name) => coder.use(name)),
  ];
}

/** The root, for a target that lacks outer nodes and fragments. */
export function rootOf({ nodes }: Markup): Element {
  return nodes[0] as Element;
}

/** Whether a serialiser may indent without changing the content. */
export function isIndentable({ mixed, hasFragileText, isWrapped }: Markup): boolean {
  return !mixed && !hasFragileText && !isWrapped;
}

/** Escapes a node's own values for a library that would otherwise interpret them. */
export function withValues(node: Node<string>, inText: (value: string) => string, inAttribute = inText): Node<string> {
  // A value that is made at run time is escaped then.
  const isFixed = ({ value }: { value: string }): boolean => !value.includes(PLACEHOLDER);
  if (node.kind === 'text' && isFixed(node)) return { ...node, value: inText(node.value) };
  if (node.kind === 'element') for (const each of node.attributes.filter(isFixed)) each.value = inAttribute(each.value);
  return node;
}

/** Whether any text, or any attribute's value, matches. */
export function anyValue(markup: Markup, inText: RegExp, inAttribute = inText): boolean {
  const matches = (value: unknown, pattern: RegExp): boolean => typeof value === 'string' && pattern.test(value);
  return everyNode(markup).some((node) => {
    if (node.kind === 'loop') return node.rows.some((row) => row.some((cell) => matches(cell, inAttribute)));
    if (node.kind === 'element') return node.attributes.some(({ value }) => matches(value, inAttribute));
    return node.kind === 'text' && matches(node.value, inText);
  });
}
