import { PYTHON_KEYWORDS } from '../../languages/keywords';
import { below, TRAILING_COMMA } from '../../languages/lines';
import { words } from '../../languages/names';
import { PYTHON_QUOTING } from '../../languages/strings';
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
  keywords: [],
  reserved: [...PYTHON_KEYWORDS, ...BUILT_INS, ...words('escape etree parent root sys xml')],
  terminator: '',
  argumentsEnd: TRAILING_COMMA,
  addStrings: (pieces) => ['(', below(pieces), '\n', ')'],
  // A name with a space in it, such as `a.b as c`, or without a dot, is a module.
  imports: (names) => [
    ...names.filter(isModule).map((name) => `import ${name}`),
    ...byModule(names.filter((name) => !isModule(name))).map(
      ([from, each]) => `from ${from} import ${each.join(', ')}`,
    ),
  ],
  declare: (_type, name, value) => [`${name} = `, value],
  table: { open: ({ list }) => `${list} = [`, close: ']', row: ['{', '}'], label: (field) => `"${field}": ` },
  field: ({ row, fields }, index) => `${row}["${fields[index]}"]`,
  loop: (table, body) => [`${forClause(table)}:`, below(body)],
  ...script(({ name, parameters, body }) => [
    `def ${name}(${parameters.map(([, each]) => each).join(', ')}):`,
    below(body),
  ]),
};

export function forClause({ list, row, count }: Table): string {
  return list ? `for ${row} in ${list}` : `for _ in range(${count})`;
}

function isModule(name: string): boolean {
  return name.includes(' ') || !name.includes('.');
}
