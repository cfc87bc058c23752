import { csharpData } from './data/csharp';
import { isJump, ofType, partsOf, type SyntaxNode } from './grammars/grammar';
import type { TargetLanguage } from './language';
import { words } from './names';
import type { Span } from './reading/literals';
import { BRACE_FIELD, C_ESCAPES, type Escapes, hex, isTriple, SLASH_COMMENTS, UNICODE } from './reading/string-syntax';
import { apart, block, SPACE } from './writing/printer';
import { withBraces } from './writing/strings';
import { rowsBetween } from './writing/syntax';

const KEYWORDS = words(`
  abstract as await base bool break byte case catch char checked class const continue decimal default delegate do double
  else enum event explicit extern false finally fixed float for foreach goto if implicit in int interface internal is
  lock long namespace new null object operator out override params private protected public readonly ref return sbyte
  sealed short sizeof stackalloc static string struct switch this throw true try typeof uint ulong unchecked unsafe
  ushort using var virtual void volatile while`);

const ESCAPES: Escapes = { plain: { ...C_ESCAPES, 0: '\0', e: '\x1b' }, numeric: `${UNICODE}|x${hex('1,4')}` };

const isPreamble = ofType('extern_alias_directive using_directive');
const isForConstants = ofType('attribute constant_pattern enum_member_declaration parameter');
/** It takes an interpolated literal, but no string. */
const FORMATTABLE = /^(?:FormattableString\.Invariant\(|FormattableString \w+ =)\s*\w+\(\)/;
const isStatement = ({ type }: SyntaxNode): boolean => type.endsWith('statement') || type === 'block';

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
        write: (spec, argument) => `string.Format("{0${spec}}", ${argument})`,
      },
    ],
    kindOf(prefix, quote) {
      const interpolation = '{'.repeat(prefix.replace('@', '').length) || undefined;
      if (prefix.includes('@')) return { interpolation, isVerbatim: true };
      return isTriple(quote) ? { interpolation, block: 'csharp' } : { interpolation, escapes: ESCAPES };
    },
  },
  grammar: {
    parser: () => 'c-sharp',
    preprocess: withoutDirectives,
    isBlock(node) {
      // A case without statements falls through to the next, which a case with statements must not.
      if (node.type === 'switch_section') return node.children.some(isStatement);
      if (node.type !== 'compilation_unit') return node.type === 'block';
      return node.children.some(isStatement) || partsOf(node).every(isPreamble);
    },
    isClassBody: ofType('declaration_list enum_member_declaration_list'),
    holdsFunctions: ({ type, parent }) => type === 'declaration_list' && parent!.type !== 'namespace_declaration',
    isPreamble,
    // A file's top-level statements come before its types.
    endsBlock: (node) =>
      isJump(node) || node.type.endsWith('_declaration') || /^(?:goto|yield\s+break)\b/.test(node.text),
    isUnconditional: ofType(`
      argument argument_list assignment_expression await_expression cast_expression expression_statement
      global_statement invocation_expression local_declaration_statement member_access_expression
      object_creation_expression parenthesized_expression return_statement variable_declaration variable_declarator`),
    needsConstant: (node) =>
      isForConstants(node) ||
      FORMATTABLE.test(node.text) ||
      node.children.some((child) => child.type === 'modifier' && child.text === 'const'),
  },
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
  define: (name, parameters, body, returns) =>
    block(`static ${returns} ${name}(${parameters.map((each) => `object ${each}`).join(', ')})`, body),
  declare: (type, name, value) => [`${type} ${name} = `, value, ';'],
  table: {
    declare: ({ list }, rows) => rowsBetween([`var ${list} = new[]`, '\n', '{'], rows, '};'),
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

/**
 * The grammar takes `#if` only round whole statements, but it may stand anywhere. So the parser sees one branch of each:
 * that of the cursor, or else the first. Conditional `using` directives are hidden, since they may not hold.
 */
function withoutDirectives(text: string, cursor: number): string {
  const hidden: Span[] = [];
  const open: Span[][] = [];
  for (const { 0: line, 1: name, index } of text.matchAll(/^[ \t\uFEFF]*#[ \t]*(\w*).*/gm)) {
    hidden.push({ start: index, end: index + line.length });
    if (name === 'if') open.push([]);
    const branches = /^(?:if|elif|else|endif)$/.test(name) ? open.at(-1) : undefined;
    if (!branches) continue;
    if (branches.length > 0) branches.at(-1)!.end = index;
    if (name !== 'endif') branches.push({ start: index, end: text.length });
    else {
      const shown = branches.find(({ start, end }) => start < cursor && cursor <= end) ?? branches[0];
      const hasCode = /\S/.test(text.slice(shown.start, shown.end).replace(/^\s*(?:#|\/\/|using [\w.= ]+;).*/gm, ''));
      hidden.push(...open.pop()!.filter((branch) => branch !== shown || !hasCode));
    }
  }
  const units = text.split('');
  for (const { start, end } of hidden) for (let at = start; at < end; at++) if (units[at] !== '\n') units[at] = ' ';
  return units.join('');
}
