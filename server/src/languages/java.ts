import { javaData } from './data/java';
import { javaGrammar } from './grammars/java';
import { JAVA_KEYWORDS } from './jvm-keywords';
import type { Routine, Table, TargetLanguage } from './language';
import { words } from './names';
import { type FormatSyntax, isTriple, JVM_ESCAPES, PERCENT_FIELD, SLASH_COMMENTS } from './reading/string-syntax';
import { apart, braces, type Doc, group, indent, join, SOFT, SPACE } from './writing/printer';
import { stringLiteral } from './writing/strings';
import { countedLoop, ifInBraces } from './writing/syntax';

const FORMAT: FormatSyntax = {
  after: /^\s*\.formatted\(/,
  field: PERCENT_FIELD,
  base: 1,
  write: (spec, argument) => `String.format("%${spec}", ${argument})`,
};

export const java: TargetLanguage = {
  ids: ['java'],
  label: 'Java',
  extensions: ['java'],
  lineBased: 'code',
  strings: {
    comment: SLASH_COMMENTS,
    opener: `"""|["']`,
    formats: [FORMAT, { ...FORMAT, before: /(?<![\w.])String\.format\(\s*$/, after: /^\s*,/ }],
    kindOf: (_, closer) => ({
      closer,
      escapes: JVM_ESCAPES,
      ...(isTriple(closer) && { spansLines: true, block: 'java' }),
    }),
  },
  grammar: javaGrammar,
  data: javaData,
  imports: {
    write: (names) => names.map((name) => `import ${name};`),
    onClash: 'qualify',
    packageRoots: words('com java javax org'),
    statement: /^[ \t]*import\s+[\w.* ]+;?/gm,
    missing(statement, existing) {
      const nameIn = (each: string): string => each.replace(/^\s*import|[\s;]/g, '');
      const name = nameIn(statement);
      const covering = [name, name.replace(/\w+$/, '*')];
      return existing.some((each) => covering.includes(nameIn(each))) ? undefined : statement;
    },
  },
  indent: '    ',
  limits: { size: 2000, nesting: 30, depth: 500 },
  quoting: { quote: '"' },
  naming: 'camel',
  keywords: JAVA_KEYWORDS,
  notFields: [...JAVA_KEYWORDS, ...javaData.notMembers],
  reserved: words('args builder document fragment parent transformer writer xml'),
  terminator: ';',
  stringType: 'String',
  argumentsEnd: '',
  routinesHaveOwnScope: true,
  // The compiler would fold a sum back into one constant.
  joinStrings: (pieces, lists) => lists.call('String.join', '""', ...pieces),
  interpolate(texts, variables) {
    const terms = texts
      .flatMap((text, at) => [text && stringLiteral(text, java.quoting), variables[at]])
      .filter(Boolean);
    if (!texts[0] && !texts[1]) terms[0] = `String.valueOf(${terms[0]})`;
    return terms.join(' + ');
  },
  define: ({ name, parameters, returns, body }) =>
    braces(`private static ${returns} ${name}(${parameters.map((each) => `Object ${each}`).join(', ')})`, body),
  catching: (exceptions, variable, body) => [
    braces('try', body),
    braces(` catch (${exceptions.join(' | ')} ${variable})`, [`throw new IllegalStateException(${variable});`]),
  ],
  print: (text, writer) => [
    [`new ${writer.use('java.io.PrintStream')}(System.out, true, "UTF-8").println(`, text, ');'],
  ],
  declare: (type, name, value) => [`${type} ${name} = `, value, ';'],
  table: {
    open: openTable,
    close: '};',
    row: ({ rowType }) => (rowType ? [`new ${rowType}(`, ')'] : ['{', '}']),
    innerRows: ['new String[][] {', '}'],
    absent: () => 'null',
    cell: ({ rowType, row, fields }, index) => (rowType ? `${row}.${fields[index].name}()` : `${row}[${index}]`),
  },
  loop(table, body) {
    const { rowType = 'String[]', row, list } = table;
    return list ? braces(`for (${rowType} ${row} : ${list})`, body) : countedLoop('int', table, body);
  },
  when: ifInBraces,
  // A class holds only 65,535 constants.
  routinesPerClass: 8,
  routines(routines, isProgram) {
    const classNames = [...new Set(routines.flatMap(({ className }) => className ?? []))];
    if (classNames.length === 0) return routines.map((routine) => ['static ', method(routine)]);
    return classNames.map((name) => {
      const methods = routines.filter(({ className }) => className === name).map(method);
      return braces(`${isProgram ? 'static ' : ''}class ${name}`, [apart(methods)]);
    });
  },
  programClass(declarations, statements, helpers) {
    const main = braces('public static void main(String[] args) throws Exception', [statements]);
    return braces('public class BuildXml', [apart([...declarations, main, ...helpers])]);
  },
};

/** Rows are arrays of strings. Only rows that hold further rows need a record. */
function openTable({ list, fields, rowType }: Table): Doc {
  if (!rowType) return `String[][] ${list} = { // ${fields.map(({ name }) => name).join(', ')}`;
  const components = fields.map(({ name, holdsRows }) => `String${holdsRows ? '[][]' : ''} ${name}`);
  const record = group(`record ${rowType}(`, indent(SOFT, join([',', SPACE], components)), ') {}');
  return [record, '\n', `${rowType}[] ${list} = {`];
}

function method({ name, parameters, returns = 'void', body }: Routine): Doc {
  const list = parameters.map((parameter) => parameter.join(' ')).join(', ');
  return braces(`${returns} ${name}(${list}) throws Exception`, body);
}
