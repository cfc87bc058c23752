// XML that is selected in a file of code, bare or with the quotes of its string literals.

const LITERAL = /("""|'''|["'`])((?:\\[^]|(?!\1)[^\\])*)\1\s*(?:\+\s*)?/gy;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', '\n': '' };

export function looksLikeXml(text: string): boolean {
  return /^[\s\uFEFF]*<[?!\p{L}_]/u.test(text);
}

export function embeddedXml(selected: string): string | undefined {
  const text = selected.trim();
  const xml = text.startsWith('<') ? selected : joinedLiterals(text);
  return looksLikeXml(xml) && xml.trimEnd().endsWith('>') ? xml : undefined;
}

/** Empty unless the code is nothing but literals and plus signs. */
function joinedLiterals(code: string): string {
  const literals = [...code.matchAll(LITERAL)];
  if (literals.reduce((length, [whole]) => length + whole.length, 0) < code.length) return '';
  return literals.map(([, , content]) => unescape(content)).join('');
}

function unescape(content: string): string {
  return content.replace(/\\(?:u([\da-fA-F]{4})|([nrt\n"'`$\\]))/g, (_, code: string | undefined, character: string) =>
    code ? String.fromCharCode(parseInt(code, 16)) : (ESCAPES[character] ?? character),
  );
}
