// Whether an expression may stand at a place. The parser decides: it reads the file again with a call put there.
import { ancestorsOf, nodeAround, ofType, type SyntaxNode } from '../../languages/grammars/grammar';
import type { Span } from '../../tree/node';
import { errorsIn, type Host, type Reparse } from './host';
import { lineAt, marginAt, startsLine } from './slots';

const PROBE = 'xenProbe()';
const TYPE_FIELDS = ['type', 'returns', 'return_type'];
const STRING_TYPE = /^(?::\s*)?(?:[Ss]tring\??|str)$/;
const isResult = ofType('arrow_expression_clause return_statement');

export interface Probed {
  /** The file with the call. */
  host: Host;
  call: SyntaxNode;
  /** The semicolon that the statement lacks, if it does. */
  terminator: string;
}

/** Puts a call in place of the span. Undefined if the parser does not take it for one. */
export function probe({ language }: Host, reparse: Reparse, span: Span): Probed | undefined {
  const attempt = (terminator: string): Probed | undefined => {
    const host = reparse(span, PROBE + terminator);
    const call = nodeAround(host.root, { start: span.start, end: span.start + PROBE.length });
    const isCall = call.text === PROBE && /call|invocation/.test(call.type) && errorsIn(call.parent!, false) === 0;
    const isSound = isCall && !ancestorsOf(call).some(({ type }) => type === 'ERROR');
    return isSound ? { host, call, terminator } : undefined;
  };
  const bare = attempt('');
  if (!language.terminator || (bare && !bare.host.root.hasError)) return bare;
  const ended = attempt(language.terminator);
  return ended && (!bare || errorsIn(ended.host.root) < errorsIn(bare.host.root)) ? ended : bare;
}

/** Whether the call fills a gap in an expression. `without` is the file with nothing in its place. */
export function fillsGap({ host: { root, text, language }, call, terminator }: Probed, without: Host): boolean {
  const statement = ancestorsOf(call).find(({ parent }) => !parent || language.grammar.isBlock(parent))!;
  if (statement.text.replace(/\s*;$/, '') === PROBE || language.grammar.admitsExpression?.(call) === false)
    return false;
  const mended = errorsIn(without.root, false) - errorsIn(root, false);
  if (mended !== 0) return mended > 0;
  // The code is whole either way. So the call must not take the place of what comes after it.
  const startsOther = call.parent!.startIndex === call.startIndex && call.parent!.type !== 'argument';
  const rest = text.slice(call.endIndex + terminator.length);
  const nextMargin = /^[ \t]*\r?\n(?:\s*\n)?([ \t]*)[^\s)\]}]/.exec(rest)?.[1] ?? '';
  return !startsOther && nextMargin.length <= marginAt(text, statement.startIndex).length;
}

/** The statement above which code runs exactly when the call would, if there is one. */
export function statementToPrecede({ host: { text, language }, call }: Probed): SyntaxNode | undefined {
  const { isBlock, isClassBody, isUnconditional, usesIndentation } = language.grammar;
  for (let node = call.parent; node?.parent && isUnconditional(node) && !isClassBody(node); node = node.parent) {
    if (!isBlock(node.parent)) continue;
    const isOptional = text.slice(node.startIndex, call.startIndex).includes('?.');
    const isBodyOnOneLine = usesIndentation && !startsLine(text, node.startIndex);
    return isOptional || isBodyOnOneLine ? undefined : node;
  }
  return undefined;
}

/** Whether the call is the value of a variable, or the result of a function, that is declared as a string. */
export function isDeclaredString({ host: { text }, call }: Probed): boolean {
  if (isResult(call.parent!)) {
    const owner = ancestorsOf(call).find(({ type }) => /function|lambda|method_decl|property_decl/.test(type));
    return TYPE_FIELDS.some((field) => STRING_TYPE.test(owner?.childForFieldName(field)?.text ?? ''));
  }
  const name = /(\w+)(?:\s*:\s*\w+)?\s*\+?=\s*$/.exec(lineAt(text, call.startIndex).head)?.[1];
  if (!name || /^[.[]/.test(text[call.endIndex])) return false;
  const declarations = new RegExp(String.raw`([\w>\]]+)\??[ \t]+${name}\s*[=;,)]|\b${name}\s*:\s*(\w+)`, 'g');
  const declared = text.slice(0, call.startIndex).matchAll(declarations);
  const types = Array.from(declared, ([, before, after]) => before ?? after);
  return STRING_TYPE.test(types.findLast((type) => type !== 'return') ?? '');
}
