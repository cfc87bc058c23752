// Where statements go, for a cursor anywhere in a file.
import { ancestorsOf, isComment, partsOf, type SyntaxNode } from '../../languages/grammars/grammar';
import { XenError } from '../../tree/errors';
import { type Host, quotedAt, SYNTAX_ERROR } from './host';
import { endOfHeader, lineAt, marginAt, marginIn, type Slot, slotAt, startsLine, startWithComments } from './slots';

/** Documentation and directives belong to the statement below them. */
const BINDS_TO_NEXT = /\/\*\*|@ts-|-next-line/;

/** A place among the statements of a block. */
interface Gap {
  block: SyntaxNode;
  statements: SyntaxNode[];
  /** How many of them start before the cursor. */
  index: number;
}

/** At the cursor if statements may stand there, and else after the statement around it. Throws a XenError if nowhere. */
export function statementPlace(host: Host, cursor: number, unit: string): { block: SyntaxNode; slot: Slot } {
  const { text, language } = host;
  const quoted = quotedAt(host, cursor);
  const offset = quoted && isComment(quoted) ? quoted.startIndex + quoted.text.trimEnd().length : cursor;
  const gaps = gapsAt(host, offset);
  const gap = language.grammar.usesIndentation ? byIndentation(host, gaps, offset, unit) : gaps.at(-1);
  if (!gap || !language.grammar.isBlock(gap.block)) {
    throw new XenError('Statements cannot stand here. Put the cursor in a method, or where a value is expected.');
  }
  const { block, statements } = gap;
  const isBetween = (statements[gap.index - 1]?.endIndex ?? 0) <= offset;
  const index = allowedIndex(host, gap, isBetween && startsLine(text, offset));
  let at = isBetween && index === gap.index ? offset : statements[index - 1]?.endIndex;
  const above = statements[index] && startWithComments(text, statements[index]);
  if (index < gap.index || (above < at && BINDS_TO_NEXT.test(text.slice(above, at)))) at = above;
  if (!block.parent) at = Math.max(at, endOfHeader(text, block));
  // In an empty block, a blank line shows how far the user wants to indent.
  const own = statements.length === 0 && block.parent && startsLine(text, at) ? marginAt(text, at) : '';
  const isDeeper = own.length > marginAt(text, block.startIndex).length;
  return { block, slot: slotAt(text, at, isDeeper ? own : marginIn(text, block, unit, statements)) };
}

/**
 * The innermost block or class around the offset. Then come the blocks without a closing brace that end just before it,
 * as in Python or after `case`, the outermost first.
 */
function gapsAt({ root, text, language: { grammar } }: Host, offset: number): Gap[] {
  let gaps: Gap[] = [];
  for (let node: SyntaxNode | undefined = root; node;) {
    const children: SyntaxNode[] = node.children.filter((child) => !isComment(child));
    const isInside = node === root || offset < node.endIndex;
    if (isInside && node.type === 'ERROR') throw new XenError(SYNTAX_ERROR);
    const start = children.findLast(({ type }) => type === '{' || type === ':' || type === '->')?.endIndex ?? 0;
    const isOpen = isInside || children.at(-1)?.type !== '}';
    const isOnOneLine = grammar.usesIndentation && node !== root && !startsLine(text, node.startIndex) && children[0];
    if ((grammar.isBlock(node) || grammar.isClassBody(node)) && isOpen && start <= offset && !isOnOneLine) {
      const statements = partsOf(node).filter(({ startIndex }) => startIndex >= start);
      const outer = gaps.filter((gap) => !isInside && gap.statements[gap.index - 1].endIndex <= offset);
      const index = statements.filter(({ startIndex }) => startIndex < offset).length;
      gaps = [...outer, { block: node, statements, index }];
    }
    const at = children.findLastIndex(({ startIndex }) => startIndex < offset);
    // An indented block starts with its first statement, which may be below the cursor.
    const isAboveBody = grammar.usesIndentation && children[at]?.type === ':' && children[at + 1]?.type === 'block';
    node = children[isAboveBody ? at + 1 : at];
  }
  return gaps;
}

/** Where several blocks end, the indentation of the cursor's line chooses one. */
function byIndentation({ text, language }: Host, gaps: Gap[], offset: number, unit: string): Gap | undefined {
  const { head, tail } = lineAt(text, offset);
  if (!/^\s*(?:#|$)/.test(head)) return gaps.at(-1);
  const depth = marginAt(text, offset).length;
  const reached = gaps.findLast(({ block, statements }) => marginIn(text, block, unit, statements).length <= depth);
  if (head + tail !== '') return reached ?? gaps[0];
  // Editors trim a blank line. It still belongs to a block that is empty, or to the function that ends right above it.
  const empty = gaps.find(({ block, statements }) => block.parent && statements.length === 0);
  const bodyAt = gaps.findIndex(({ block }) => block.parent?.type === 'function_definition');
  if (empty || bodyAt <= 0) return empty ?? gaps[0];
  const isInFunction = ancestorsOf(gaps[0].block).some(({ type }) => type === 'function_definition');
  const isRightBelow = /\S[ \t]*\r?\n$/.test(text.slice(gaps[bodyAt].block.startIndex, offset));
  const hasEnded = language.grammar.endsBlock(gaps[bodyAt].statements.at(-1)!);
  return isRightBelow && !isInFunction && !hasEnded ? gaps[bodyAt] : gaps[0];
}

/** Moves down past what has to come first, and up past what nothing may follow. */
function allowedIndex({ text, language: { grammar } }: Host, { statements, index }: Gap, isOnOwnLine: boolean): number {
  const isTied = (at: number): boolean => {
    if (at === 0 || at === statements.length) return false;
    if (grammar.usesIndentation) return !startsLine(text, statements[at].startIndex);
    return grammar.needsNext?.(statements[at - 1]) ?? false;
  };
  const preamble = statements.findIndex((each) => !grammar.isPreamble(each));
  const first = preamble < 0 ? statements.length : preamble;
  index = Math.max(index, first);
  while (isTied(index)) index++;
  if (!isOnOwnLine && index === statements.length && index > first && grammar.mayBeResult?.(statements[index - 1]))
    index--;
  while (index > first && (grammar.endsBlock(statements[index - 1]) || isTied(index))) index--;
  return index;
}
