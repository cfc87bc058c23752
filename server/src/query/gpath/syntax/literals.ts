import { QueryError, unclosedString } from '../../engine';
import type { ExpressionReader } from '../../expression-reader';
import { GroovyError } from '../errors';
import { integerOf, parseDecimal, Real, type Numeric } from '../values/numbers';
import type { Expression, Link } from './ast';

export const QUOTE = /'''|"""|['"]/y;
const NUMBER = /0[xX][\da-fA-F_]+[lL]?|\d[\d_]*(?:\.\d[\d_]*)?(?:[eE][+-]?\d+)?[dDfFgGiIlL]?/y;
const ESCAPES = new Map(Object.entries({ b: '\b', f: '\f', n: '\n', r: '\r', s: ' ', t: '\t', '\n': '' }));
const SHORT_PLACEHOLDER = /^\$([\p{L}_][\p{L}\p{Nd}_]*)((?:\.[\p{L}_][\p{L}\p{Nd}_]*)*)/u;

export function readNumber(reader: ExpressionReader): Expression | undefined {
  const start = reader.next;
  const written = reader.take(NUMBER)?.replaceAll('_', '').toLowerCase();
  if (written === undefined) return undefined;
  try {
    return { type: 'literal', value: numberOf(written), start, end: reader.at };
  } catch (error) {
    throw error instanceof GroovyError ? new QueryError(error.message, start, reader.at) : error;
  }
}

function numberOf(written: string): Numeric {
  const digits = written.replace(/[gil]$/, '');
  if (/^0x[\da-f]+$|^(0|[1-9]\d*)$/.test(digits)) return integerOf(BigInt(digits));
  if (/^0[0-7]+$/.test(digits)) return integerOf(BigInt(`0o${digits}`));
  if (/[df]$/.test(digits)) return new Real(parseFloat(digits), digits.endsWith('f'));
  return parseDecimal(digits);
}

/** Reads a string in quotes or slashes. `readInner` reads the expression in a `${}`. */
export function readString(reader: ExpressionReader, readInner: () => Expression): Expression {
  const { text, next: start } = reader;
  const quote = reader.take(QUOTE) ?? reader.expect('/');
  const parts: Expression[] = [];
  let value = '';
  let placeholderEnd = start;
  while (!text.startsWith(quote, reader.at)) {
    if (reader.at >= text.length) throw unclosedString(text, start, quote, placeholderEnd);
    const placeholder = text[reader.at] === '$' && quote[0] !== "'" ? readPlaceholder(reader, readInner) : undefined;
    if (placeholder) {
      parts.push({ type: 'literal', value, start, end: start }, placeholder);
      value = '';
      placeholderEnd = reader.at;
    } else value += text[reader.at] === '\\' ? readEscape(reader, quote) : text[reader.at++];
  }
  const end = (reader.at += quote.length);
  const last: Expression = { type: 'literal', value, start, end };
  return parts.length === 0 ? last : { type: 'template', parts: [...parts, last], start, end };
}

function readPlaceholder(reader: ExpressionReader, readInner: () => Expression): Expression | undefined {
  if (reader.take('${')) {
    const inner = readInner();
    reader.close('}');
    return inner;
  }
  const [written, name, path] = SHORT_PLACEHOLDER.exec(reader.text.slice(reader.at)) ?? [];
  if (!written) return undefined;
  const start = reader.at + 1;
  const head: Expression = { type: 'variable', name, start, end: start + name.length };
  const links = [...path.matchAll(/[^.]+/g)].map(({ 0: step, index }): Link => {
    return { type: 'property', dot: '.', name: step, start: head.end + index, end: head.end + index + step.length };
  });
  reader.at += written.length;
  return { type: 'chain', head, links, start, end: reader.at };
}

function readEscape(reader: ExpressionReader, quote: string): string {
  const { text, at } = reader;
  const letter = text.charAt(at + 1);
  if (quote === '/') {
    reader.at += letter === '/' ? 2 : 1;
    return letter === '/' ? '/' : '\\';
  }
  const [code] = /^(u[\da-fA-F]{4}|[0-3]?[0-7]{1,2})/.exec(text.slice(at + 1, at + 6)) ?? [];
  reader.at += 1 + (code?.length ?? 1);
  if (code) return String.fromCharCode(letter === 'u' ? parseInt(code.slice(1), 16) : parseInt(code, 8));
  const character = `'"\\$`.includes(letter) ? letter : ESCAPES.get(letter);
  if (character !== undefined) return character;
  const message = `\\${letter} is no escape. Write a backslash twice, or put a pattern between slashes.`;
  throw new QueryError(message, at, at + 2, `${text.slice(0, at)}\\${text.slice(at)}`);
}
