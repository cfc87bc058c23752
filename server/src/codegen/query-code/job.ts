import { type Quoting, stringLiteral } from '../../languages/writing/strings';
import type { Kind } from '../../tree/node';

/** What a program is to read, and from where. */
export interface Job {
  file: string;
  xpath: string;
  /** URIs by prefix. */
  bindings: [string, string][];
  /** One node, any number of nodes, or a string, number or boolean. */
  shape: 'node' | 'nodes' | 'scalar';
  /** Of the nodes that it finds in the document. */
  kinds: Set<Kind>;
  hasDoctype: boolean;
  /** The document's own DTD declares them. */
  hasEntities: boolean;
  hasAttributeDefaults: boolean;
}

export type Source = Pick<Job, 'file' | 'bindings' | 'hasDoctype'>;

/** Joins lines, and leaves out those that a condition made `false`. */
export function program(...lines: (string | false | string[])[]): string {
  return `${lines.flatMap((line) => (line === false ? [] : line)).join('\n')}\n`;
}

/** The bindings as the entries of a map. */
export function entries(bindings: Job['bindings'], string: (text: string) => string): string {
  return bindings.map((binding) => binding.map(string).join(': ')).join(', ');
}

/** An XPath whose result is the text to print. */
export function valueXPath({ xpath, shape }: Job): string {
  return shape === 'node' ? `string(${xpath})` : xpath;
}

/** Java's parser would otherwise fetch the DTD that a document names. */
export const LOAD_EXTERNAL_DTD = 'http://apache.org/xml/features/nonvalidating/load-external-dtd';

/** For a whole program, whose file the compiler may read in the system's encoding. */
export function asciiString(text: string, quoting: Quoting): string {
  return stringLiteral(text, { ...quoting, alsoEscapes: 'nonAscii' });
}
