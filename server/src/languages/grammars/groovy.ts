import type { StringSyntax } from '../reading/string-syntax';
import { type Grammar, isComment, isJump, ofType, type SyntaxNode } from './grammar';
import { awaitsOperand, parseGroovy } from './groovy-parser';

const isBranching = ofType('? ?: ?= ?. *. && || -> assert case catch do else for if switch while');
const isDirective = ofType('import_statement label package_statement');
const mayFollowOperand = ofType(', : ; ) ] + .');

export function groovyGrammar(strings: StringSyntax): Grammar {
  return {
    parser: () => (text) => parseGroovy(text, strings),
    isBlock: ofType('block program'),
    isClassBody: ofType('anonymous_class_body class_body'),
    holdsFunctions: ofType('class_body'),
    isPreamble: (node) => isDirective(node) || isConstructorCall(node),
    endsBlock: isJump,
    mayBeResult: (node) => node.parent!.type === 'block' && !/^(?:assert|def|print\w*)\b/.test(node.text),
    isUnconditional: (node) =>
      node.type !== 'parameters' && !isConstructorCall(node) && !node.children.some(isBranching),
    needsConstant: ofType('annotation'),
    admitsExpression,
  };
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
