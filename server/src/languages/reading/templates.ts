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
  /** A call or an operator takes the last of several literals alone. */
  endsInOperand: boolean;
  isBytes: boolean;
}

/** A format, a conversion or several statements: only the literal that held it can give its text. */
const MORE_THAN_AN_EXPRESSION = /^\s*$|[:!=,;]|->/;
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
  const values: string[] = [];
  const placeholder = (value: string): string => `${PLACEHOLDER}${values.push(value.trim()) - 1}${PLACEHOLDER}`;
  const texts = terms.map((term) =>
    isLiteral(term) ? textOf(code, term, syntax, placeholder) : placeholder(code.slice(term.start, term.end)),
  );
  const isOutside = (span: Span): boolean => /\S/.test(code.slice(span.start, span.end).replace(/\\[nrt\r\n]/g, ''));
  const outside = [
    { start: literals[0].content.start, end: selection.start },
    { start: selection.end, end: literals.at(-1)!.content.end },
  ];
  const hasPlus = terms.slice(1).some((term, at) => code.slice(terms[at].end, term.start).includes('+'));
  const string = { start, end, text: texts.join('') };
  // A literal that is joined with a plus sign has the call to itself.
  const isWhole = values.length === 0 && (/^\s*,/.test(code.slice(end, end + LOOK_AHEAD)) || !hasPlus);
  const format = isWhole ? formatAround(code, string, syntax, placeholder) : undefined;
  return {
    ...(format ?? string),
    values,
    isPartial: !isCursor && outside.some(isOutside),
    endsInOperand: hasPlus && /^\s*[.%[*]/.test(code.slice(end, end + LOOK_AHEAD)),
    isBytes: literals[0].kind.escapes?.areBytes === true || /^r?br?['"]/i.test(code.slice(start, start + 3)),
  };
}

function textOf(code: string, literal: Literal, syntax: StringSyntax, placeholder: (value: string) => string): string {
  const opener = code.slice(literal.start, literal.content.start);
  let [marked, at] = ['', literal.start];
  for (const { start, end, code: value } of interpolationsIn(code, literal)) {
    const isPlain = !MORE_THAN_AN_EXPRESSION.test(value.replace(/\([^()]*\)|\[[^[\]]*\]/g, '_'));
    marked +=
      code.slice(at, start) + placeholder(isPlain ? value : opener + code.slice(start, end) + literal.kind.closer);
    at = end;
  }
  marked += code.slice(at, literal.end + LOOK_AHEAD);
  return valueOf(marked, readLiteral(marked, 0, opener, syntax)!);
}
