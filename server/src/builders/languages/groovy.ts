import { braces, lines, paragraphs, SOFT } from '../code/layout';
import { words } from '../code/names';
import { countedLoop, labelled, property, rowsBetween } from './common';
import { JAVA_KEYWORDS } from './java';
import type { Language } from './language';

const keywords = [...JAVA_KEYWORDS, ...words('as def in threadsafe trait')];

export const groovy: Language = {
  indent: '    ',
  // A call in a closure is looked up through every closure around it, which takes stack.
  limits: { size: 1500, nesting: 18, nestingWhenDeep: 5, depth: 80 },
  // Groovy 4 corrupts a surrogate pair that straddles the end of its read buffer.
  quoting: { quote: "'", escapesAstral: true },
  naming: 'camel',
  keywords,
  reserved: [...keywords, ...words('it args binding delegate owner mkp out')],
  terminator: '',
  argumentsEnd: SOFT,
  variablesCaptureCalls: true,
  joinStrings: (pieces, coder) => [coder.list('[', pieces, ']'), ".join('')"],
  imports: (names) => names.map((name) => `import ${name}`),
  declare: (_type, name, value) => [`def ${name} = `, value],
  table: (table, rows, coder) =>
    rowsBetween(
      `def ${table.list} = [`,
      rows.map((cells) =>
        coder.list(
          '[',
          labelled(table, cells, (field) => `${field}: `),
          ']',
        ),
      ),
      ']',
    ),
  field: property,
  // Not `each`: its closure would hide the builder's `delegate`.
  loop: (table, body) =>
    table.list ? braces(`for (${table.row} in ${table.list})`, body) : countedLoop('int', table, body),
  snippet: (_routines, statements) => lines(statements),
  program: ({ imports, statements, printing }) => paragraphs(imports, statements, printing),
};
