// The code that Xen writes needs next to no type annotations, so this descriptor serves JavaScript too.
import { typescriptData } from './data/typescript';
import { ancestorsOf, isJump, isLoneString, ofType } from './grammars/grammar';
import type { SourceFile, TargetLanguage } from './language';
import { words } from './names';
import { COMMON_ESCAPES, type Escapes, hex, OCTAL, SLASH_COMMENTS } from './reading/string-syntax';
import { braces, SPACE, TRAILING_COMMA } from './writing/printer';
import { interpolated, stringLiteral } from './writing/strings';
import { byModule, countedLoop, ifInBraces, namesIn } from './writing/syntax';

const ESCAPES: Escapes = {
  plain: { ...COMMON_ESCAPES, v: '\v' },
  numeric: `u${hex('4')}|u\\{${hex('1,6')}\\}|x${hex('2')}|${OCTAL}`,
  isLenient: true,
};

/** It is skipped like a comment, since its quotes open no string. A slash after these signs cannot be a division. */
const REGULAR_EXPRESSION = String.raw`/(?<=(?:[=(,:!&|?]|=>|\breturn)\s{0,20}/)(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+/`;

const KEYWORDS = words(`
  arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof undefined var void while with yield`);

const isBlock = ofType('program statement_block switch_case switch_default');
const isImport = ofType('hash_bang_line import_statement');
const isForConstants = ofType('ambient_declaration enum_body');
const REQUIRES = /^(?:const|let|var)\s[^=]*=\s*require\(/;

export const typescript: TargetLanguage = {
  ids: ['typescript', 'typescriptreact', 'javascript', 'javascriptreact'],
  label: 'TypeScript',
  extensions: ['ts', 'tsx', 'js', 'mjs'],
  lineBased: 'code',
  strings: {
    comment: `${SLASH_COMMENTS}|${REGULAR_EXPRESSION}`,
    opener: '(?:String\\.raw)?`|["\']',
    kindOf: (prefix, quote) => ({
      ...(prefix ? { isRaw: true } : { escapes: ESCAPES }),
      interpolation: quote === '`' ? '${' : undefined,
    }),
  },
  grammar: {
    // A cast such as `<T>x` is JSX to the other grammar, which serves JavaScript too.
    parser: (languageId) => (languageId === 'typescript' ? 'typescript' : 'tsx'),
    isBlock: (node) => isBlock(node) && !ancestorsOf(node).some(({ type }) => type === 'ambient_declaration'),
    isClassBody: ofType('class_body'),
    isPreamble: (node) =>
      isImport(node) || isLoneString(node) || (node.parent!.type === 'program' ? REQUIRES : /^super\(/).test(node.text),
    // The signature of an overload.
    needsNext: (node) => (node.childForFieldName('declaration') ?? node).type === 'function_signature',
    endsBlock: isJump,
    isUnconditional: ofType(`
      arguments array as_expression assignment_expression await_expression call_expression export_statement
      expression_statement lexical_declaration member_expression new_expression object pair parenthesized_expression
      return_statement variable_declaration variable_declarator`),
    needsConstant: (node) => isForConstants(node) || /^[\w$]+\(\) as const$/.test(node.text),
  },
  data: typescriptData,
  imports: {
    write: (names) => byModule(names).map(([module, each]) => `import { ${each.join(', ')} } from '${module}';`),
    onClash: 'alias',
    statement: /^(?:import\s[^'"()]*|(?:const|let|var)\s[^=]*=\s*require\()['"][^'"]+['"]/gm,
    missing(statement, existing, file) {
      const [, list, module] = /\{(.*)\} from '(.*)'/.exec(statement)!;
      const present = existing
        .filter((each) => each.replaceAll('"', "'").endsWith(`'${module}'`) && !/^import\s+type\b/.test(each))
        .flatMap((each) => namesIn(/\{([^}]*)\}/.exec(each)?.[1] ?? ''));
      const names = namesIn(list).filter((name) => !present.includes(name));
      if (names.length === 0) return undefined;
      if (isCommonJs(file)) return `const { ${names.join(', ').replaceAll(' as ', ': ')} } = require('${module}');`;
      return `import { ${names.join(', ')} } from '${module}';`;
    },
  },
  indent: '  ',
  limits: { size: Infinity, nesting: 30, depth: 1000 },
  quoting: { quote: "'" },
  naming: 'camel',
  keywords: KEYWORDS,
  notFields: typescriptData.notMembers,
  reserved: words('console parent process xml'),
  terminator: ';',
  argumentsEnd: TRAILING_COMMA,
  hasBareKeys: true,
  interpolate(texts, variables) {
    const literals = texts.map((text) => stringLiteral(text, typescript.quoting).replace(/`|\$(?=\{)/g, '\\$&'));
    return `\`${interpolated(literals, variables, '${')}\``;
  },
  define(name, parameters, body, _returns, { destination }) {
    const type = destination.isJavaScript ? '' : ': unknown';
    return braces(`function ${name}(${parameters.map((each) => each + type).join(', ')})`, body);
  },
  print: (text) => [['console.log(', text, ');']],
  declare: (_type, name, value) => [`const ${name} = `, value, ';'],
  table: {
    row: () => ['{', '}', SPACE],
    label: (field) => `${field}: `,
    // TypeScript infers a missing field from the other rows of the same list alone.
    absent: ({ isInner }) => (isInner ? 'undefined' : undefined),
  },
  when: ifInBraces,
  loop: (table, body) =>
    table.list ? braces(`for (const ${table.row} of ${table.list})`, body) : countedLoop('let', table, body),
  // A parameter's type is given as a default value, from which TypeScript infers it.
  routines: (routines) =>
    routines.map(({ name, parameters, body }) =>
      braces(`function ${name}(${parameters.map(([sample, each]) => `${each} = ${sample}`).join(', ')})`, body),
    ),
};

function isCommonJs({ text, fileName = '' }: SourceFile): boolean {
  if (/\.[cm]js$/.test(fileName)) return fileName.endsWith('.cjs');
  return /\brequire\(|\bmodule\.exports\b|^exports\./m.test(text) && !/^(import|export)\s/m.test(text);
}
