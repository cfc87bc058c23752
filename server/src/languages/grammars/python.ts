import { type Grammar, isJump, isLoneString, ofType } from './grammar';

const isImport = ofType('future_import_statement import_from_statement import_statement');

export const pythonGrammar: Grammar = {
  parser: () => 'python',
  isBlock: ({ type, parent }) =>
    type === 'module' || (type === 'block' && !/^(?:class_definition|match_statement)$/.test(parent!.type)),
  isClassBody: ({ type, parent }) => type === 'block' && parent!.type === 'class_definition',
  isPreamble: (node) => isLoneString(node) || (isImport(node) && node.parent!.type === 'module'),
  endsBlock: isJump,
  isUnconditional: ofType(`
    argument_list assignment attribute augmented_assignment await binary_operator call dictionary expression_list
    expression_statement keyword_argument list pair parenthesized_expression return_statement tuple`),
  usesIndentation: true,
};
