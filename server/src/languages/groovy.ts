import { exemptFromTypeChecks, groovyData } from './data/groovy';
import { isComment, isJump, ofType, type SyntaxNode } from './grammars/grammar';
import { awaitsOperand, GroovyParser } from './grammars/groovy-parser';
import { java } from './java';
import { GROOVY_KEYWORDS } from './jvm-keywords';
import type { TargetLanguage } from './language';
import { words } from './names';
import { JVM_ESCAPES, SLASH_COMMENTS, type StringKind, type StringSyntax } from './reading/string-syntax';
import { braces, lines, SOFT } from './writing/printer';
import { interpolated, stringLiteral } from './writing/strings';
import { countedLoop, ifInBraces } from './writing/syntax';

const GSTRING: StringKind = { interpolation: '${', interpolatesNames: true };
const STRINGS: StringSyntax = {
  // A pattern is skipped like a comment, since its quotes open no string.
  comment: String.raw`${SLASH_COMMENTS}|(?<=~ ?)/(?:\\.|[^/\\\n])+/`,
  opener: `"""|'''|["']`,
  formats: java.strings.formats,
  kindOf: (_, quote) => ({ escapes: JVM_ESCAPES, ...(quote[0] === '"' && GSTRING) }),
};

const isBranching = ofType('? ?: ?= ?. *. && || -> annotation assert case catch do else for if switch while');
const isDirective = ofType('import_statement package_statement');
const isForConstants = ofType('annotation interface_body');
const mayFollowOperand = ofType(', : ; ) ] + .');
/** Gradle wants these first. */
const GRADLE_HEAD = /^(?:buildscript|pluginManagement|plugins)\s*\{/;

export const groovy: TargetLanguage = {
  ids: ['groovy'],
  label: 'Groovy',
  extensions: ['groovy'],
  lineBased: 'code',
  strings: STRINGS,
  grammar: {
    parser: () => (text) => new GroovyParser(text, STRINGS).program(),
    isBlock: ({ type, children }) => /^(?:block|closure|program)$/.test(type) && !children.some(isSwitchRule),
    isClassBody: ofType('anonymous_class_body class_body interface_body'),
    holdsFunctions: ofType('class_body'),
    isPreamble: (node) =>
      node.parent!.parent
        ? node.type === 'label' || isConstructorCall(node)
        : isDirective(node) || GRADLE_HEAD.test(node.text),
    endsBlock: isJump,
    mayBeResult: (node) => node.parent!.type !== 'program' && !/^(?:assert|def|print\w*)\b/.test(node.text),
    isUnconditional: (node) =>
      node.type !== 'parameters' && !isConstructorCall(node) && !node.children.some(isBranching) && !isInDsl(node),
    needsConstant: (node) => isForConstants(node) || isKey(node),
    admitsExpression,
  },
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
  joinStrings: (pieces, writer) => [writer.list('[', pieces, ']'), ".join('')"],
  interpolate(texts, variables) {
    const literals = texts.map((text) => stringLiteral(text, { ...groovy.quoting, quote: '"', interpolates: true }));
    return `"${interpolated(literals, variables, '${')}"`;
  },
  define: (name, parameters, body, returns, writer) =>
    lines([...exemptFromTypeChecks(writer), braces(`static ${returns} ${name}(${parameters.join(', ')})`, body)]),
  typeChecked: /@[\w.]*(?:CompileStatic|TypeChecked)\b/,
  print: (text) => [["new PrintStream(System.out, true, 'UTF-8').println(", text, ')']],
  declare: (_type, name, value) => [`def ${name} = `, value],
  table: { row: () => ['[', ']'], emptyRow: '[:]', label: (field) => `${field}: ` },
  when: ifInBraces,
  // Not `each`: its closure would hide the builder's `delegate`.
  loop: (table, body) =>
    table.list ? braces(`for (${table.row} in ${table.list})`, body) : countedLoop('int', table, body),
};

/** A closure may belong to a tool that allows only its own calls there, as Jenkins does. So may Spock's labelled blocks. */
function isInDsl({ parent }: SyntaxNode): boolean {
  return parent!.type === 'closure' || parent!.children.some(({ type }) => type === 'label');
}

function isSwitchRule({ children }: SyntaxNode): boolean {
  return /^(?:case|default)$/.test(children[0]?.type) && children.some(({ type }) => type === '->');
}

/** In a map, a bare key stands for its own name. */
function isKey(node: SyntaxNode): boolean {
  const siblings = node.parent?.children ?? [];
  const at = siblings.indexOf(node);
  return siblings[at + 1]?.type === ':' && /^[[(,]$/.test(siblings[at - 1]?.type);
}

function isConstructorCall({ text }: SyntaxNode): boolean {
  return /^(?:super|this)\s*\(/.test(text);
}

function admitsExpression(node: SyntaxNode): boolean {
  const siblings = node.parent!.children.filter((each) => !isComment(each));
  const before = siblings.slice(0, siblings.indexOf(node));
  const [last, next] = [before.at(-1), siblings[before.length + 1]];
  if (!last) return !next;
  if (node.parent!.type === 'parameters' && last.type !== '=') return false;
  if (awaitsOperand(last)) return !next || mayFollowOperand(next);
  // A call without parentheses, such as `println x`. A capital starts the type of a declaration.
  const isPath = before.every(({ type }, at) => type === (at % 2 === 0 ? 'name' : '.'));
  return isPath && /^[a-z]/.test(last.text) && (!next || next.type === ';');
}
