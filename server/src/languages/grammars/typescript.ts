import { ancestorsOf, type Grammar, isJump, isLoneString, ofType } from './grammar';

const isBlock = ofType('program statement_block switch_case switch_default');
const isImport = ofType('hash_bang_line import_statement');
const isForConstants = ofType('ambient_declaration enum_body');
const REQUIRES = /^(?:const|let|var)\s[^=]*=\s*require\(/;

export const typescriptGrammar: Grammar = {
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
};
