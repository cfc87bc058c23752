/** An XPath 1.0 expression for this string. The language has no escapes, so both quotes together need `concat`. */
export function xpathLiteral(value: string): string {
  if (!value.includes("'")) return `'${value}'`;
  if (!value.includes('"')) return `"${value}"`;
  return `concat(${value.split(/('+)/).filter(Boolean).map(xpathLiteral).join(', ')})`;
}
