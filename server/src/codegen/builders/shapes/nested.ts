// One expression of nested calls: `elem("book", attr("id", "1"), elem("title", "Dune"))`.
import type { Table } from '../../../languages/language';
import { group, indent, join, SOFT, SPACE, type Doc } from '../../../languages/writing/printer';
import type { Coder } from '../coder';
import type { Attribute, Doctype, Element, Leaf, Markup, Node } from '../markup/model';
import { isFragment, isText } from '../markup/model';
import type { Code } from '../target';

export interface NestedApi {
  /** The variable that takes the result, by default `xml`, and its type. */
  variable?: string;
  type: string;
  /** That of `list`, for a function that gives one. Default: the same. */
  listType?: string;
  /** The function and its arguments round the children. By default, `before` is the element's attributes. */
  element(element: Element): { head: Doc; name?: Doc; before?: Doc[]; after?: Doc[] };
  attribute(attribute: Attribute): Doc;
  /** Text is a plain argument, and does not come here. */
  leaf(leaf: Leaf | Doctype): Doc;
  /** An argument that repeats `body` for each row. The body is one node, or a `list` of them. */
  repeat(table: Table, body: Doc, isList: boolean): Doc;
  /** An argument that is left out unless the condition holds. */
  when(condition: string, argument: Doc): Doc;
  /** Several nodes as one value. */
  list(nodes: Doc[]): Doc;
  /** Turns such a value into arguments. */
  spread?: string;
  /** The function that takes a document's nodes, when they are more than the root. Default: they are a list. */
  document?(): string;
}

/** A snippet is the bare expression where it can be, unless it `declares` its variable in any case. */
export function writeNested(markup: Markup, coder: Coder, api: NestedApi, declares = false): Code {
  const { language, isProgram, options } = coder.setup;
  const variable = coder.own(api.variable ?? 'xml');
  const hasRoutines = language.routinesHaveOwnScope || coder.isFunction;

  const write = (node: Node): Doc => {
    if (node.kind === 'text') return coder.value(node.value);
    if (node.kind === 'attribute') return api.attribute(node);
    if (node.kind === 'optional') return api.when(node.field.test!, write(node.node));
    if (node.kind === 'part') return [api.spread ?? '', hasRoutines ? coder.callPart(node) : coder.partName(node)];
    if (node.kind === 'loop') {
      const isList = node.body.length > 1;
      return api.repeat(coder.table(node), isList ? listOf(node.body) : write(node.body[0]), isList);
    }
    if (node.kind !== 'element') return api.leaf(node);
    const { head, name, before = node.attributes.map(api.attribute), after = [] } = api.element(node);
    const rest = [...node.children.map(write), ...after];
    const isShort = node.children.every(isText);
    if (name !== undefined) return namedCall(coder, [head, '(', name], before, rest, isShort);
    return isShort ? coder.call(head, ...before, ...rest) : multilineCall(coder, head, before, rest);
  };

  const listOf = (nodes: Node[]): Doc => api.list(nodes.map(write));
  const returnList = (nodes: Node[]): Doc[] => [coder.statement(['return ', listOf(nodes)])];
  const routines = hasRoutines ? coder.routines(() => [], returnList, api.listType ?? api.type) : [];
  // Where code has no limit on its size, a part is just a variable.
  const lists = (hasRoutines ? [] : markup.parts).flatMap((part) =>
    coder.hoisting(() => [language.declare(api.type, coder.partName(part), listOf(part.nodes))]),
  );
  const { nodes } = markup;
  let value: Doc;
  if (nodes.length === 1 && nodes[0].kind === 'element') value = write(nodes[0]);
  else if (api.document && !isFragment(nodes)) value = multilineCall(coder, api.document(), [], nodes.map(write));
  else value = listOf(nodes);
  const ahead = [...lists, ...coder.hoisting(() => [])];
  const isBare = coder.isFunction || (!isProgram && !options.statement && ahead.length + routines.length === 0);
  if (isBare && !declares) return { routines, statements: [value], variable, isExpression: true };
  return { routines, statements: [...ahead, language.declare(api.type, variable, value)], variable };
}

/** The element's name stays on the line of its call, and so do the attributes if they all fit. */
function namedCall(coder: Coder, start: Doc, attributes: Doc[], children: Doc[], isShort: boolean): Doc {
  const after = (gap: Doc, args: Doc[]): Doc => args.map((argument) => [',', gap, argument]);
  if (attributes.length + children.length === 0) return [start, ')'];
  const inTag = after(SPACE, attributes);
  const rest = isShort ? [inTag, after(SPACE, children)] : [group(inTag), after('\n', children)];
  return group(start, indent(rest), coder.language.argumentsEnd, ')');
}

/** A call with `first` on its first line, if that fits, and then an argument a line. */
export function multilineCall(coder: Coder, head: Doc, first: Doc[], rest: Doc[]): Doc {
  const opening = first.length > 0 ? group(SOFT, join([',', SPACE], first), ',') : '';
  return group(head, '(', indent(opening, '\n', join([',', '\n'], rest)), coder.language.argumentsEnd, ')');
}
