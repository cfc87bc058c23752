import type { Span } from '../reading/literals';
import { type Grammar, isJump, ofType, partsOf, type SyntaxNode } from './grammar';

const isPreamble = ofType('extern_alias_directive using_directive');
const isForConstants = ofType('attribute constant_pattern enum_member_declaration parameter');
/** It takes an interpolated literal, but no string. */
const FORMATTABLE = /^(?:FormattableString\.Invariant\(|FormattableString \w+ =)\s*\w+\(\)/;
const isStatement = ({ type }: SyntaxNode): boolean => type.endsWith('statement') || type === 'block';

export const csharpGrammar: Grammar = {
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
    argument argument_list assignment_expression await_expression cast_expression expression_statement global_statement
    invocation_expression local_declaration_statement member_access_expression object_creation_expression
    parenthesized_expression return_statement variable_declaration variable_declarator`),
  needsConstant: (node) =>
    isForConstants(node) ||
    FORMATTABLE.test(node.text) ||
    node.children.some((child) => child.type === 'modifier' && child.text === 'const'),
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
