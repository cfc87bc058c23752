// Which builder targets to offer, and how to show them and their code.
import { CODE_LANGUAGES, LANGUAGES } from '../languages';
import { type CodeLanguage, type ConvertResult, type Preferences, type TargetInfo, TARGETS } from '../protocol';

const MOST_SUGGESTIONS = 4;

export function labelOf({ language, library }: TargetInfo): string {
  return `${LANGUAGES[language].label} ${library}`;
}

export function withRecent(recent: string[], id: string): string[] {
  return [id, ...recent.filter((other) => other !== id)];
}

/** The targets of one language or of all, the last used first. */
export function allTargets(recent: string[], language?: CodeLanguage): TargetInfo[] {
  const suitable = TARGETS.filter((target) => !language || target.language === language);
  return [...new Set([...recent.flatMap((id) => suitable.filter((target) => target.id === id)), ...suitable])];
}

/** The last used target and the first of each of the user's languages, or else those of the given language. */
export function fewTargets({ recent, languages }: Preferences, language?: CodeLanguage): TargetInfo[] {
  if (language) return allTargets(recent, language).slice(0, MOST_SUGGESTIONS);
  const likely = languages.length > 0 ? languages : CODE_LANGUAGES;
  const byLanguage = likely.map((each) => allTargets(recent, each));
  const last = recent.length > 0 ? [allTargets(recent)[0]] : [];
  const ranked = [0, 1, 2].flatMap((rank) => byLanguage.flatMap((targets) => targets.slice(rank, rank + 1)));
  return [...new Set([...last, ...ranked])].slice(0, MOST_SUGGESTIONS);
}

/** A snippet under its imports, for where there is no file to add them to. */
export function withImports({ imports, code }: ConvertResult): string {
  return imports.length > 0 ? `${imports.join('\n')}\n\n${code}\n` : `${code}\n`;
}
