// People type what they look for, as they would in any search box.
import { xpathLiteral } from '../languages/xpath';

/** Such as `junit`, `org.junit`, `4.13.2`, `ann@example.org` or `Desk fan`. */
export function isPlainWord(text: string): boolean {
  return /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.:@+'’ -]{0,199}$/u.test(text);
}

/** The XPath for the texts and attributes that contain the word. */
export function textSearchFor(word: string, ignoresCase = false): string {
  const [value, wanted] = ignoresCase ? ['lower-case(.)', word.toLowerCase()] : ['.', word];
  const test = `contains(${value}, ${xpathLiteral(wanted)})`;
  return `//text()[${test}] | //@*[${test}]`;
}
