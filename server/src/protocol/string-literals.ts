// One string literal in a file of code: where it ends, and what it says.
import { undoEscapes } from './string-escapes';
import type { StringKind, StringSyntax } from './string-syntax';

export interface Stretch {
  start: number;
  end: number;
}

export interface Literal extends Stretch {
  kind: StringKind;
  /** Between the quotes. */
  content: Stretch;
}

/** A longer hole is more likely a brace that nothing closes. */
const MAX_HOLE_LENGTH = 500;
/** Kotlin's and Groovy's way to indent a string. */
const DROPS_MARGIN = /^\s*\.(?:trim|strip)Margin\(\)/;
const MAX_CALL_LENGTH = 100;

/** Undefined if nothing closes it. */
export function readLiteral(code: string, start: number, opener: string, syntax: StringSyntax): Literal | undefined {
  const quoteAt = opener.search(/["'`]/);
  const kind = syntax.kindOf(opener.slice(0, quoteAt), opener.slice(quoteAt));
  const { closer, hole } = kind;
  const from = start + opener.length;
  for (let at = from; at < code.length; at++) {
    if (code[at] === '\\' && (kind.escapes || kind.guardsQuotes)) at += code.startsWith('\r\n', at + 1) ? 2 : 1;
    else if (code[at] === '\n' && !kind.spansLines) return undefined;
    else if (code.startsWith(closer, at)) {
      if (kind.doublesQuotes && code[at + 1] === closer) at++;
      else return { kind, start, end: at + closer.length, content: { start: from, end: at } };
    } else if (hole && closer.length === 1 && code.startsWith(hole, at)) {
      at = code.startsWith('{{', at) ? at + 1 : endOfHole(code, at + hole.length - 1);
    }
  }
  return undefined;
}

/** The code in a hole may have quotes of its own. */
function endOfHole(code: string, brace: number): number {
  for (let at = brace, depth = 0; at < Math.min(code.length, brace + MAX_HOLE_LENGTH); at++) {
    if (code[at] === '{') depth++;
    else if (code[at] === '}' && --depth === 0) return at;
  }
  return brace;
}

export function hasHoles(code: string, { kind: { hole }, content }: Literal): boolean {
  const written = code.slice(content.start, content.end);
  return hole !== undefined && (hole === '{' ? written.replaceAll('{{', '') : written).includes(hole);
}

/** Of as much of it as lies in `part`. Its lines end in LF, and holes stay as they are written. */
export function valueOf(code: string, literal: Literal, part = literal.content): string {
  const { kind, content } = literal;
  const withLineFeeds = ({ start, end }: Stretch): string => code.slice(start, end).replace(/\r\n?/g, '\n');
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
  if (kind.doublesQuotes) text = text.replaceAll('""', '"');
  if (kind.hole === '{' && !kind.block) text = text.replaceAll('{{', '{').replaceAll('}}', '}');
  return kind.escapes ? undoEscapes(text, kind.escapes) : text;
}

/** The least among the lines with text and the closing line. In C# no line may have less than that one. */
function indentOf(content: string): number {
  const lines = `${content}"`.split('\n').slice(1);
  const indents = lines.map((line) => line.search(/[^ \t]/)).filter((indent) => indent >= 0);
  return indents.reduce((least, indent) => Math.min(least, indent));
}
