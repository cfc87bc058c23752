// What a target writes with: literals, calls, names and imports, in the target's language.
import { type Doc, group, indent, join, SOFT, SPACE, TRAILING_COMMA, VALUE_MARK, withComma } from '../languages/lines';
import { isIdentifier, Names, plural } from '../languages/names';
import { chunks, stringLiteral } from '../languages/strings';
import type { ConvertOptions } from '../protocol';
import { remembered } from '../tree/remembered';
import { elementsOf, type Loop, type Markup, type Node, type Part, type Value, type Warn } from './markup/model';
import { rowsBetween } from './syntax/common';
import type { Language, Lists, Parameter, Routine, Table } from './syntax/language';

/** Within the JVM's 65,535 bytes for a constant, at three bytes a unit. */
const LONGEST_LITERAL = 20_000;
/** Text is written line by line between these lengths. Compilers recurse on a long sum. */
const LINE_BY_LINE = { characters: 60, lines: 100 };

export class Coder implements Lists {
  readonly language: Language;
  private readonly names: Names;
  private readonly used = new Set<string>();
  private readonly partNames: string[];
  private declarations: Doc[] = [];
  private constants = new Map<string, string>();
  private table?: Table;

  constructor(
    target: { language: Language; reserved?: string[] },
    private readonly markup: Markup,
    readonly options: ConvertOptions,
    readonly warn: Warn,
  ) {
    const language = (this.language = target.language);
    const calls = language.variablesCaptureCalls ? elementNames(markup) : [];
    this.names = new Names(language.naming, [...language.reserved, ...(target.reserved ?? []), ...calls]);
    this.partNames = markup.parts.map(({ index }) => this.name(`part${index + 1}`));
  }

  /** A literal that is not one of the XML's values, such as a name. */
  string(text: string): Doc {
    return this.literals(text, false);
  }

  value(value: Value): Doc {
    return typeof value === 'string' ? this.literals(value, true) : this.language.field(this.table!, value.index);
  }

  call(head: Doc, ...args: Doc[]): Doc {
    // A lone literal is no shorter on a line of its own.
    if (args.length <= 1 && args.every((arg) => typeof arg === 'string')) return [head, '(', args, ')'];
    return [head, this.list('(', args, ')')];
  }

  list(open: string, items: Doc[], close: string, edge = SOFT): Doc {
    const { argumentsEnd } = this.language;
    const end = close === ')' ? argumentsEnd : argumentsEnd === TRAILING_COMMA ? withComma(edge) : edge;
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

  /** Imports a name, and gives its last segment. */
  use(qualified: string): string {
    this.used.add(qualified);
    return qualified.slice(qualified.search(/[^. ]*$/));
  }

  imports(): string[] {
    return this.language.imports([...this.used].sort());
  }

  /** A variable that is declared once, ahead of the code that uses it. */
  constant(key: string, hint: string, type: string, value: Doc): string {
    return remembered(this.constants, key, () => {
      const name = this.name(hint);
      this.declarations.push(this.language.declare(type, name, value));
      return name;
    });
  }

  /** The statements of `write`, after the declarations that they need. */
  unit(write: () => Doc[]): Doc[] {
    const statements = write();
    const { declarations } = this;
    this.declarations = [];
    if (this.language.routinesAreApart) this.constants = new Map();
    return [...declarations, ...statements];
  }

  /** Declares a loop's data, and writes its body with the fields in scope. */
  withRows<Body>(loop: Loop, write: (table: Table) => Body): Body {
    const { body, fields, rows } = loop;
    const fieldNames = new Names(this.language.naming, this.language.keywords);
    const table: Table = {
      list: fields.length > 0 ? this.name(plural(body.local)) : '',
      row: this.name(fields.length === 0 ? 'i' : this.language.variablesCaptureCalls ? `${body.local} data` : 'row'),
      fields: fields.map(({ name }) => fieldNames.take(name)),
      count: rows.length,
    };
    if (fields.length > 0) this.declarations.push(this.declareTable(table, rows));
    this.table = table;
    return write(table);
  }

  loop(loop: Loop, body: () => Doc[]): Doc {
    return this.withRows(loop, (table) => this.language.loop(table, body()));
  }

  partName({ index }: Part): string {
    return this.partNames[index];
  }

  /** A routine for each part. */
  routines(parameters: () => Parameter[], body: (nodes: Node[]) => Doc[], returns?: string): Routine[] {
    return this.markup.parts.map((part) => ({
      name: this.partName(part),
      parameters: parameters(),
      returns,
      body: this.unit(() => body(part.nodes)),
    }));
  }

  callPart(part: Part, ...args: Doc[]): Doc {
    const owner = this.language.routineOwner?.(part.index, this.markup.parts.length, this.options.form!) ?? '';
    return this.call(owner + this.partName(part), ...args);
  }

  private declareTable(table: Table, rows: string[][]): Doc {
    const { open, close, row, label } = this.language.table;
    const [before, after, edge] = row;
    const cell = (value: string, at: number): Doc => [label?.(table.fields[at]) ?? '', this.value(value)];
    const written = rows.map((cells) => this.list(before, cells.map(cell), after, edge));
    return rowsBetween(open(table), written, close);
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

function elementNames({ nodes, parts }: Markup): string[] {
  const elements = elementsOf([...nodes, ...parts.flatMap((part) => part.nodes)]);
  const siblings = [nodes, ...parts.map((part) => part.nodes), ...elements.map(({ children }) => children)];
  const bodies = siblings.flat().flatMap((node) => (node.kind === 'loop' ? [node.body] : []));
  return [...elements, ...elementsOf(bodies)].map(({ name }) => name);
}
