// How GPath writes strings and names.
import { GROOVY_KEYWORDS } from './jvm-keywords';
import { isIdentifier } from './names';
import { stringLiteral } from './writing/strings';

/** `yield` is a keyword only inside a switch. */
const NO_VARIABLE = new Set(['_', ...GROOVY_KEYWORDS.filter((keyword) => keyword !== 'yield')]);

export function groovyString(text: string): string {
  return stringLiteral(text, { quote: "'" });
}

/** A child's name, or `@` and an attribute's, as it must be written after a dot. */
export function gpathName(name: string, isBare = isWord): string {
  if (name.startsWith('@')) return `@${gpathName(name.slice(1), isBare)}`;
  return isBare(name) ? name : groovyString(name);
}

/** What to call the root element of this name. */
export function gpathVariable(name: string): string {
  return isIdentifier(name) && !NO_VARIABLE.has(name) ? name : 'root';
}

function isWord(name: string): boolean {
  return /^[\p{L}_][\p{L}\p{Nd}_]*$/u.test(name);
}
