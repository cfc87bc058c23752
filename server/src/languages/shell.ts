/** One word for a POSIX shell. */
export function shellWord(text: string): string {
  if (/^[\w./-]+$/.test(text)) return text;
  // Double quotes read better around XPath's own quotes, where the shell would expand nothing in them.
  if (text.includes("'") && !/["$`\\!]/.test(text)) return `"${text}"`;
  return `'${text.replaceAll("'", `'\\''`)}'`;
}
