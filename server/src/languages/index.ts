// The table of languages. Importing it loads every descriptor, so the code of a query does not.
import type { CodeLanguage } from '../protocol';
import { csharp } from './csharp';
import { groovy } from './groovy';
import { java } from './java';
import type { Language, TargetLanguage } from './language';
import { OTHER_LANGUAGES } from './others';
import { python } from './python';
import { typescript } from './typescript';

/** The languages of the builder targets, in the order in which they are offered. */
export const LANGUAGES: Record<CodeLanguage, TargetLanguage> = { groovy, java, typescript, python, csharp };

export const CODE_LANGUAGES = Object.keys(LANGUAGES) as CodeLanguage[];
export const CODE_LANGUAGE_IDS = Object.values(LANGUAGES).flatMap(({ ids }) => ids);
const ALL: Language[] = [...Object.values(LANGUAGES), ...OTHER_LANGUAGES];

export function languageOf(languageId: string): Language | undefined {
  return ALL.find(({ ids }) => (Array.isArray(ids) ? ids.includes(languageId) : ids.test(languageId)));
}

/** The language of the targets that suit a document. */
export function codeLanguageOf({ languageId }: { languageId: string }): CodeLanguage | undefined {
  return CODE_LANGUAGES.find((language) => LANGUAGES[language].ids.includes(languageId));
}
