// Java's regular expressions.
import { getOrInsert } from '../../../tree/collections';
import { anchored, javaPattern, reasonOf } from '../../java-patterns';
import { GroovyError } from '../errors';

const CACHE_SIZE = 100;
const cache = new Map<string, RegExp>();

/** What `~/a/` gives. */
export class Pattern {
  constructor(readonly source: string) {}
}

/** With the `g` flag, so use it only with methods that ignore `lastIndex`. */
export function compilePattern(pattern: string, isWhole = false): RegExp {
  if (cache.size > CACHE_SIZE) cache.clear();
  try {
    return getOrInsert(cache, `${Number(isWhole)}${pattern}`, () => {
      const translated = javaPattern(pattern);
      return new RegExp(isWhole ? anchored(translated) : translated, `g${translated.flags}`);
    });
  } catch (error) {
    throw new GroovyError(`The pattern /${pattern}/ is not valid: ${reasonOf(error)}.`);
  }
}

export function matchesWhole(text: string, pattern: string): boolean {
  return text.search(compilePattern(pattern, true)) === 0;
}

/** The matched text or, if the pattern has groups, a list of that and the groups. */
export function valueOfMatch(match: RegExpExecArray): string | (string | null)[] {
  return match.length === 1 ? match[0] : Array.from(match, (group) => group ?? null);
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
