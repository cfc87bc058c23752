import type { StringSyntax } from '../reading/string-syntax';
import { type Grammar, isComment, isJump, ofType, type SyntaxNode } from './grammar';
import { awaitsOperand, parseGroovy } from './groovy-parser';

const isBranching = ofType('? ?: ?= ?. *. && || -> annotation assert case catch do else for if switch while');
const isDirective = ofType('import_statement package_statement');
const isForConstants = ofType('annotation interface_body');
const mayFollowOperand = ofType(', : ; ) ] + .');
/** Gradle wants these first. */
const GRADLE_HEAD = /^(?:buildscript|pluginManagement|plugins)\s*\{/;

export function groovyGrammar(strings: StringSyntax): Grammar {
  return {
    parser: () => (text) => parseGroovy(text, strings),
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
  };
}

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
