import { below, lines, paragraphs, SPACE, type Doc } from '../code/layout';
import { words } from '../code/names';
import { labelled, property, rowsBetween } from './common';
import type { Language } from './language';

const keywords = words(`
  abstract as await base bool break byte case catch char checked class const continue decimal default delegate do double
  else enum event explicit extern false finally fixed float for foreach goto if implicit in int interface internal is
  lock long namespace new null object operator out override params private protected public readonly ref return sbyte
  sealed short sizeof stackalloc static string struct switch this throw true try typeof uint ulong unchecked unsafe
  ushort using var virtual void volatile while`);

export const csharp: Language = {
  indent: '    ',
  limits: { size: Infinity, nesting: 40, depth: 1000 },
  quoting: { quote: '"' },
  naming: 'camel',
  keywords,
  reserved: [...keywords, ...words('node output settings writer xml')],
  terminator: ';',
  argumentsEnd: '',
  imports: (names) => names.map((name) => `using ${name};`),
  declare: (type, name, value) => [`${type} ${name} = `, value, ';'],
  table: (table, rows, coder) =>
    rowsBetween(
      [`var ${table.list} = new[]`, '\n', '{'],
      rows.map((cells) =>
        coder.list(
          'new {',
          labelled(table, cells, (field) => `${field} = `),
          '}',
          SPACE,
        ),
      ),
      '};',
    ),
  field: property,
  loop: ({ list, row, count }, body) =>
    block(list ? `foreach (var ${row} in ${list})` : `for (var ${row} = 0; ${row} < ${count}; ${row}++)`, body),
  snippet: (_routines, statements) => lines(statements),
  program: ({ imports, statements, printing }) =>
    paragraphs(imports, [block('class BuildXml', [block('static void Main()', [paragraphs(statements, printing)])])]),
};

export function block(head: Doc, body: Doc[]): Doc {
  return [head, '\n', '{', below(body), '\n', '}'];
}
