// The code has no type annotations, so it is JavaScript too.
import { braces, SPACE, TRAILING_COMMA } from '../../../languages/lines';
import { words } from '../../../languages/names';
import { JAVASCRIPT_QUOTING } from '../../../languages/strings';
import { byModule, countedLoop, ifInBraces, property, script } from './common';
import type { Language } from './language';

const reserved = words(`
  arguments await break case catch class console const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in instanceof interface let new null package parent private process
  protected public return static super switch this throw true try typeof undefined var void while with xml yield`);

export const typescript: Language = {
  indent: '  ',
  limits: { size: Infinity, nesting: 30, depth: 1000 },
  quoting: JAVASCRIPT_QUOTING,
  naming: 'camel',
  // Every object has these, so a row would never seem to lack one.
  notFields: words('constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf'),
  reserved,
  terminator: ';',
  argumentsEnd: TRAILING_COMMA,
  hasBareKeys: true,
  onClash: 'alias',
  imports: (names) => byModule(names).map(([module, each]) => `import { ${each.join(', ')} } from '${module}';`),
  declare: (_type, name, value) => [`const ${name} = `, value, ';'],
  table: {
    open: ({ list }) => `const ${list} = [`,
    close: '];',
    row: () => ['{', '}', SPACE],
    innerRows: ['[', ']'],
    label: (field) => `${field}: `,
    // TypeScript infers a missing field from the other rows of the same list alone.
    absent: ({ isInner }) => (isInner ? 'undefined' : undefined),
  },
  field: property,
  has: (table, index) => `${property(table, index)} !== undefined`,
  when: ifInBraces,
  loop: (table, body) =>
    table.list ? braces(`for (const ${table.row} of ${table.list})`, body) : countedLoop('let', table, body),
  // A parameter's type is given as a default value, from which TypeScript infers it.
  ...script(({ name, parameters, body }) =>
    braces(`function ${name}(${parameters.map(([sample, each]) => `${each} = ${sample}`).join(', ')})`, body),
  ),
};
