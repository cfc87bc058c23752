// One expression of nested calls: `elem("book", attr("id", "1"), elem("title", "Dune"))`.
import type { Coder } from '../coder';
import { group, indent, join, SOFT, SPACE, type Doc } from '../../languages/lines';
import type { Table } from '../syntax/language';
import { type Doctype, type Element, isFragment, isText, type Leaf, type Markup, type Node } from '../markup/model';
import type { Code } from '../target';

export interface NestedDialect {
  /** The type of the variable `xml`, which takes the result. */
  type: string;
  /** The function, and the arguments that stand before and after the children. */
  element(element: Element): { head: Doc; before: Doc[]; after?: Doc[] };
  /** Text is a plain argument, and does not come here. */
  leaf(leaf: Leaf): Doc;
  doctype?(doctype: Doctype): Doc;
  /** An argument that stands for one element for each row. */
  repeat(table: Table, element: Doc): Doc;
  /** Several nodes as one value. */
  list(nodes: Doc[]): Doc;
  /** Turns such a value into arguments. */
  spread?: string;
  /** The function that takes a document's nodes, when they are more than the root. Default: they are a list. */
  document?(): string;
}

/** `variable` is declared unless the snippet can be the bare expression. */
export function writeNested(
  markup: Markup,
  coder: Coder,
  dialect: NestedDialect,
  { variable = 'xml', declare = false } = {},
): Omit<Code, 'print'> {
  const { language, options } = coder;

  const write = (node: Node): Doc => {
    switch (node.kind) {
      case 'element': {
        const { head, before, after = [] } = dialect.element(node);
        const children = node.children.map(write);
        if (node.children.every(isText)) return coder.call(head, ...before, ...children, ...after);
        return tallCall(coder, head, before, [...children, ...after]);
      }
      case 'loop':
        return coder.withRows(node, (table) => dialect.repeat(table, write(node.body)));
      case 'part':
        return language.routinesAreApart ? coder.callPart(node) : `${dialect.spread ?? ''}${coder.partName(node)}`;
      case 'text':
        return coder.value(node.value);
      case 'doctype':
        return dialect.doctype!(node);
      default:
        return dialect.leaf(node);
    }
  };

  const listOf = (nodes: Node[]): Doc => dialect.list(nodes.map(write));
  // Where code has no limit on its size, a part is just a variable.
  const routines = language.routinesAreApart
    ? coder.routines(
        () => [],
        (nodes) => [coder.statement(['return ', listOf(nodes)])],
        dialect.type,
      )
    : [];
  const lists = (language.routinesAreApart ? [] : markup.parts).flatMap((part) =>
    coder.unit(() => [language.declare(dialect.type, coder.partName(part), listOf(part.nodes))]),
  );
  const { nodes } = markup;
  let value: Doc;
  if (nodes.length === 1 && nodes[0].kind === 'element') value = write(nodes[0]);
  else if (dialect.document && !isFragment(nodes)) value = tallCall(coder, dialect.document(), [], nodes.map(write));
  else value = listOf(nodes);
  const ahead = [...lists, ...coder.unit(() => [])];
  const isBare = !declare && options.form === 'snippet' && !options.statement && ahead.length + routines.length === 0;
  if (isBare) return { statements: [value], variable: undefined };
  return { routines, statements: [...ahead, language.declare(dialect.type, variable, value)], variable };
}

/** A call with the name and the attributes on its first line, if they fit, and then a child a line. */
export function tallCall(coder: Coder, head: Doc, first: Doc[], rest: Doc[]): Doc {
  const opening =
    first.length > 0
      ? group(first.length === 1 && typeof first[0] === 'string' ? '' : SOFT, join([',', SPACE], first), ',')
      : '';
  return group(head, '(', indent(opening, '\n', join([',', '\n'], rest)), coder.language.argumentsEnd, ')');
}
