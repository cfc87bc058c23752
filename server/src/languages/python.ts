import { pythonData } from './data/python';
import type { Parameter } from './data/syntax';
import { isJump, isLoneString, ofType } from './grammars/grammar';
import type { Table, TargetLanguage } from './language';
import { words } from './names';
import type { Escapes, FormatSyntax } from './reading/string-syntax';
import { BRACE_FIELD, BYTE_ESCAPES, C_ESCAPES, hex, OCTAL, PERCENT_FIELD, UNICODE } from './reading/string-syntax';
import { below, type Doc, TRAILING_COMMA } from './writing/printer';
import { withBraces } from './writing/strings';
import { byModule, namesIn } from './writing/syntax';

const KEYWORDS = words(`
  False None True and as assert async await break class continue def del elif else except finally for from global if
  import in is lambda nonlocal not or pass raise return try while with yield`);

const ESCAPES: Escapes = { plain: C_ESCAPES, numeric: `${UNICODE}|x${hex('2')}|${OCTAL}` };

const BUILT_INS = words(`
  all any bool bytes dict dir filter float format hash help id input int iter len list map max min next object open
  print property range set str sum super tuple type vars zip`);

const PERCENT = {
  field: PERCENT_FIELD,
  takesOperand: true,
  write: (spec: string, argument: string) => `"%${spec}" % ${/^[\w.]+$/.test(argument) ? argument : `(${argument})`}`,
};
const FORMATS: FormatSyntax[] = [
  { after: /^\s*\.format\(/, field: BRACE_FIELD, write: (spec, argument) => `"{${spec}}".format(${argument})` },
  { ...PERCENT, after: /^\s*%\s*\(/ },
  { ...PERCENT, after: /^\s*%\s*(?=[\w.]+(?![\w.([]))/, operand: /^[\w.]+/ },
];

const isImport = ofType('future_import_statement import_from_statement import_statement');

export const python: TargetLanguage = {
  ids: ['python'],
  label: 'Python',
  extensions: ['py'],
  lineBased: 'code',
  strings: {
    comment: '#[^\\r\\n]*',
    opener: String.raw`(?:\b[rRbBuUfFtT]{1,2})?(?:"""|'''|["'])`,
    joinsNeighbours: true,
    formats: FORMATS,
    kindOf: (prefix) => ({
      interpolation: /[ft]/i.test(prefix) ? '{' : undefined,
      ...(/r/i.test(prefix) ? { isRaw: true } : { escapes: /b/i.test(prefix) ? BYTE_ESCAPES : ESCAPES }),
    }),
  },
  grammar: {
    parser: () => 'python',
    isBlock: ({ type, parent }) =>
      type === 'module' || (type === 'block' && !/^(?:class_definition|match_statement)$/.test(parent!.type)),
    isClassBody: ({ type, parent }) => type === 'block' && parent!.type === 'class_definition',
    isPreamble: (node) => isLoneString(node) || (isImport(node) && node.parent!.type === 'module'),
    endsBlock: isJump,
    isUnconditional: ofType(`
      argument_list assignment attribute augmented_assignment await binary_operator call dictionary expression_list
      expression_statement keyword_argument list pair parenthesized_expression return_statement tuple`),
    usesIndentation: true,
  },
  data: pythonData,
  imports: {
    write: (names) => [
      ...names.filter(isModule).map((name) => `import ${name}`),
      ...byModule(names.filter((name) => !isModule(name)))
        .sort(([a], [b]) => (a < b ? -1 : 1))
        .map(([from, each]) => `from ${from} import ${each.join(', ')}`),
    ],
    onClash: 'alias',
    statement: /^(?:import .*|from \S+ import (?:\([^)]*\)|(?:.*\\\n)*.*))/gm,
    missing(statement, existing) {
      if (existing.includes(statement.replace(/^import (.+)\.(\w+ as \w+)$/, 'from $1 import $2'))) return undefined;
      const [, start, list] = /^((?:from \S+ )?import )(.*)/.exec(statement)!;
      const present = existing.flatMap((each) => (each.startsWith(start) ? namesIn(each.slice(start.length)) : []));
      const names = namesIn(list).filter((name) => !present.includes(name));
      return names.length > 0 ? start + names.join(', ') : undefined;
    },
    runsInOrder: true,
  },
  indent: '    ',
  blankLines: 2,
  limits: { size: Infinity, nesting: 40, depth: 900 },
  quoting: { quote: '"', astral: (code) => `\\U${code.toString(16).padStart(8, '0')}` },
  naming: 'snake',
  keywords: KEYWORDS,
  notFields: [],
  reserved: [...BUILT_INS, ...words('escape etree node parent root sys xml')],
  unusedName: '_',
  terminator: '',
  argumentsEnd: TRAILING_COMMA,
  addStrings: (pieces) => ['(', below(pieces), '\n', ')'],
  interpolate: (texts, variables) => `f"${withBraces(texts, variables, python.quoting)}"`,
  define,
  print: (text, writer) => [`${writer.use('sys')}.stdout.reconfigure(encoding="utf-8")`, ['print(', text, ')']],
  declare: (_type, name, value) => [`${name} = `, value],
  table: {
    row: () => ['{', '}'],
    label: (field) => `"${field}": `,
    cell: ({ row, fields }, index) => `${row}["${fields[index].name}"]`,
    has: ({ row, fields }, index) => `"${fields[index].name}" in ${row}`,
  },
  when: (condition, body) => [`if ${condition}:`, below(body)],
  loop: (table, body) => [`${forClause(table)}:`, below(body)],
  routines: (routines) => routines.map(({ name, parameters, body }) => define(name, parameters.map(nameOf), body)),
};

const nameOf = ([, name]: Parameter): string => name;

function define(name: string, parameters: string[], body: Doc[]): Doc {
  return [`def ${name}(${parameters.join(', ')}):`, below(body)];
}

export function forClause({ list, row, count }: Table): string {
  return `for ${row} in ${list || `range(${count})`}`;
}

function isModule(name: string): boolean {
  return !name.includes('.') || name.startsWith('xml.etree.ElementTree ');
}
