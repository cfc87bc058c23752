import { CSHARP_KEYWORDS } from '../../../languages/keywords';
import { below, type Doc, lines, paragraphs, SPACE } from '../../../languages/lines';
import { words } from '../../../languages/names';
import { CSHARP_QUOTING } from '../../../languages/strings';
import { property } from './common';
import type { Language, Table } from './language';

export const csharp: Language = {
  indent: '    ',
  limits: { size: Infinity, nesting: 40, depth: 1000 },
  quoting: CSHARP_QUOTING,
  naming: 'camel',
  notFields: CSHARP_KEYWORDS,
  reserved: [...CSHARP_KEYWORDS, ...words('node output settings writer xml')],
  terminator: ';',
  argumentsEnd: '',
  imports: (names) => names.map((name) => `using ${name};`),
  declare: (type, name, value) => [`${type} ${name} = `, value, ';'],
  table: {
    open: ({ list }) => [`var ${list} = new[]`, '\n', '{'],
    close: '};',
    // An anonymous type cannot be named, as it would have to be for a row without an inner list.
    row: ({ isInner }) => [isInner ? 'new string[] {' : 'new {', '}', SPACE],
    innerRows: ['new[] {', '}', SPACE],
    label: (name, { isInner }) => (isInner ? '' : `${name} = `),
    absent: ({ isInner, fields }, index) => (isInner ? 'null' : `(string${fields[index].holdsRows ? '[][]' : ''})null`),
  },
  field,
  has: (table, index) => `${field(table, index)} != null`,
  when: (condition, body) => block(`if (${condition})`, body),
  loop: ({ list, row, count }, body) =>
    block(list ? `foreach (var ${row} in ${list})` : `for (var ${row} = 0; ${row} < ${count}; ${row}++)`, body),
  snippet: (_routines, statements) => lines(statements),
  program: ({ imports, statements, printing }) =>
    paragraphs(imports, [block('class BuildXml', [block('static void Main()', [paragraphs(statements, printing)])])]),
};

function field(table: Table, index: number): string {
  return table.isInner ? `${table.row}[${index}]` : property(table, index);
}

export function block(head: Doc, body: Doc[]): Doc {
  return [head, '\n', '{', below(body), '\n', '}'];
}
