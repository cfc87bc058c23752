// XPath's string functions that JavaScript lacks. Positions count code points.
import { trimSpace } from '../../tree/characters';

const SURROGATE = /[\ud800-\udfff]/;
const SURROGATE_PAIRS = /[\ud800-\udbff][\udc00-\udfff]/g;

export function stringLength(text: string): number {
  return SURROGATE.test(text) ? text.replace(SURROGATE_PAIRS, ' ').length : text.length;
}

export function substring(text: string, start: number, length: number | undefined): string {
  const first = Math.round(start);
  const end = length === undefined ? Infinity : first + Math.round(length);
  const from = Math.max(first, 1);
  if (!(from < end)) return '';
  return SURROGATE.test(text) ? [...text].slice(from - 1, end - 1).join('') : text.slice(from - 1, end - 1);
}

export function substringBefore(text: string, mark: string): string {
  return text.slice(0, Math.max(text.indexOf(mark), 0));
}

export function substringAfter(text: string, mark: string): string {
  const at = text.indexOf(mark);
  return at < 0 ? '' : text.slice(at + mark.length);
}

export function normalizeSpace(text: string): string {
  return trimSpace(text).replace(/[ \t\r\n]{2,}|[\t\r\n]/g, ' ');
}

/** The words between runs of white space. A blank text has one empty word. */
export function wordsOf(text: string): string[] {
  return normalizeSpace(text).split(' ');
}

/** A `translate` that keeps its table while the second and third arguments stay the same. */
export function translator(): (text: string, from: string, to: string) => string {
  let table = { from: '', to: '', replacements: new Map<number, string>() };
  return (text, from, to) => {
    if (table.from !== from || table.to !== to) {
      const targets = [...to];
      const pairs = [...from].map((character, n): [number, string] => [character.codePointAt(0)!, targets[n] ?? '']);
      // Reversed, since the first occurrence of a repeated character counts.
      table = { from, to, replacements: new Map(pairs.reverse()) };
    }
    let result = '';
    let copied = 0;
    for (let at = 0, width; at < text.length; at += width) {
      const code = text.codePointAt(at)!;
      const replacement = table.replacements.get(code);
      width = code > 0xffff ? 2 : 1;
      if (replacement === undefined) continue;
      result += text.slice(copied, at) + replacement;
      copied = at + width;
    }
    return result + text.slice(copied);
  };
}
