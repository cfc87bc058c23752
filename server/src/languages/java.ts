import { javaData } from './data/java';
import { ancestorsOf, isJump, ofType, partsOf, type SyntaxNode } from './grammars/grammar';
import { JAVA_KEYWORDS } from './jvm-keywords';
import type { Routine, Table, TargetLanguage } from './language';
import { words } from './names';
import { type FormatSyntax, isTriple, JVM_ESCAPES, PERCENT_FIELD, SLASH_COMMENTS } from './reading/string-syntax';
import { apart, braces, type Doc, group, indent, join, SOFT, SPACE } from './writing/printer';
import { stringLiteral } from './writing/strings';
import { countedLoop, ifInBraces, rowsBetween } from './writing/syntax';

const FORMAT: FormatSyntax = {
  after: /^\s*\.formatted\(/,
  field: PERCENT_FIELD,
  base: 1,
  write: (spec, argument) => `String.format("%${spec}", ${argument})`,
};

const isClassBody = ofType('annotation_type_body class_body enum_body interface_body');
const isFunction = ofType('constructor_declaration lambda_expression method_declaration');
const isForConstants = ofType('annotation annotation_type_body switch_label');
const takesBreak = ofType('do_statement enhanced_for_statement for_statement switch_expression while_statement');
const endsAsItsLastPart = ofType(`
  block catch_clause finally_clause labeled_statement switch_block_statement_group switch_rule synchronized_statement`);

export const java: TargetLanguage = {
  ids: ['java'],
  label: 'Java',
  extensions: ['java'],
  lineBased: 'code',
  strings: {
    comment: SLASH_COMMENTS,
    opener: `"""|["']`,
    formats: [FORMAT, { ...FORMAT, before: /(?<![\w.])String\.format\(\s*$/, after: /^\s*,/ }],
    kindOf: (_, quote) => ({ escapes: JVM_ESCAPES, block: isTriple(quote) ? 'java' : undefined }),
  },
  grammar: {
    parser: () => 'java',
    isBlock: ofType('block constructor_body switch_block_statement_group'),
    isClassBody,
    holdsFunctions: isClassBody,
    isPreamble: ofType('explicit_constructor_invocation import_declaration package_declaration'),
    endsBlock: cannotComplete,
    isUnconditional: ofType(`
      argument_list array_creation_expression array_initializer assignment_expression cast_expression
      expression_statement local_variable_declaration method_invocation object_creation_expression
      parenthesized_expression return_statement variable_declarator`),
    needsConstant: (node) => isForConstants(node) || isUsedAsConstant(node),
    declaredExceptions(ancestors) {
      const owner = ancestors.find((node) => isFunction(node) || isClassBody(node));
      const clause = owner?.children.find(({ type }) => type === 'throws');
      return clause ? partsOf(clause).map(({ text }) => text.replace(/^.*\./, '')) : [];
    },
  },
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
  joinStrings: (pieces, writer) => writer.call('String.join', '""', ...pieces),
  interpolate(texts, variables) {
    const literals = texts.map((text) => text && stringLiteral(text, java.quoting));
    const terms = literals.flatMap((literal, at) => [literal, variables[at]]).filter(Boolean);
    if (!texts[0] && !texts[1]) terms[0] = `String.valueOf(${terms[0]})`;
    return terms.join(' + ');
  },
  define: (name, parameters, body, returns) =>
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
    declare: (table, rows) => rowsBetween(openTable(table), rows, '};'),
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

/** A variable that an annotation or a `case` of its file names. */
function isUsedAsConstant(node: SyntaxNode): boolean {
  if (node.type !== 'variable_declarator') return false;
  if (node.parent!.type !== 'constant_declaration' && !/\bfinal\b/.test(node.parent!.children[0].text)) return false;
  const name = node.childForFieldName('name')!.text.replaceAll('$', '\\$');
  return new RegExp(String.raw`(?:@[\w.]+\([^)]*|\bcase\s[\w.]*)\b${name}\b`).test(ancestorsOf(node).at(-1)!.text);
}

/** The compiler refuses a statement after one that "cannot complete normally": section 14.22 of the specification. */
function cannotComplete(node: SyntaxNode | null | undefined): boolean {
  if (!node) return false;
  const parts = partsOf(node);
  const body = node.childForFieldName('body')!;
  switch (node.type) {
    case 'if_statement':
      return ['consequence', 'alternative'].every((branch) => cannotComplete(node.childForFieldName(branch)));
    case 'try_statement':
    case 'try_with_resources_statement': {
      const branches = [body, ...parts.filter(({ type }) => type === 'catch_clause')];
      return branches.every(cannotComplete) || cannotComplete(parts.find(({ type }) => type === 'finally_clause'));
    }
    case 'switch_expression': {
      const cases = partsOf(body);
      const ends = cases[0]?.type === 'switch_rule' ? cases : cases.slice(-1);
      const hasDefault = cases.some(({ children }) => /\bdefault$/.test(children[0]?.text));
      return hasDefault && ends.every(cannotComplete) && !breaksOut(body);
    }
    case 'do_statement':
    case 'for_statement':
    case 'while_statement': {
      const isEndless = /^\(?\s*true\s*\)?$/.test(node.childForFieldName('condition')?.text ?? 'true');
      return (isEndless || (node.type === 'do_statement' && cannotComplete(body))) && !breaksOut(body);
    }
    default:
      return endsAsItsLastPart(node) ? cannotComplete(parts.at(-1)) : isJump(node) || node.type === 'yield_statement';
  }
}

/** Whether it holds a `break` without a label that no inner loop or switch takes. */
function breaksOut(node: SyntaxNode): boolean {
  if (node.type === 'break_statement') return partsOf(node).length === 0;
  return !takesBreak(node) && partsOf(node).some(breaksOut);
}
