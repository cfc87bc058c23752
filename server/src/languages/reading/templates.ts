// A string in a file of code as a template: its text, and the values that are interpolated or joined into it.
import { isIdentifier } from '../names';
import { isLiteral, stringsAt } from './joined-strings';
import { codeOnly, interpolationsIn, type Literal, readLiteral, type Span, valueOf } from './literals';
import type { StringSyntax } from './string-syntax';

/** A value stands in a template's text as its number between two of these. XML allows it in text, but not in a name. */
export const PLACEHOLDER = '\uFDD0';

type Text = Span & { text: string };
/** Takes the code of a value, and gives what stands for it in the text. */
type Placeholder = (value: string) => string;

export interface Template extends Text {
  /** The code of each value. */
  values: string[];
  /** The selection leaves out some of the text of its literals. */
  isPartial: boolean;
  /** It is not one operand: another operator splits its sum, or takes its last literal alone. */
  isSplit: boolean;
  /** There are comments between its literals. */
  hasComments: boolean;
  isBytes: boolean;
}

/** A format, a conversion or several statements: only the literal that held it can give its text. */
const MORE_THAN_AN_EXPRESSION = /^\s*$|[:!=,;]|->/;
const WEAKER_THAN_PLUS = /[|&^=]| [-<>] | (?:and|as|if|in|instanceof|is|not|or) /;
/** Enough for the call that removes a literal's margin. */
const LOOK_AHEAD = 100;
const FORMAT_ESCAPES: Record<string, string> = { '%%': '%', '%n': '\n', '{{': '{', '}}': '}' };
const LONGEST_CALL = 5000;

/** The literals that a selection touches, with what is joined in between. A cursor takes its whole sum. */
export function templateAt(code: string, selection: Span, syntax: StringSyntax): Template | undefined {
  const isCursor = selection.start === selection.end;
  const isTouched = ({ start, end }: Span): boolean => isCursor || (start < selection.end && selection.start < end);
  const [{ terms: all = [] } = {}] = [...stringsAt(code, selection, syntax)].filter(isTouched);
  const literals = all.filter(isLiteral).filter(isTouched);
  if (literals.length === 0) return undefined;
  const [{ start }, { end }] = [literals[0], literals.at(-1)!];
  const terms = all.filter((term) => start <= term.start && term.end <= end);
  const codeOf = (span: Span): string => code.slice(span.start, span.end);
  const values: string[] = [];
  const placeholder = (value: string): string => `${PLACEHOLDER}${values.push(value.trim()) - 1}${PLACEHOLDER}`;
  const texts = terms.map((term) =>
    isLiteral(term) ? textOf(code, term, syntax, placeholder) : placeholder(codeOf(term)),
  );
  const before = code.slice(literals[0].content.start, selection.start);
  const outside = [before, code.slice(selection.end, literals.at(-1)!.content.end)];
  const gaps = terms.slice(1).map((term, at) => code.slice(terms[at].end, term.start));
  const hasPlus = gaps.some((gap) => gap.replace(/(?:#|\/\/).*/g, '').includes('+'));
  const after = code.slice(end, end + LOOK_AHEAD);
  const isDedented =
    /^\s*\.stripIndent\(/.test(after) || /\bdedent\(\s*$/.test(code.slice(Math.max(start - LOOK_AHEAD, 0), start));
  const string = { start, end, text: isDedented ? dedented(texts.join('')) : texts.join('') };
  // The last literal of a sum has a call after it to itself.
  const isWhole = values.length === 0 && (!hasPlus || /^\s*,/.test(after));
  const format = isWhole ? formatAround(code, string, syntax, placeholder) : undefined;
  return {
    ...(format ?? string),
    values,
    isPartial: !isCursor && outside.some((text) => /\S/.test(text.replace(/\\[nrt\r\n]/g, ''))),
    isSplit:
      (hasPlus && /^\s*[.%[*]/.test(after)) ||
      terms.some((term) => !isLiteral(term) && WEAKER_THAN_PLUS.test(outline(codeOf(term)))),
    hasComments: gaps.some((gap) => /[#/]/.test(gap)),
    isBytes: literals[0].kind.escapes?.areBytes === true || /^r?br?['"]/i.test(code.slice(start, start + 3)),
  };
}

function textOf(code: string, literal: Literal, syntax: StringSyntax, placeholder: Placeholder): string {
  const opener = code.slice(literal.start, literal.content.start);
  let [marked, at] = ['', literal.start];
  for (const { start, end, code: value } of interpolationsIn(code, literal)) {
    const isPlain = !MORE_THAN_AN_EXPRESSION.test(outline(value));
    const alone = opener + code.slice(start, end) + code.slice(literal.content.end, literal.end);
    marked += code.slice(at, start) + placeholder(isPlain ? value : alone);
    at = end;
  }
  marked += code.slice(at, literal.end + LOOK_AHEAD);
  return valueOf(marked, readLiteral(marked, 0, opener, syntax)!);
}

/** The code without what stands in its brackets. */
function outline(code: string): string {
  const shorter = code.replace(/\([^()]*\)|\[[^[\]]*\]/g, '_');
  return shorter === code ? code : outline(shorter);
}

function dedented(text: string): string {
  const margin = Math.min(...(text.match(/^[ \t]*(?=\S)/gm) ?? ['']).map(({ length }) => length));
  return text.replace(new RegExp(`^[ \\t]{0,${margin}}`, 'gm'), '');
}

/**
 * The whole call round a format string, as in `String.format("<a>%s</a>", name)`, and the string's text with a
 * placeholder for each field. Undefined unless every argument is used and every field has one.
 */
function formatAround(code: string, string: Text, syntax: StringSyntax, placeholder: Placeholder): Text | undefined {
  const head = code.slice(Math.max(string.start - LOOK_AHEAD, 0), string.start);
  const tail = code.slice(string.end, string.end + LONGEST_CALL);
  const format = syntax.formats?.find(({ before, after }) => after.test(tail) && (before?.test(head) ?? true));
  if (!format) return undefined;
  const opening = format.after.exec(tail)![0].length;
  const operand = format.operand?.exec(tail.slice(opening))?.[0];
  const list = operand ? { args: [operand], length: operand.length } : argumentsIn(tail.slice(opening), syntax);
  if (!list || list.args.some((argument) => /^(?:\*|new \w+\[)/.test(argument))) return undefined;

  const end = string.end + opening + list.length;
  if (/^\s*(?:[.([]|\*\*)/.test(code.slice(end, end + 20)) && format.takesOperand) return undefined;
  // An array that is the only argument stands for its members.
  const only = list.args.length === 1 ? list.args[0] : '';
  if (isIdentifier(only) && new RegExp(`(?:\\]|\\.\\.\\.) ?${only}\\b`).test(code)) return undefined;

  const used: number[] = [];
  const values: string[] = [];
  let next = 0;
  for (const { 0: written, groups: { key, spec } = {} } of string.text.matchAll(format.field)) {
    if (written in FORMAT_ESCAPES) continue;
    const keyword = new RegExp(`^${key}\\s*=(?!=)\\s*`);
    const isNamed = /^\D/.test(key ?? '');
    const position = key ? Number(key) - (format.base ?? 0) : next++;
    const at = isNamed ? list.args.findIndex((each) => keyword.test(each)) : position;
    const argument = list.args[at]?.replace(keyword, '');
    if (written.length === 1 || !argument) return undefined;
    used.push(at);
    // A lone operand may be a tuple, which only the operator takes apart.
    values.push(spec || operand ? format.write(spec ?? 's', argument) : argument);
  }
  // Only names and literals may be evaluated in another order, or twice.
  const isInOrder = used.every((at, index) => at === index);
  if (new Set(used).size < list.args.length || (!isInOrder && list.args.some((each) => /\(|\+\+|--/.test(each))))
    return undefined;
  const text = string.text.replace(format.field, (written) => FORMAT_ESCAPES[written] ?? placeholder(values.shift()!));
  return { start: string.start - (format.before?.exec(head)![0].length ?? 0), end, text };
}

/** Takes the code after an opening parenthesis. `length` includes the closing one. */
function argumentsIn(code: string, syntax: StringSyntax): { args: string[]; length: number } | undefined {
  const args: string[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: sign, index } of codeOnly(code, syntax).matchAll(/[,()[\]{}]/g)) {
    if (sign !== ',') depth += '([{'.includes(sign) ? 1 : -1;
    if (depth > 0 || (depth === 0 && sign !== ',')) continue;
    args.push(code.slice(start, index).trim());
    start = index + 1;
    // An argument with a comment cannot be moved.
    if (depth < 0)
      return args.some((each) => /\/\/|\/\*|#/.test(each)) ? undefined : { args: args.filter(Boolean), length: start };
  }
  return undefined;
}
