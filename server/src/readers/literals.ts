// Strings as each language writes them.

/** Valid in Java, C#, Python and JavaScript alike. All ASCII, since javac and mcs read files in the system's encoding. */
export function asciiString(text: string): string {
  return JSON.stringify(text).replace(/[^ -~]/g, unicodeEscape);
}

/** For Python and JavaScript, whose source is UTF-8. */
export function unicodeString(text: string): string {
  return JSON.stringify(text).replace(/[\u0085\u2028\u2029]/g, unicodeEscape);
}

/** Groovy would expand a dollar sign. Old releases also read `\u` after an escaped backslash, so `\134` stands for one. */
export function groovyString(text: string): string {
  return asciiString(text).replace(/\\\\(u?)|\$/g, (found, u) => (found === '$' ? '\\$' : u ? '\\134u' : found));
}

/** One word for a POSIX shell. */
export function shellWord(text: string): string {
  if (/^[\w./-]+$/.test(text)) return text;
  // Double quotes read better around XPath's own quotes, where the shell would expand nothing in them.
  if (text.includes("'") && !/["$`\\!]/.test(text)) return `"${text}"`;
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

function unicodeEscape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
