// The file of code that builder code goes into.
import { isComment, type SyntaxNode } from '../../languages/grammars/grammar';
import type { TargetLanguage } from '../../languages/language';
import type { Span } from '../../tree/node';

export const SYNTAX_ERROR = 'The code around the cursor has a syntax error.';

export type Host = { text: string; language: TargetLanguage; root: SyntaxNode };

/** The same file with a span of its text replaced. */
export type Reparse = (span: Span, text: string) => Host;

/** The comment or the literal that this offset is inside of. A line comment holds the end of its line too. */
export function quotedAt({ root, text }: Host, offset: number): SyntaxNode | undefined {
  for (let node: SyntaxNode | undefined = root; node;) {
    node = node.children.findLast(({ startIndex }) => startIndex < offset);
    if (!node || node.endIndex < offset) return undefined;
    if (isComment(node)) return offset < node.endIndex || !text.endsWith('*/', offset) ? node : undefined;
    if (/^(?:\w+_)?string(?:_literal|_expression)?$|^regex$/.test(node.type) && node.type !== 'concatenated_string') {
      return offset < node.endIndex ? node : undefined;
    }
  }
  return undefined;
}

/** Counts what the parser has skipped or made up. It may leave out semicolons, which people type last. */
export function errorsIn(node: SyntaxNode, countsSemicolons = true): number {
  if (!node.hasError) return 0;
  const inner = node.children.reduce((sum, child) => sum + errorsIn(child, countsSemicolons), 0);
  const isFault = node.type === 'ERROR' || (node.children.length === 0 && (countsSemicolons || node.type !== ';'));
  return inner + Number(isFault);
}
