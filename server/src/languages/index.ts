// The table of languages. Importing it loads every descriptor, so the code of a query does not.
import type { CodeLanguage } from '../protocol';
import { csharp } from './csharp';
import { groovy } from './groovy';
import { java } from './java';
import type { Language, TargetLanguage } from './language';
import { python } from './python';
import { isTriple, JSON_ESCAPES, JVM_ESCAPES, SLASH_COMMENTS, type StringSyntax } from './reading/string-syntax';
import { typescript } from './typescript';

/** The languages of the builder targets, in the order in which they are offered. */
export const LANGUAGES: Record<CodeLanguage, TargetLanguage> = { groovy, java, typescript, python, csharp };

export const CODE_LANGUAGES = Object.keys(LANGUAGES) as CodeLanguage[];
export const CODE_LANGUAGE_IDS = Object.values(LANGUAGES).flatMap(({ ids }) => ids);

const JSON_STRINGS: StringSyntax = { comment: SLASH_COMMENTS, opener: '"', kindOf: () => ({ escapes: JSON_ESCAPES }) };
const KOTLIN_STRINGS: StringSyntax = {
  ...java.strings,
  kindOf: (_, quote) => ({ interpolation: '${', escapes: isTriple(quote) ? undefined : JVM_ESCAPES }),
};

/** Xen writes no code in these. It only finds and formats the XML in their files. */
const OTHER_LANGUAGES: Language[] = [
  { ids: /^json/, lineBased: 'code', strings: JSON_STRINGS },
  { ids: ['kotlin'], lineBased: 'code', strings: KOTLIN_STRINGS },
  // Other editors have their own ids for C# and JavaScript, such as `javascript.jsx`.
  { ids: ['cs'], lineBased: 'code', strings: csharp.strings },
  { ids: /^(?:java|type)script/, strings: typescript.strings },
  { ids: ['c', 'cpp', 'dart', 'go', 'objective-c', 'objective-cpp', 'scala', 'swift', 'toml'], lineBased: 'code' },
  { ids: ['lua'], lineBased: 'code', lineComment: /(?:^|\s)--/ },
  { ids: /^(?:yaml|dockercompose|csv|tsv|ini|dosini|dotenv|j?properties)$/, lineBased: 'values' },
  // In these a string may span lines, so only a comment limits the formatting.
  { ids: ['shellscript', 'powershell', 'ruby', 'perl', 'r', 'dockerfile', 'makefile'], lineComment: /(?:^|\s)#/ },
  { ids: ['php'], lineComment: /(?:^|\s)(?:#|\/\/)/ },
  { ids: ['rust', 'fsharp'], lineComment: /(?:^|\s)\/\// },
  { ids: ['sql', 'haskell'], lineComment: /(?:^|\s)--/ },
];
const ALL: Language[] = [...Object.values(LANGUAGES), ...OTHER_LANGUAGES];

export function languageOf(languageId: string): Language | undefined {
  return ALL.find(({ ids }) => (Array.isArray(ids) ? ids.includes(languageId) : ids.test(languageId)));
}

/** The language of the targets that suit a document. */
export function codeLanguageOf({ languageId }: { languageId: string }): CodeLanguage | undefined {
  return CODE_LANGUAGES.find((language) => LANGUAGES[language].ids.includes(languageId));
}
