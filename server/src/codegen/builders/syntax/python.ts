import { PYTHON_KEYWORDS } from '../../../languages/keywords';
import { below, TRAILING_COMMA } from '../../../languages/lines';
import { words } from '../../../languages/names';
import { PYTHON_QUOTING } from '../../../languages/strings';
import { byModule, script } from './common';
import type { Language, Table } from './language';

const BUILT_INS = words(`
  all any bool bytes dict dir filter float format hash help id input int iter len list map max min next object open
  print property range set str sum super tuple type vars zip`);

export const python: Language = {
  indent: '    ',
  limits: { size: Infinity, nesting: 40, depth: 900 },
  quoting: PYTHON_QUOTING,
  naming: 'snake',
  notFields: [],
  reserved: [...PYTHON_KEYWORDS, ...BUILT_INS, ...words('escape etree node parent root sys xml')],
  unusedName: '_',
  terminator: '',
  argumentsEnd: TRAILING_COMMA,
  addStrings: (pieces) => ['(', below(pieces), '\n', ')'],
  onClash: 'alias',
  imports: (names) => [
    ...names.filter(isModule).map((name) => `import ${name}`),
    ...byModule(names.filter((name) => !isModule(name)))
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([from, each]) => `from ${from} import ${each.join(', ')}`),
  ],
  declare: (_type, name, value) => [`${name} = `, value],
  table: {
    open: ({ list }) => `${list} = [`,
    close: ']',
    row: () => ['{', '}'],
    innerRows: ['[', ']'],
    label: (field) => `"${field}": `,
  },
  field: ({ row, fields }, index) => `${row}["${fields[index].name}"]`,
  has: ({ row, fields }, index) => `"${fields[index].name}" in ${row}`,
  when: (condition, body) => [`if ${condition}:`, below(body)],
  loop: (table, body) => [`${forClause(table)}:`, below(body)],
  ...script(({ name, parameters, body }) => [
    `def ${name}(${parameters.map(([, each]) => each).join(', ')}):`,
    below(body),
  ]),
};

export function forClause({ list, row, count }: Table): string {
  return `for ${row} in ${list || `range(${count})`}`;
}

function isModule(name: string): boolean {
  return !name.includes('.') || name.startsWith('xml.etree.ElementTree ');
}
