import { csharpData } from './data/csharp';
import { csharpGrammar } from './grammars/csharp';
import type { TargetLanguage } from './language';
import { words } from './names';
import { BRACE_FIELD, C_ESCAPES, type Escapes, hex, isTriple, SLASH_COMMENTS } from './reading/string-syntax';
import { apart, block, SPACE } from './writing/printer';
import { withBraces } from './writing/strings';

const KEYWORDS = words(`
  abstract as await base bool break byte case catch char checked class const continue decimal default delegate do double
  else enum event explicit extern false finally fixed float for foreach goto if implicit in int interface internal is
  lock long namespace new null object operator out override params private protected public readonly ref return sbyte
  sealed short sizeof stackalloc static string struct switch this throw true try typeof uint ulong unchecked unsafe
  ushort using var virtual void volatile while`);

const ESCAPES: Escapes = {
  plain: { ...C_ESCAPES, 0: '\0', e: '\x1b' },
  numeric: `u${hex('4')}|U${hex('8')}|x${hex('1,4')}`,
};

export const csharp: TargetLanguage = {
  ids: ['csharp'],
  label: 'C#',
  extensions: ['cs'],
  lineBased: 'code',
  strings: {
    comment: `${SLASH_COMMENTS}|#[^\\r\\n]*`,
    opener: String.raw`(?:\$?@|@\$)"|\${0,9}"{3,}|\$?"|'`,
    formats: [
      {
        before: /(?<![\w.])[Ss]tring\.Format\(\s*$/,
        after: /^\s*,/,
        field: BRACE_FIELD,
        base: 0,
        write: (spec, argument) => `string.Format("{0${spec}}", ${argument})`,
      },
    ],
    kindOf(prefix, closer) {
      const interpolation = '{'.repeat(prefix.replace('@', '').length) || undefined;
      if (prefix.includes('@')) return { closer, interpolation, doublesQuotes: true, spansLines: true };
      if (isTriple(closer)) return { closer, interpolation, spansLines: true, block: 'csharp' };
      return { closer, interpolation, escapes: ESCAPES };
    },
  },
  grammar: csharpGrammar,
  data: csharpData,
  imports: {
    write: (names) => names.map((name) => `using ${name};`),
    statement: /^[ \t]*(?:global\s+)?using\s+[\w.]+;/gm,
    missing: (statement, existing) => (existing.some((each) => each.endsWith(statement)) ? undefined : statement),
  },
  indent: '    ',
  limits: { size: Infinity, nesting: 40, depth: 1000 },
  quoting: { quote: '"' },
  naming: 'camel',
  capitalisesFunctions: true,
  keywords: KEYWORDS,
  notFields: KEYWORDS,
  reserved: words('node output settings writer xml'),
  terminator: ';',
  stringType: 'string',
  argumentsEnd: '',
  interpolate: (texts, variables) => `$"${withBraces(texts, variables, csharp.quoting)}"`,
  define: ({ name, parameters, returns, body }) =>
    block(`static ${returns} ${name}(${parameters.map((each) => `object ${each}`).join(', ')})`, body),
  declare: (type, name, value) => [`${type} ${name} = `, value, ';'],
  table: {
    open: ({ list }) => [`var ${list} = new[]`, '\n', '{'],
    close: '};',
    // An anonymous type cannot be named, as it would have to be for a row without an inner list.
    row: ({ isInner }) => [isInner ? 'new string[] {' : 'new {', '}', SPACE],
    innerRows: ['new[] {', '}', SPACE],
    label: (name, { isInner }) => (isInner ? '' : `${name} = `),
    absent: ({ isInner, fields }, index) => (isInner ? 'null' : `(string${fields[index].holdsRows ? '[][]' : ''})null`),
    cell: ({ isInner, row }, index) => (isInner ? `${row}[${index}]` : undefined),
  },
  when: (condition, body) => block(`if (${condition})`, body),
  loop: ({ list, row, count }, body) =>
    block(list ? `foreach (var ${row} in ${list})` : `for (var ${row} = 0; ${row} < ${count}; ${row}++)`, body),
  programClass: (declarations, main) =>
    block('class BuildXml', [apart([...declarations, block('static void Main()', [main])])]),
};
