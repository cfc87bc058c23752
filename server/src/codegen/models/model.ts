// The types that describe some samples of XML. They know no language's syntax and no library.
import type { Scalar } from '../../languages/data/syntax';
import { declarationsOf, type Element, isText, type Named, type Node } from '../builders/markup/model';

export type Sample = Element<string>;

export const NO_NAME: Named = { name: '', prefix: '', local: '', uri: '' };

export interface DataType {
  /** The names of the elements that it stands for, and that of the first one's parent. */
  elementNames: string[];
  parentName: string;
  /** In the order of the XML. A node is built as it is. */
  parts: (Member | Node<string>)[];
  /**
   * A `record` is declared. A `wrapper` stands for its one member, as `<items>` does for a list. The members of
   * `parameters` are those of the function.
   */
  form: 'record' | 'wrapper' | 'parameters';
  /** In code. */
  name: string;
}

export interface Member {
  kind: 'member';
  /** `rest` is a type for further members of the same element, where a type cannot hold them all. */
  role: 'attribute' | 'element' | 'text' | 'rest';
  xmlName: Named;
  /** The namespaces that its elements declare, by prefix. */
  declarations: Map<string, string>;
  content: Scalar | DataType;
  isOptional: boolean;
  isList: boolean;
  /** For a type that has one element only: the children that are this member's. */
  own?: Node<string>[];
  /** In code. */
  name: string;
}

export function membersOf({ parts }: DataType): Member[] {
  return parts.filter((part) => part.kind === 'member');
}

/** The members that hold data. An element that is always there and always empty holds none. */
export function fieldsOf(type: DataType): Member[] {
  const hasData = (content: Member['content']): boolean => typeof content === 'string' || fieldsOf(content).length > 0;
  return membersOf(type).filter(({ content, isOptional, isList }) => isOptional || isList || hasData(content));
}

/** What a member holds in one element: texts for a scalar, and else elements. */
export function itemsOf({ role, xmlName, content, own }: Member, element: Sample): (Sample | string)[] {
  if (role === 'rest') return [element];
  if (role === 'text') return [textOf(own ?? element.children)];
  const isNamed = sameName(xmlName);
  if (role === 'attribute') return element.attributes.filter(isNamed).map(({ value }) => value);
  const elements = (own as Sample[] | undefined) ?? childElements(element).filter(isNamed);
  return typeof content === 'string' ? elements.map(({ children }) => textOf(children)) : elements;
}

export function keyOf({ uri, local }: Pick<Named, 'uri' | 'local'>): string {
  return `${local} ${uri}`;
}

export function sameName({ local, uri }: Named): (other: Named) => boolean {
  return (other) => other.local === local && other.uri === uri;
}

export function childElements({ children }: Sample): Sample[] {
  return children.filter((child) => child.kind === 'element');
}

export function textOf(nodes: Node<string>[]): string {
  return nodes.map((node) => (isText(node) ? node.value : '')).join('');
}

/** Each type that the top leads to, after those that its members have, and how many places build it. */
export function usesOfTypes(top: DataType): Map<DataType, number> {
  const [uses, ordered] = [new Map<DataType, number>(), new Set<DataType>()];
  const visit = (type: DataType): void => {
    uses.set(type, (uses.get(type) ?? 0) + 1);
    if (uses.get(type)! > 1 && type.form === 'record') return;
    for (const { content } of fieldsOf(type)) if (typeof content !== 'string') visit(content);
    ordered.add(type);
  };
  visit(top);
  return new Map(Array.from(ordered, (type) => [type, uses.get(type)!]));
}

/** Equal for elements that are written with the same prefixes and declarations. */
export function spellingOf(element: Sample): string {
  return JSON.stringify([element.name, keyOf(element), declarationsOf(element).sort()]);
}
