import { GROOVY_KEYWORDS } from '../../../languages/keywords';
import { braces, lines, paragraphs, SOFT } from '../../../languages/lines';
import { words } from '../../../languages/names';
import { GROOVY_QUOTING } from '../../../languages/strings';
import { countedLoop, ifInBraces, property } from './common';
import type { Language } from './language';

export const groovy: Language = {
  indent: '    ',
  // A call in a closure is looked up through every closure around it, which takes stack.
  limits: { size: 1500, nesting: 18, nestingWhenDeep: 5, depth: 80 },
  // Groovy 4 corrupts a surrogate pair that straddles the end of its read buffer.
  quoting: { ...GROOVY_QUOTING, alsoEscapes: 'astral' },
  naming: 'camel',
  notFields: GROOVY_KEYWORDS,
  reserved: [...GROOVY_KEYWORDS, ...words('it args binding delegate owner mkp out')],
  terminator: '',
  argumentsEnd: SOFT,
  hasBareKeys: true,
  variablesCaptureCalls: true,
  joinStrings: (pieces, lists) => [lists.list('[', pieces, ']'), ".join('')"],
  onClash: 'qualify',
  imports: (names) => names.map((name) => `import ${name}`),
  declare: (_type, name, value) => [`def ${name} = `, value],
  table: {
    open: ({ list }) => `def ${list} = [`,
    close: ']',
    row: () => ['[', ']'],
    emptyRow: '[:]',
    innerRows: ['[', ']'],
    label: (field) => `${field}: `,
  },
  field: property,
  has: (table, index) => `${property(table, index)} != null`,
  when: ifInBraces,
  // Not `each`: its closure would hide the builder's `delegate`.
  loop: (table, body) =>
    table.list ? braces(`for (${table.row} in ${table.list})`, body) : countedLoop('int', table, body),
  snippet: (_routines, statements) => lines(statements),
  program: ({ imports, statements, printing }) => paragraphs(imports, statements, printing),
};
