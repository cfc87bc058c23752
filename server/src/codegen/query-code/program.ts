import { type Doc, lines, print } from '../../languages/writing/printer';
import { type Quoting, stringLiteral } from '../../languages/writing/strings';
import type { Kind } from '../../tree/node';
import type { ReadingSpec } from './input';

/** What a program is to read, and from where. */
export interface ProgramSpec extends ReadingSpec {
  xpath: string;
  /** A `value` is one node, a boolean or a count, which string() writes as Xen does. It may round another `number`. */
  returns: 'nodes' | 'value' | 'string' | 'number';
  /** The kinds of the nodes that it finds in the document. */
  kinds: Set<Kind>;
  /** Whether the document's own DTD declares entities. */
  hasEntities: boolean;
}

/** Prints lines, and leaves out those that a condition made `false`. */
export function program(...all: (Doc | false)[]): string {
  return `${print(lines(all.filter((line) => line !== false)), '    ')}\n`;
}

/** The bindings as the entries of a map. */
export function entries(bindings: ProgramSpec['bindings'], string: (text: string) => string): string {
  return Array.from(bindings, (binding) => binding.map(string).join(': ')).join(', ');
}

/** For a whole program, whose file the compiler may read in the system's encoding. */
export function asciiString(text: string, quoting: Quoting): string {
  return stringLiteral(text, { ...quoting, alsoEscapes: 'nonAscii' });
}
