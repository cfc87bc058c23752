import { CODE_LANGUAGES, type CodeLanguage, type TargetInfo } from '../../../server/src/protocol';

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

/** The first is the one that a preview gets. */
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
