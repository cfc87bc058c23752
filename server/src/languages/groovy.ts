import { exemptFromTypeChecks, groovyData } from './data/groovy';
import { groovyGrammar } from './grammars/groovy';
import { java } from './java';
import { GROOVY_KEYWORDS } from './jvm-keywords';
import type { TargetLanguage } from './language';
import { words } from './names';
import { isTriple, JVM_ESCAPES, SLASH_COMMENTS, type StringSyntax } from './reading/string-syntax';
import { braces, lines, SOFT } from './writing/printer';
import { interpolated } from './writing/strings';
import { countedLoop, ifInBraces } from './writing/syntax';

const STRINGS: StringSyntax = {
  // A pattern is skipped like a comment, since its quotes open no string.
  comment: String.raw`${SLASH_COMMENTS}|(?<=~ ?)/(?:\\.|[^/\\\n])+/`,
  opener: `"""|'''|["']`,
  formats: java.strings.formats,
  kindOf: (_, closer) => ({
    closer,
    escapes: JVM_ESCAPES,
    spansLines: isTriple(closer),
    ...(closer[0] === '"' && { interpolation: '${', interpolatesNames: true }),
  }),
};

export const groovy: TargetLanguage = {
  ids: ['groovy'],
  label: 'Groovy',
  extensions: ['groovy'],
  lineBased: 'code',
  strings: STRINGS,
  grammar: groovyGrammar(STRINGS),
  data: groovyData,
  imports: { ...java.imports, write: (names) => names.map((name) => `import ${name}`) },
  indent: '    ',
  // A call in a closure is looked up through every closure around it, which takes stack.
  limits: { size: 1500, nesting: 18, nestingWhenDeep: 5, depth: 80 },
  // Groovy 4 corrupts a surrogate pair that straddles the end of its read buffer.
  quoting: { quote: "'", alsoEscapes: 'astral' },
  naming: 'camel',
  keywords: GROOVY_KEYWORDS,
  notFields: GROOVY_KEYWORDS,
  reserved: words('it args binding delegate owner mkp out'),
  terminator: '',
  stringType: 'String',
  argumentsEnd: SOFT,
  hasBareKeys: true,
  variablesCaptureCalls: true,
  joinStrings: (pieces, lists) => [lists.list('[', pieces, ']'), ".join('')"],
  interpolate(texts, variables) {
    const values = variables.map((name) => `\${${name}}`);
    return `"${interpolated(texts, values, { ...groovy.quoting, quote: '"', interpolates: true })}"`;
  },
  define: ({ name, parameters, returns, body }, writer) =>
    lines([...exemptFromTypeChecks(writer), braces(`static ${returns} ${name}(${parameters.join(', ')})`, body)]),
  typeChecked: /@[\w.]*(?:CompileStatic|TypeChecked)\b/,
  print: (text) => [["new PrintStream(System.out, true, 'UTF-8').println(", text, ')']],
  declare: (_type, name, value) => [`def ${name} = `, value],
  table: {
    open: ({ list }) => `def ${list} = [`,
    close: ']',
    row: () => ['[', ']'],
    emptyRow: '[:]',
    innerRows: ['[', ']'],
    label: (field) => `${field}: `,
  },
  when: ifInBraces,
  // Not `each`: its closure would hide the builder's `delegate`.
  loop: (table, body) =>
    table.list ? braces(`for (${table.row} in ${table.list})`, body) : countedLoop('int', table, body),
};
