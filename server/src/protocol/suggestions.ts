// Which targets to offer, and in what order.
import { CODE_LANGUAGES, type CodeLanguage, type TargetInfo, TARGETS } from './convert';

/** What is known of a user's taste. A client may send it as `xen` in the parameters of `textDocument/codeAction`. */
export interface Preferences {
  /** The ids of targets, the last used first. */
  recent: string[];
  /** Those that the user works in, the likeliest first. */
  languages: CodeLanguage[];
}

export const CONVERT_ACTION_KIND = 'refactor.xen.convert';

const MOST_SUGGESTIONS = 4;

const BY_LANGUAGE_ID = new Map<string, CodeLanguage>([
  ['groovy', 'groovy'],
  ['java', 'java'],
  ['typescript', 'typescript'],
  ['typescriptreact', 'typescript'],
  ['javascript', 'typescript'],
  ['javascriptreact', 'typescript'],
  ['python', 'python'],
  ['csharp', 'csharp'],
]);

export const CODE_LANGUAGE_IDS = [...BY_LANGUAGE_ID.keys()];

/** The first is the one that a new file gets. */
export const FILE_EXTENSIONS: Record<CodeLanguage, string[]> = {
  groovy: ['groovy'],
  java: ['java'],
  typescript: ['ts', 'tsx', 'js', 'mjs'],
  python: ['py'],
  csharp: ['cs'],
};

/** The language of the targets that suit a document. */
export function codeLanguageOf({ languageId }: { languageId: string }): CodeLanguage | undefined {
  return BY_LANGUAGE_ID.get(languageId);
}

export function labelOf({ language, library }: TargetInfo): string {
  return `${CODE_LANGUAGES[language]} ${library}`;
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
  const likely = languages.length > 0 ? languages : (Object.keys(CODE_LANGUAGES) as CodeLanguage[]);
  const byLanguage = likely.map((each) => allTargets(recent, each));
  const last = recent.length > 0 ? [allTargets(recent)[0]] : [];
  const ranked = [0, 1, 2].flatMap((rank) => byLanguage.flatMap((targets) => targets.slice(rank, rank + 1)));
  return [...new Set([...last, ...ranked])].slice(0, MOST_SUGGESTIONS);
}
