// How a language declares types for data, and the functions that build XML from them and read XML into them.
import type { Break, Doc } from '../writing/printer';

export type Scalar = 'text' | 'integer' | 'decimal' | 'boolean' | 'date' | 'dateTime' | 'offsetDateTime';

export type Parameter = [type: string, name: string];

export interface DataSyntax {
  /** Names that the generated code, or much other code, needs for something else. */
  notTypes: string[];
  notMembers: string[];
  notVariables?: string[];
  /** The class that the compiler makes of a script. */
  classOfFile?(fileName: string): string | undefined;
  /** Functions and constants can stand only in a class: always, or in such a file. */
  needsClass?: true | ((code: string, fileName: string) => boolean);
  /** The compiler's limit on the members of one type. */
  mostMembers?: number;
  /** A kind that is missing is text. */
  scalars(writer: Writer): Partial<Record<Scalar, ScalarSyntax>> & { text: ScalarSyntax };
  listOf(type: string, writer: Writer): string;
  nullable(type: string): string;
  access?(owner: string, member: string): string;
  isPresent(value: string): string;
  record(type: RecordType, writer: Writer): Doc;
  /** A value that is undefined is left out. */
  construct(type: string, values: (readonly [member: string, value: Doc | undefined])[], writer: Writer): Doc;
  list(items: Doc[], type: string, writer: Writer): Doc;
  /** For a language whose methods are limited in size. */
  joinLists?(lists: Doc[], writer: Writer): Doc;
  constant(type: string, name: string, value: Doc): Doc;
  function(declared: DeclaredFunction, writer: Writer): Doc;
  reading: ReadingSyntax;
  /** Puts members in such a class. */
  wrap?(name: string, members: Doc): Doc;
}

/** What the syntax needs of the code that is being written. */
export interface Writer {
  /** Items between brackets, on one line or one a line. */
  list(open: string, items: Doc[], close: string, edge?: Break): Doc;
  call(head: Doc, ...args: Doc[]): Doc;
  /** The file that the code goes into, without its comments and strings. */
  readonly destination: { code: string; isInClass: boolean; isJavaScript: boolean };
  /** Imports a name, and gives what to call it. */
  use(qualified: string): string;
}

export interface ScalarSyntax {
  type(): string;
  /** From the code of a string, and back. Default: it stays as it is. */
  parse?(text: string): string;
  format?(value: string, isNullable: boolean): string;
  /** Default: an integer or a boolean stands as it is, and any other value is parsed from a string. */
  literal?(text: string): string;
  /** The texts that it can hold, if those are fewer than usual. */
  pattern?: string;
  /** Finds the texts that it would write in another way. */
  respells?: RegExp;
}

export interface RecordType {
  name: string;
  members: { name: string; type: string; isOptional: boolean; isList: boolean; isDeclaredLater: boolean }[];
  /** For a language with `ReadingSyntax.ownMethod`: the expression that makes one from the parameter. */
  reading?: { parameter: Parameter; value: Doc };
}

export interface DeclaredFunction {
  name: string;
  parameters: Parameter[];
  /** Undefined if it gives nothing, and empty if the type has no public name. */
  returns?: string;
  exceptions?: string[];
  isPrivate?: boolean;
  body: Doc[];
}

/** The reader is a small class. Its methods `one`, `optional` and `all` take a name, and a function that reads that. */
export interface ReadingSyntax {
  /** The source of the class `XmlInput`, with further methods after its own. */
  helper(methods: string, writer: Writer): string;
  /** A method that gives the text as another type. */
  method(name: string, type: string, value: string): string;
  /** The call with which such a method gets the text, if that matches a pattern. */
  matching: string;
  /** The type of what it parses, and the exceptions that this throws. */
  input(writer: Writer): { type: string; exceptions?: string[] };
  standardInput(writer: Writer): string;
  map(entries: [key: Doc, value: Doc][], writer: Writer): Doc;
  /** How to pass a type's method `read`. Without it, a function of its own reads the type. */
  ownMethod?(type: string): string;
  /** Default: as a lambda. */
  passMethod?(helper: string, method: string): string;
  lambda(parameter: string, body: Doc): Doc;
  /** Its parser knows neither the entities nor the default values of a DTD. */
  ignoresDtd?: boolean;
  /** Whether a function goes after the parentheses. */
  hasTrailingClosures?: boolean;
  /** The name of the method `optional`, if that depends on the type. */
  optional?(type: string): string;
}

/** Imports the names that a fixed source uses, and renames those that clash. */
export function importing(source: string, qualified: string[], writer: Writer): string {
  const names = new Map(qualified.map((each) => [/\w+$/.exec(each)![0], writer.use(each)]));
  return source.replace(/(?<![\w.])\w+/g, (word) => names.get(word) ?? word);
}

/** Each key with its value. A key without one is left out. */
export function entriesOf(entries: (readonly [key: Doc, value: Doc | undefined])[], separator = ': '): Doc[] {
  return entries.flatMap(([key, value]) => (value ? [[key, separator, value]] : []));
}
