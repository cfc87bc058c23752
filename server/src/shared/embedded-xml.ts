// XML that is selected in a file of code, bare or with the quotes of its string literals.
import { languageOf } from '../languages';
import { stringsAt } from '../languages/reading/joined-strings';
import { USUAL_STRINGS } from '../languages/reading/string-syntax';

export function looksLikeXml(text: string): boolean {
  return /^[\s\uFEFF]*<[?!\p{L}_]/u.test(text);
}

/** A value that is joined into the XML stands in it as `{code}`. */
export function embeddedXml(selected: string, languageId = ''): string | undefined {
  const text = selected.trim();
  const xml = text.startsWith('<') ? selected : joinedLiterals(text, languageId);
  return looksLikeXml(xml) && xml.trimEnd().endsWith('>') ? xml : undefined;
}

/** Empty unless the code is nothing but a sum that starts with a literal. */
function joinedLiterals(code: string, languageId: string): string {
  const [found] = stringsAt(code, { start: 0, end: 0 }, languageOf(languageId)?.strings ?? USUAL_STRINGS);
  return found && /^\s*[+;,]?$/.test(code.slice(found.end)) ? found.value : '';
}
