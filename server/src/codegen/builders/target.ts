// A target writes the code for one library. `TARGETS` in the protocol says in which language.
import type { Limits, Routine } from '../../languages/language';
import type { Doc } from '../../languages/writing/printer';
import type { Coder } from './coder';
import type { Element, Markup, Node, Warn } from './markup/model';
import type { PrefixUse } from './markup/prefixes';

export interface Target {
  /** The limits that differ from the language's. */
  limits?: Partial<Limits>;
  /** Whether a program past the limit on depth makes itself a larger stack. */
  programBringsStack?: boolean;
  lacks?: MissingFeature[];
  /** For a library that chooses among the prefixes of one namespace: whether it may not write this one. */
  losesPrefix?(use: PrefixUse): boolean;
  /** Names that the target's own code uses, which no variable may take. */
  reserved?: string[];
  /** Replaces a node that the library would get wrong. It sees each node once, while every value is still a string. */
  adapt?(node: Node<string>, parent: Element<string> | undefined, warn: Warn): Node<string>[];
  /** Does for a string that is made at run time what `adapt` does for a fixed one. */
  escapeAtRunTime?(expression: string, inAttribute: boolean): string;
  write(markup: Markup, coder: Coder): Code;
}

/** What a library has no call for. It is left out with a warning, unless a program can print it as text. */
export type MissingFeature =
  | 'cdata'
  | 'comment'
  | 'instruction'
  | 'doctype'
  /** The doctype's internal subset. */
  | 'subset'
  /** Comments and processing instructions outside the root. */
  | 'outer nodes'
  /** Anything but one root element. The nodes get a wrapper element, which a program does not print. */
  | 'fragment'
  /** As `fragment`, but a snippet can be a list. */
  | 'printed fragment'
  /** Names that only the fifth edition of XML 1.0 allows. */
  | 'new names';

export interface Code {
  /** What a snippet declares ahead of its routines. */
  preamble?: Doc[];
  routines?: Routine[];
  statements: Doc[];
  /** The one statement is a bare expression, which the caller may put in `variable`. */
  isExpression?: boolean;
  /** What holds the XML after the statements. */
  variable: string;
  /** Its type. */
  type?: string;
  /** The XML as a string, and the statements that it needs first. Default: `toString` of the variable. */
  serialise?(): Serialised;
  /** The statements with which a program prints the XML. Default: it prints that string. */
  print?(): Doc[];
  /** Members that the class around the code needs, unless it has them. */
  helpers?(): Doc[];
}

export interface Serialised {
  statements?: Doc[];
  text: Doc;
  /** What a program can print without making a string of it first. */
  printable?: string;
  /** What the string loses. */
  warning?: string;
}

export function serialised({ serialise, variable }: Code): Serialised {
  return serialise?.() ?? { text: `${variable}.toString()`, printable: variable };
}
