// One string literal in a file of code: where it ends, and what it says.
import { type Escapes, isTriple, type StringKind, type StringSyntax } from './string-syntax';

export type Span = { start: number; end: number };

export interface Literal extends Span {
  kind: StringKind;
  /** Between the quotes. */
  content: Span;
}

/** A longer interpolation is more likely a brace that nothing closes. */
const MAX_INTERPOLATION_LENGTH = 500;
/** In Kotlin and Groovy, this call removes each line's indentation up to a `|`. */
const DROPS_MARGIN = /^\s*\.(?:trim|strip)Margin\(\)/;
const MAX_CALL_LENGTH = 100;
/** A string with a brace in it, as an argument or an operand. */
const INNER_STRING = /^[(,[?:+=] ?(["'])[^"'\n]*[{}][^"'\n]*\1(?= ?[),\]:+}])/;
/** In a line of any language: a whole string, or else what opens a string or a comment that the line leaves open. */
const QUOTED = /("""|'''|`).*?(?:\1|$)|[@R]"[^"]*(?:"|$)|(["'])(?:\\.|(?!\2)[^\\])*(\2|$)|(?<!\S)(\/\/|#)/gs;

/** Undefined if the literal is never closed. */
export function readLiteral(code: string, start: number, opener: string, syntax: StringSyntax): Literal | undefined {
  const quoteAt = opener.search(/["'`]/);
  const quote = opener.slice(quoteAt);
  const kind = syntax.kindOf(opener.slice(0, quoteAt), quote);
  const { interpolation, isVerbatim } = kind;
  const spansLines = isTriple(quote) || quote === '`' || isVerbatim;
  const from = start + opener.length;
  for (let at = from; at < code.length; at++) {
    if (code[at] === '\\' && (kind.escapes || kind.isRaw)) at += code.startsWith('\r\n', at + 1) ? 2 : 1;
    else if (code[at] === '\n' && !spansLines) return undefined;
    else if (code.startsWith(quote, at)) {
      if (isVerbatim && code[at + 1] === quote) at++;
      else return { kind, start, end: at + quote.length, content: { start: from, end: at } };
    } else if (interpolation && quote.length === 1 && code.startsWith(interpolation, at)) {
      at = code.startsWith('{{', at) ? at + 1 : endOfInterpolation(code, at + interpolation.length - 1);
    }
  }
  return undefined;
}

/** The code in an interpolation may have quotes of its own. */
function endOfInterpolation(code: string, brace: number): number {
  for (let at = brace, depth = 0; at < Math.min(code.length, brace + MAX_INTERPOLATION_LENGTH); at++) {
    if (code[at] === '{') depth++;
    else if (code[at] === '}' && --depth === 0) return at;
    else at += (INNER_STRING.exec(code.slice(at, at + MAX_CALL_LENGTH))?.[0].length ?? 1) - 1;
  }
  return brace;
}

/** Where each interpolation lies in the literal, and the code in it. */
export function interpolationsIn(code: string, { kind, content }: Literal): (Span & { code: string })[] {
  const { interpolation: opener, block } = kind;
  if (!opener) return [];
  // What comes before the group is text. In C#'s raw strings, only the last braces of a run open an interpolation.
  const braces = block ? `(${'\\{'.repeat(opener.length)})(?!\\{)` : String.raw`\{\{|\\N\{|(\{)`;
  const name = kind.interpolatesNames ? String.raw`|\$[\p{L}_][\p{L}\d_]*(?:\.[\p{L}_][\p{L}\d_]*)*` : '';
  const next = new RegExp(opener === '${' ? String.raw`\\[^]|(\$\{${name})` : braces, 'gu');
  const found = [];
  next.lastIndex = content.start;
  for (let match; (match = next.exec(code)) && match.index < content.end;) {
    const { 1: written, index: start } = match;
    if (!written) continue;
    const [from, closers] = [next.lastIndex, opener === '${' ? 1 : opener.length];
    const end = written === opener ? endOfInterpolation(code, from - 1) + closers : from;
    found.push({ start, end, code: written === opener ? code.slice(from, end - closers) : written.slice(1) });
    next.lastIndex = Math.max(end, from);
  }
  return found;
}

/** The value of as much of the literal as lies in `part`. Lines end in LF, and interpolations stay as written. */
export function valueOf(code: string, literal: Literal, part = literal.content): string {
  const { kind, content } = literal;
  const withLineFeeds = ({ start, end }: Span): string => code.slice(start, end).replace(/\r\n?/g, '\n');
  const [start, end] = [Math.max(part.start, content.start), Math.min(part.end, content.end)];
  let text = withLineFeeds({ start, end });
  if (kind.block && text.includes('\n')) {
    text = text.replace(new RegExp(`\\n[ \\t]{0,${indentOf(withLineFeeds(content))}}`, 'g'), '\n');
    if (kind.block === 'java') text = text.replace(/(?<![ \t])[ \t]+\n/g, '\n');
    if (start === content.start) text = text.replace(/^[ \t]*\n/, '');
    if (end === content.end && kind.block === 'csharp') text = text.replace(/\n$/, '');
  }
  if (DROPS_MARGIN.test(code.slice(literal.end, literal.end + MAX_CALL_LENGTH)))
    text = text.replace(/\n[ \t]*\|/g, '\n').replace(/^\|/, '');
  if (kind.isVerbatim) text = text.replaceAll('""', '"');
  if (kind.interpolation === '{' && !kind.block) text = text.replaceAll('{{', '{').replaceAll('}}', '}');
  return kind.escapes ? undoEscapes(text, kind.escapes) : text;
}

/** The smallest indentation among the lines with text and the closing line. In C# that is always the closing line's. */
function indentOf(content: string): number {
  const lines = `${content}"`.split('\n').slice(1);
  const indents = lines.map((line) => line.search(/[^ \t]/)).filter((indent) => indent >= 0);
  return indents.reduce((least, indent) => Math.min(least, indent));
}

/** Takes text whose lines end in LF. */
function undoEscapes(text: string, { plain, numeric, isLenient, areBytes }: Escapes): string {
  const pattern = new RegExp(`((?:\\\\(?:${numeric}))+)|\\\\([^])`, 'g');
  return text.replace(pattern, (written, numbers: string | undefined, character: string) => {
    if (numbers === undefined) return plain[character] ?? (isLenient ? character : written);
    const codes = numbers.split('\\').slice(1).map(codeOf);
    if (codes.some((code) => code > 0x10ffff)) return written;
    const characters = codes.map((code) => String.fromCodePoint(code)).join('');
    const utf8 = areBytes ? Buffer.from(codes).toString() : undefined;
    return utf8 === undefined || utf8.includes('\uFFFD') ? characters : utf8;
  });
}

function codeOf(escape: string): number {
  return /^\d/.test(escape) ? parseInt(escape, 8) : parseInt(escape.replace(/^[uUx]+\{?/, ''), 16);
}

/** Comments and strings become spaces, so that offsets stay. */
export function codeOnly(text: string, syntax: StringSyntax): string {
  const next = new RegExp(`(${syntax.comment})|${syntax.opener}`, 'g');
  let code = '';
  for (let found = next.exec(text); found; found = next.exec(text)) {
    const isComment = found[1] !== undefined;
    const end = isComment ? next.lastIndex : readLiteral(text, found.index, found[0], syntax)?.end;
    if (end === undefined) continue;
    code += text.slice(code.length, found.index) + ' '.repeat(end - found.index);
    next.lastIndex = end;
  }
  return code + text.slice(code.length);
}

/** The one-line string or line comment that a place is in, judged by the rest of its line. */
export function enclosingOnLine(before: string, after: string): 'string' | 'comment' | undefined {
  for (const [, , quote, closer, commentMark] of before.matchAll(QUOTED)) {
    if (commentMark) return 'comment';
    // A quote that nothing closes is an apostrophe in a text block.
    if (quote && !closer && after.includes(quote)) return 'string';
  }
  return undefined;
}
