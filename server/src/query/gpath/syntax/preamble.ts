// Removes the imports and the parsing with which a pasted script loads its document, since Xen has it already.

const IMPORT = /(?<=^|[\s;])import\s+groovy(?:\.(?:\w+|\*))+;?\s*/g;
const STRING = String.raw`'[^']*'|"[^"]*"`;
const bracketed = (inner: string): string => String.raw`\((?:[^()'"]|${inner})*\)`;
/** With one level of brackets inside, as in `(new File('a.xml'))`. */
const ARGUMENTS = bracketed(`${STRING}|${bracketed(STRING)}`);
const PARSING = new RegExp(
  String.raw`\bnew\s+(?:groovy\.\w+\.)?XmlSlurper\s*${ARGUMENTS}\s*\.parse(?:Text)?${ARGUMENTS}`,
);

/** Replaces only the first parse with `root`, and not if it parses a node's text, which is another document. */
export function withoutPreamble(script: string): string {
  return script.replace(IMPORT, '').replace(PARSING, (parsing) => (parsing.includes('.text()') ? parsing : 'root'));
}
