import { JAVA_KEYWORDS } from '../../languages/keywords';
import { braces, type Doc, paragraphs, verbatim } from '../../languages/lines';
import { words } from '../../languages/names';
import { JAVA_QUOTING } from '../../languages/strings';
import { countedLoop } from './common';
import type { Language, Routine } from './language';

/** A class holds only 65,535 constants. */
const METHODS_PER_CLASS = 8;

export const java: Language = {
  indent: '    ',
  limits: { size: 2000, nesting: 30, depth: 500 },
  quoting: JAVA_QUOTING,
  naming: 'camel',
  keywords: JAVA_KEYWORDS,
  reserved: [...JAVA_KEYWORDS, ...words('args builder document fragment parent transformer writer xml')],
  terminator: ';',
  argumentsEnd: '',
  routinesAreApart: true,
  // The compiler would fold a sum back into one constant.
  joinStrings: (pieces, lists) => lists.call('String.join', '""', ...pieces),
  imports: (names) => names.map((name) => `import ${name};`),
  declare: (type, name, value) => [`${type} ${name} = `, value, ';'],
  table: { open: ({ list, fields }) => `String[][] ${list} = { // ${fields.join(', ')}`, close: '};', row: ['{', '}'] },
  field: ({ row }, index) => `${row}[${index}]`,
  loop: (table, body) =>
    table.list ? braces(`for (String[] ${table.row} : ${table.list})`, body) : countedLoop('int', table, body),
  routineOwner: (index, count, form) =>
    form === 'program' && count <= METHODS_PER_CLASS ? '' : `new ${className(index)}().`,
  // Only a local class can hold methods where statements stand.
  snippet: (routines, statements) => paragraphs(...classes('', routines), statements),
  program({ imports, routines, statements, printing, helper }) {
    const main = braces('public static void main(String[] args) throws Exception', [paragraphs(statements, printing)]);
    const parts =
      routines.length <= METHODS_PER_CLASS
        ? routines.map((routine) => [method('static ', routine)])
        : classes('static ', routines);
    const members = paragraphs([main], ...parts, helper ? [verbatim(helper)] : []);
    return paragraphs(imports, [braces('public class BuildXml', [members])]);
  },
};

function method(modifier: string, { name, parameters, returns = 'void', body }: Routine): Doc {
  const list = parameters.map((parameter) => parameter.join(' ')).join(', ');
  return braces(`${modifier}${returns} ${name}(${list}) throws Exception`, body);
}

function classes(modifier: string, routines: Routine[]): Doc[][] {
  const written: Doc[][] = [];
  for (let first = 0; first < routines.length; first += METHODS_PER_CLASS) {
    const methods = routines.slice(first, first + METHODS_PER_CLASS).map((routine) => [method('', routine)]);
    written.push([braces(`${modifier}class ${className(first)}`, [paragraphs(...methods)])]);
  }
  return written;
}

function className(routineIndex: number): string {
  return `Parts${Math.floor(routineIndex / METHODS_PER_CLASS) + 1}`;
}
