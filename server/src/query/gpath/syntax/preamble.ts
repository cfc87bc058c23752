// How a pasted script gets at its document, which here is parsed already.

const IMPORT = /(?<=^|[\s;])import\s+groovy(?:\.(?:\w+|\*))+;?\s*/g;
const STRING = String.raw`'[^']*'|"[^"]*"`;
const bracketed = (inner: string): string => String.raw`\((?:[^()'"]|${inner})*\)`;
/** With one level of brackets inside, as in `(new File('a.xml'))`. */
const ARGUMENTS = bracketed(`${STRING}|${bracketed(STRING)}`);
const PARSING = new RegExp(
  String.raw`\bnew\s+(?:groovy\.\w+\.)?XmlSlurper\s*${ARGUMENTS}\s*\.parse(?:Text)?${ARGUMENTS}`,
);

/** Only the first parse can be of this document, and none that reads a node's text is. */
export function withoutPreamble(script: string): string {
  return script.replace(IMPORT, '').replace(PARSING, (parsing) => (parsing.includes('.text()') ? parsing : 'root'));
}
