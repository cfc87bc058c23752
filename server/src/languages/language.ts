// The descriptor of a language: all that Xen knows about reading and writing its code.
import type { DataSyntax, DeclaredFunction, Writer } from './data/syntax';
import type { Grammar } from './grammars/grammar';
import type { StringSyntax } from './reading/string-syntax';
import type { Break, Doc } from './writing/printer';
import type { Quoting } from './writing/strings';

/** A language whose files may hold XML. */
export interface Language {
  /** The language ids that editors give its files. */
  ids: string[] | RegExp;
  /** How to read its string literals and comments. */
  strings?: StringSyntax;
  /** What a line break ends too early: a string in plain quotes or a line comment in `code`, or one of the `values`. */
  lineBased?: 'code' | 'values';
  /** Finds the start of a line comment, in a language that `lineBased` does not cover. */
  lineComment?: RegExp;
}

/** A language that Xen also writes builder code in. */
export interface TargetLanguage extends Language {
  ids: string[];
  label: string;
  /** The first is the one that a new file gets. */
  extensions: string[];
  strings: StringSyntax;
  grammar: Grammar;
  data: DataSyntax;
  imports: ImportSyntax;
  indent: string;
  /** How many stand round a function. Default: 1. */
  blankLines?: number;
  limits: Limits;
  quoting: Quoting;
  naming: 'camel' | 'snake';
  /** Whether the name of a function starts with a capital. */
  capitalisesFunctions?: boolean;
  keywords: string[];
  /** Names that a field of a loop's row cannot have. */
  notFields: string[];
  /** The other names that a variable should not take. */
  reserved: string[];
  /** What to call a variable that nothing reads. */
  unusedName?: string;
  terminator: string;
  /** For a language that names types. */
  stringType?: string;
  /** What comes before the closing parenthesis of arguments that take several lines. */
  argumentsEnd: Doc;
  /** Whether a map's key needs no quotes if it is an identifier. */
  hasBareKeys?: boolean;
  /** Whether a variable would capture the call that builds an element of its name. */
  variablesCaptureCalls?: boolean;
  /** Whether a routine cannot see the variables of the code that calls it. */
  routinesHaveOwnScope?: boolean;
  /** Joins the pieces of a string that is too long for one literal. */
  joinStrings?(pieces: Doc[], writer: Writer): Doc;
  /** Joins a few literals, one a line. Default: with `+`. */
  addStrings?(pieces: Doc[]): Doc;
  /** A string of these texts with the value of a variable between each two. */
  interpolate(texts: string[], variables: string[]): string;
  /** A function beside the user's own. Its parameters take values of any type. */
  define(name: string, parameters: string[], body: Doc[], returns: string, writer: Writer): Doc;
  /** Finds what makes a file's methods refuse the calls of a dynamic builder. */
  typeChecked?: RegExp;
  /** Runs the body and throws these checked exceptions again as unchecked ones. */
  catching?(exceptions: string[], variable: string, body: Doc[]): Doc;
  /** The statements with which a program prints a string in UTF-8, unless its target has its own. */
  print?(text: Doc, writer: Writer): Doc[];
  declare(type: string, name: string, value: Doc): Doc;
  table: TableSyntax;
  loop(table: Table, body: Doc[]): Doc;
  when(condition: string, body: Doc[]): Doc;
  /** How many routines one class may hold, if they stand in classes. */
  routinesPerClass?: number;
  /** Declares the routines of a snippet or a program. Without it, the parts of large XML are variables. */
  routines?(routines: Routine[], isProgram: boolean): Doc[];
  /** The class of a program, for a language that needs one. */
  programClass?(declarations: Doc[], main: Doc, helpers: Doc[]): Doc;
}

export type SourceFile = { text: string; fileName?: string };

export interface ImportSyntax {
  /** The statements that import these names. A name may end in ` as ` and an alias. */
  write(qualifiedNames: string[]): string[];
  /** What to do where the file has another thing of an imported name. Default: imports bind no name. */
  onClash?: 'qualify' | 'alias';
  /** A variable of such a name would hide the package in a qualified name. */
  packageRoots?: string[];
  /** A whole import statement at the top of a file. */
  statement: RegExp;
  /** The statement without the names that the file imports already. Undefined if none is left. */
  missing(statement: string, existing: string[], file: SourceFile): string | undefined;
  /** Whether an import holds only for the code below it. By default it holds for the whole file. */
  runsInOrder?: boolean;
}

/** The names that a loop uses. If its rows have no fields, there is no list and `row` is a counter. */
export interface Table {
  list: string;
  row: string;
  fields: { name: string; holdsRows: boolean }[];
  count: number;
  /** Whether its list is a field of an outer loop's row. */
  isInner: boolean;
  /** A name for the type of its rows, if some field holds rows or the list is a function's data. */
  rowType?: string;
}

type Brackets = [open: string, close: string, edge?: Break];

/** How a loop's data is declared and read. */
interface TableSyntax {
  /** Default: a variable with the rows in square brackets. */
  declare?(table: Table, rows: Doc[]): Doc;
  /** What stands round a row's cells, as for `Writer.list`. */
  row(table: Table): Brackets;
  /** A row without cells. Default: its brackets. */
  emptyRow?: string;
  /** What stands round the rows in a cell. Default: square brackets. */
  innerRows?: Brackets;
  /** What precedes a cell. Default: nothing. */
  label?(field: string, table: Table): string;
  /** The cell of a row that lacks the value. Default: none. */
  absent?(table: Table, index: number): string | undefined;
  /** Reads a cell of the current row. Default: as a property. */
  cell?(table: Table, index: number): string | undefined;
  /** The test of whether the row has that cell. Default: `DataSyntax.isPresent`. */
  has?(table: Table, index: number): string;
}

/** A function or method that builds a part of large XML. */
export interface Routine extends DeclaredFunction {
  /** Set if it is a method of a class that holds only routines. */
  className?: string;
}

export interface Limits {
  /** About how many calls one method, closure or chain may hold. */
  size: number;
  /** How many levels of elements it may nest. */
  nesting: number;
  /** A lower limit that takes the place of `nesting` once the XML is deeper than that. */
  nestingWhenDeep?: number;
  /** How many levels the library builds and prints on a default stack. */
  depth: number;
}
