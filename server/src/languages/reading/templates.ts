// A string in a file of code as a template: its text, and the values that are interpolated or joined into it.
import { formatAround } from './formats';
import { isLiteral, stringsAt } from './joined-strings';
import { interpolationsIn, type Literal, readLiteral, type Span, valueOf } from './literals';
import type { StringSyntax } from './string-syntax';

/** A value stands in a template's text as its number between two of these. XML allows it in text, but not in a name. */
export const PLACEHOLDER = '\uFDD0';

export interface Template extends Span {
  text: string;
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
  const isOutside = (span: Span): boolean => /\S/.test(codeOf(span).replace(/\\[nrt\r\n]/g, ''));
  const outside = [
    { start: literals[0].content.start, end: selection.start },
    { start: selection.end, end: literals.at(-1)!.content.end },
  ];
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
    isPartial: !isCursor && outside.some(isOutside),
    isSplit:
      (hasPlus && /^\s*[.%[*]/.test(after)) ||
      terms.some((term) => !isLiteral(term) && WEAKER_THAN_PLUS.test(outline(codeOf(term)))),
    hasComments: gaps.some((gap) => /[#/]/.test(gap)),
    isBytes: literals[0].kind.escapes?.areBytes === true || /^r?br?['"]/i.test(code.slice(start, start + 3)),
  };
}

function textOf(code: string, literal: Literal, syntax: StringSyntax, placeholder: (value: string) => string): string {
  const opener = code.slice(literal.start, literal.content.start);
  let [marked, at] = ['', literal.start];
  for (const { start, end, code: value } of interpolationsIn(code, literal)) {
    const isPlain = !MORE_THAN_AN_EXPRESSION.test(outline(value));
    marked +=
      code.slice(at, start) + placeholder(isPlain ? value : opener + code.slice(start, end) + literal.kind.closer);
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
