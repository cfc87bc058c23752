// Text and attribute values, written so that a parser reads them back unchanged.

const NAMED: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&apos;' };

export function decimalReference(character: string): string {
  return NAMED[character] ?? `&#${character.codePointAt(0)};`;
}

export function hexReference(character: string): string {
  return NAMED[character] ?? `&#x${character.codePointAt(0)!.toString(16).toUpperCase()};`;
}

export function xmlText(value: string, reference = decimalReference): string {
  return value.replace(/[&<>\r]/g, reference);
}

/** Without the quotes. */
export function xmlAttributeValue(value: string, quote = '"', reference = decimalReference): string {
  return value.replace(quote === '"' ? /[&<"\t\n\r]/g : /[&<'\t\n\r]/g, reference);
}
