// Searches and replacements with Java's regular expressions.
import { anchored, javaPattern, reasonOf } from '../../java-patterns';
import { checkSize, GroovyError } from '../errors';

const CACHE_SIZE = 100;
const cache = new Map<string, RegExp>();

/** With the `g` flag, so use it only with methods that ignore `lastIndex`. */
export function compilePattern(pattern: string, isWhole = false): RegExp {
  const key = `${Number(isWhole)}${pattern}`;
  let compiled = cache.get(key);
  if (compiled) return compiled;
  try {
    const translated = javaPattern(pattern);
    compiled = new RegExp(isWhole ? anchored(translated) : translated, `g${translated.flags}`);
  } catch (error) {
    throw new GroovyError(`The pattern /${pattern}/ is not valid: ${reasonOf(error)}.`);
  }
  if (cache.size >= CACHE_SIZE) cache.clear();
  cache.set(key, compiled);
  return compiled;
}

export function matchesWhole(text: string, pattern: string): boolean {
  return text.search(compilePattern(pattern, true)) === 0;
}

/** Replaces the first `count` matches. */
export function replaceMatches(
  text: string,
  pattern: RegExp,
  replace: (match: RegExpExecArray) => string,
  count = Infinity,
): string {
  let result = '';
  let end = 0;
  for (const match of text.matchAll(pattern)) {
    if (count-- === 0) break;
    result += text.slice(end, match.index) + replace(match);
    checkSize(result.length, 'characters');
    end = match.index + match[0].length;
  }
  return result + text.slice(end);
}

/** Fills in `$1` and `${name}`. A backslash quotes the character after it. */
export function expandReplacement(replacement: string, match: RegExpExecArray): string {
  return replacement.replace(/\\([^])|\$(\d)|\$\{(\w+)\}/g, (written, quoted?: string, digit?: string, name = '') => {
    if (quoted !== undefined) return quoted;
    const exists = digit ? Number(digit) < match.length : name in (match.groups ?? {});
    if (!exists) throw new GroovyError(`The pattern has no group ${written}.`);
    return (digit ? match[Number(digit)] : match.groups?.[name]) ?? '';
  });
}
