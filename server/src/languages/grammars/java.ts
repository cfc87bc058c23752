import { ancestorsOf, type Grammar, isJump, ofType, partsOf, type SyntaxNode } from './grammar';

const isClassBody = ofType('annotation_type_body class_body enum_body interface_body');
const isFunction = ofType('constructor_declaration lambda_expression method_declaration');
const isForConstants = ofType('annotation annotation_type_body switch_label');
const takesBreak = ofType('do_statement enhanced_for_statement for_statement switch_expression while_statement');
const endsAsItsLastPart = ofType(`
  block catch_clause finally_clause labeled_statement switch_block_statement_group switch_rule synchronized_statement`);

export const javaGrammar: Grammar = {
  parser: () => 'java',
  isBlock: ofType('block constructor_body switch_block_statement_group'),
  isClassBody,
  holdsFunctions: isClassBody,
  isPreamble: ofType('explicit_constructor_invocation import_declaration package_declaration'),
  endsBlock: cannotComplete,
  isUnconditional: ofType(`
    argument_list array_creation_expression array_initializer assignment_expression cast_expression expression_statement
    local_variable_declaration method_invocation object_creation_expression parenthesized_expression return_statement
    variable_declarator`),
  needsConstant: (node) => isForConstants(node) || isUsedAsConstant(node),
  declaredExceptions(ancestors) {
    const owner = ancestors.find((node) => isFunction(node) || isClassBody(node));
    const clause = owner?.children.find(({ type }) => type === 'throws');
    return clause ? partsOf(clause).map(({ text }) => text.replace(/^.*\./, '')) : [];
  },
};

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
