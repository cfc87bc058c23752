// What a target writes with: literals, calls, names and imports, in the target's language.
import type { DeclaredFunction, Parameter } from '../../languages/data/syntax';
import type { TargetLanguage, Routine, Table } from '../../languages/language';
import { isIdentifier, Names } from '../../languages/names';
import {
  type Doc,
  group,
  indent,
  join,
  SOFT,
  SPACE,
  TRAILING_COMMA,
  VALUE_MARK,
  withComma,
  type Lists,
} from '../../languages/writing/printer';
import { chunks, stringLiteral } from '../../languages/writing/strings';
import type { ConvertOptions } from '../../protocol';
import { getOrInsert } from '../../tree/get-or-insert';
import type { Destination } from './destination';
import {
  everyElement,
  type Field,
  type Loop,
  type Markup,
  type Node,
  type Optional,
  type Part,
  type Value,
} from './markup/model';
import { Tables } from './tables';

/** Within the JVM's 65,535 bytes for a constant, at three bytes a unit. */
const LONGEST_LITERAL = 20_000;
/** Text is written line by line between these lengths. Compilers recurse on a long sum. */
const LINE_BY_LINE = { characters: 60, lines: 100 };

/** What the code calls a library's name, and the import that this needs. */
interface Usage {
  name: string;
  imported?: string;
}

export class Coder implements Lists {
  /** The checked exceptions that the code may throw, by their qualified names. */
  readonly exceptions = new Set<string>();
  /** The code for each of the XML's values that is made at run time. */
  readonly computed = new Map<string, string>();
  /** Whether the code stands in functions of its own, which take data. */
  readonly isFunction: boolean = false;
  protected names: Names;
  private readonly tables: Tables;
  /** By qualified name. */
  private readonly used = new Map<string, Usage>();
  private readonly ownNames = new Map<string, string>();
  private readonly parts: { name: string; className: string }[];
  private declarations: Doc[] = [];
  private constants = new Map<string, string>();

  constructor(
    readonly language: TargetLanguage,
    targetNames: string[],
    protected readonly markup: Markup,
    readonly options: ConvertOptions,
    readonly destination: Destination,
  ) {
    const calls = language.variablesCaptureCalls
      ? everyElement(markup).flatMap(({ name, prefix }) => [name, prefix])
      : [];
    const inFile = options.destination ? [...destination.names, ...(language.imports.packageRoots ?? [])] : [];
    const reserved = [...language.keywords, ...language.reserved, ...targetNames, ...calls, ...inFile];
    this.names = new Names(language.naming, reserved);
    this.tables = new Tables(language, this.names, this);
    const perClass = language.routinesPerClass;
    let className = '';
    this.parts = markup.parts.map(({ index }) => {
      if (perClass && index % perClass === 0) className = this.names.takeLike(`Parts${index / perClass + 1}`);
      return { name: this.name(`part${index + 1}`), className };
    });
  }

  /** Only where `isFunction`: declares a small function once, and gives its name. */
  helper?(hint: string, declared: Omit<DeclaredFunction, 'name'>, why?: string): string;

  /** A literal that is not one of the XML's values, such as a name. */
  string(text: string): Doc {
    return this.literals(text, false);
  }

  value(value: Value): Doc {
    if (typeof value !== 'string') return this.tables.read(value);
    return this.computed.get(value) ?? this.literals(value, true);
  }

  call(head: Doc, ...args: Doc[]): Doc {
    // A lone literal is no shorter on a line of its own.
    if (args.length <= 1 && args.every((arg) => typeof arg === 'string')) return [head, '(', args, ')'];
    return [head, this.list('(', args, ')')];
  }

  list(open: string, items: Doc[], close: string, edge = SOFT): Doc {
    const { argumentsEnd } = this.language;
    const itemsEnd = argumentsEnd === TRAILING_COMMA ? withComma(edge) : edge;
    const end = close === ')' ? argumentsEnd : itemsEnd;
    return group(open, indent(edge, join([',', SPACE], items)), end, close);
  }

  /** An entry of a map. Its key is bare where the language allows it. */
  entry(key: string, value: Value): Doc {
    return [this.language.hasBareKeys && isIdentifier(key) ? key : this.string(key), ': ', this.value(value)];
  }

  statement(expression: Doc): Doc {
    return [expression, this.language.terminator];
  }

  name(hint: string): string {
    return this.names.take(hint);
  }

  typeName(hint: string): string {
    return this.names.takeCapitalised(hint);
  }

  /** One of the target's reserved names, with a number if the destination has it. */
  own(name: string): string {
    return getOrInsert(this.ownNames, name, () => (this.destination.names.has(name) ? this.name(name) : name));
  }

  /** Imports a name, and gives what to call it: its last segment, unless the destination means something else by that. */
  use(qualified: string): string {
    return getOrInsert(this.used, qualified, () => this.usageOf(qualified)).name;
  }

  imports(): string[] {
    return this.language.imports.write([...this.used.values()].flatMap(({ imported }) => imported ?? []).sort());
  }

  /** A variable that is declared once, ahead of the code that uses it. */
  constant(key: string, hint: string, type: string, value: Doc): string {
    return getOrInsert(this.constants, key, () => {
      const name = this.name(hint);
      this.declarations.push(this.language.declare(type, name, value));
      return name;
    });
  }

  /** Gives the statements of `write`, with the declarations that they need hoisted above them. */
  hoisting(write: () => Doc[]): Doc[] {
    const statements = write();
    const { declarations } = this;
    this.declarations = [];
    if (this.language.routinesHaveOwnScope) this.constants = new Map();
    return [...declarations, ...statements];
  }

  /** Declares a loop's data, and writes its body with the fields in scope. */
  withRows<Body>(loop: Loop, write: (table: Table) => Body): Body {
    const { table, declaration } = this.tables.open(loop);
    if (declaration) this.declarations.push(declaration);
    return write(table);
  }

  loop(loop: Loop, write: (body: Node[]) => Doc[]): Doc {
    return this.withRows(loop, (table) => this.language.loop(table, write(loop.body)));
  }

  /** The test of whether the current row has that field. */
  has(field: Field): string {
    return this.tables.has(field);
  }

  when({ field, node }: Optional, write: (body: Node[]) => Doc[]): Doc {
    return this.language.when(this.has(field), write([node]));
  }

  partName({ index }: Part): string {
    return this.parts[index].name;
  }

  /** Writes a routine for each part of large XML. */
  routines(parameters: () => Parameter[], body: (nodes: Node[]) => Doc[], returns?: string): Routine[] {
    if (this.parts.length > 0) this.exceptions.add('Exception');
    return this.markup.parts.map((part) => ({
      ...this.parts[part.index],
      parameters: parameters(),
      returns,
      body: this.hoisting(() => body(part.nodes)),
    }));
  }

  callPart(part: Part, ...args: Doc[]): Doc {
    const { name, className } = this.parts[part.index];
    const owner = this.language.routineOwner?.(className, this.parts.length, this.options.form!) ?? '';
    return this.call(owner + name, ...args);
  }

  private usageOf(qualified: string): Usage {
    const { language, destination } = this;
    const usual = /[^. ]*$/.exec(qualified)![0];
    const under = (name: string): Required<Usage> => ({
      name,
      imported: name === usual ? qualified : `${qualified.replace(/ as \w+$/, '')} as ${name}`,
    });
    const isAllowed = (name: string): boolean => {
      const [statement] = language.imports.write([under(name).imported]);
      return destination.allowsImport(name, qualified, statement);
    };
    if (!language.imports.onClash || isAllowed(usual)) return under(usual);
    if (language.imports.onClash === 'qualify') return { name: qualified };
    // An earlier snippet may have brought the alias.
    const earlier = `${usual}2`;
    return under(destination.names.has(earlier) && isAllowed(earlier) ? earlier : this.names.takeLike(usual));
  }

  private literals(text: string, isValue: boolean): Doc {
    const { language } = this;
    const write = (piece: string): string => stringLiteral(piece, language.quoting, isValue ? VALUE_MARK : '');
    if (text.length > LONGEST_LITERAL) {
      return language.joinStrings?.(chunks(text, LONGEST_LITERAL).map(write), this) ?? write(text);
    }
    const lines = text.length > LINE_BY_LINE.characters ? text.split(/(?<=\n)/) : [text];
    if (lines.length === 1 || lines.length > LINE_BY_LINE.lines) return write(text);
    return language.addStrings?.(lines.map(write)) ?? indent(join([' +', '\n'], lines.map(write)));
  }
}
