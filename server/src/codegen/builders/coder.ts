// What a target writes with: literals, calls, names and imports, in the target's language.
import type { DeclaredFunction, Parameter, Writer } from '../../languages/data/syntax';
import type { Routine, Table, TargetLanguage } from '../../languages/language';
import { isIdentifier, Names, plural } from '../../languages/names';
import type { Doc } from '../../languages/writing/printer';
import { group, indent, join, SOFT, SPACE, TRAILING_COMMA, VALUE_MARK } from '../../languages/writing/printer';
import { LONGEST_LITERAL, stringLiteral } from '../../languages/writing/strings';
import { rowsBetween } from '../../languages/writing/syntax';
import type { ConvertOptions, TargetInfo } from '../../protocol';
import { getOrInsert } from '../../tree/collections';
import type { Destination } from './destination';
import type { Attribute, Control, Doctype, Field, Leaf, Loop, Markup, Node, Part, Row, Value } from './markup/model';
import { everyElement, type Warn } from './markup/model';

/** It does not end inside a surrogate pair. */
const LITERAL_PIECE = new RegExp(`[^]{1,${LONGEST_LITERAL}}(?![\\uDC00-\\uDFFF])`, 'g');
/** Text is written line by line between these lengths. Compilers recurse on a long sum. */
const LINE_BY_LINE = { characters: 60, lines: 100 };

/** A library's call for each kind of leaf that reaches it. That for a doctype takes it as it is written. */
export type LeafCalls = Partial<Record<Leaf['kind'] | 'doctype', string>>;

/** What the options ask for, and where the warnings go. */
export interface Settings {
  options: ConvertOptions;
  isProgram: boolean;
  info: TargetInfo;
  language: TargetLanguage;
  indent: string;
  warnings: Set<string>;
  warn: Warn;
}

export class Coder implements Writer {
  readonly language: TargetLanguage;
  /** The checked exceptions that the code may throw, by their qualified names. */
  readonly exceptions = new Set<string>();
  /** The code for each of the XML's values that is made at run time. */
  readonly computed = new Map<string, string>();
  /** Whether the code stands in functions of its own, which take data. */
  readonly isFunction: boolean = false;
  /** The names of types and functions, and of the variables that stand outside functions. */
  readonly outer: Names;
  protected names: Names;
  /** The names of each function that has variables of its own. */
  protected readonly scopes: Names[] = [];
  /** What the code calls each qualified name, and the imports that this needs. */
  private readonly used = new Map<string, string>();
  private readonly imported: string[] = [];
  private readonly ownNames = new Map<string, string>();
  private readonly parts: Pick<Routine, 'name' | 'className'>[];
  private declarations: Doc[] = [];
  private constants = new Map<string, string>();

  constructor(
    readonly setup: Settings,
    readonly markup: Markup,
    readonly destination: Destination,
    targetNames: string[] = [],
  ) {
    const { language, options, isProgram } = setup;
    this.language = language;
    const capturing = language.variablesCaptureCalls ? everyElement(markup) : [];
    const calls = capturing.flatMap(({ name, prefix }) => [name, prefix]);
    const inFile = options.destination ? [...destination.names, ...(language.imports.packageRoots ?? [])] : [];
    const reserved = [...language.keywords, ...language.reserved, ...targetNames, ...calls, ...inFile];
    this.names = this.outer = new Names(language.naming, reserved);
    // Where statements stand, only a local class can hold methods.
    const perClass = language.routinesPerClass;
    const needsClasses = perClass && (!isProgram || markup.parts.length > perClass);
    let className: string | undefined;
    this.parts = markup.parts.map(({ index }) => {
      if (needsClasses && index % perClass === 0) className = this.names.takeLike(`Parts${index / perClass + 1}`);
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
    if (typeof value !== 'string') return value.code!;
    return this.computed.get(value) ?? this.literals(value, true);
  }

  call(head: Doc, ...args: Doc[]): Doc {
    // A lone literal is no shorter on a line of its own.
    if (args.length <= 1 && args.every((arg) => typeof arg === 'string')) return [head, '(', args, ')'];
    return [head, this.list('(', args, ')')];
  }

  leaf(calls: LeafCalls, node: Leaf | Doctype): Doc {
    if (node.kind === 'doctype') return this.call(calls.doctype!, this.string(node.source));
    const target = node.target === undefined ? [] : [this.string(node.target)];
    return this.call(calls[node.kind]!, ...target, this.value(node.value));
  }

  attribute(call: string, { name, value }: Attribute): Doc {
    return [call, '(', this.string(name), ', ', this.value(value), ')'];
  }

  list(open: string, items: Doc[], close: string, edge = SOFT): Doc {
    const { argumentsEnd } = this.language;
    const itemsEnd = argumentsEnd === TRAILING_COMMA ? { ...edge, broken: ',' } : edge;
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

  functionName(hint: string): string {
    return this.outer.take(hint, hint, this.language.capitalisesFunctions);
  }

  /** One of the target's reserved names, with a number if the destination has it. */
  own(name: string): string {
    return getOrInsert(this.ownNames, name, () => (this.destination.names.has(name) ? this.name(name) : name));
  }

  /** Imports a name, and gives what to call it: its last segment, unless the destination means something else by that. */
  use(qualified: string): string {
    return getOrInsert(this.used, qualified, () => this.import(qualified));
  }

  imports(): string[] {
    return this.language.imports.write(this.imported.toSorted());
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

  /** Declares a loop's data, unless it is a function's. Call it before the body is written. */
  table(loop: Loop): Table {
    if (loop.table) return loop.table;
    const table = tableFor(loop, this.language, this.names);
    if (table.list && !loop.source) this.declarations.push(declareRows(table, loop, this));
    return table;
  }

  /** A statement that writes its body with `write`, or that passes `args` to a part. */
  control(node: Control, write: (body: Node[]) => Doc[], ...args: Doc[]): Doc {
    if (node.kind === 'loop') return this.language.loop(this.table(node), write(node.body));
    if (node.kind === 'optional') return this.language.when(node.field.test!, write([node.node]));
    return this.statement(this.callPart(node, ...args));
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
    return this.call(className ? `new ${className}().${name}` : name, ...args);
  }

  private import(qualified: string): string {
    const { language, destination } = this;
    const usual = /[^. ]*$/.exec(qualified)![0];
    const under = (name: string): string => (name === usual ? qualified : `${qualified.split(' ')[0]} as ${name}`);
    const isAllowed = (name: string): boolean => destination.allowsImport(name, qualified, under(name));
    let name = usual;
    if (language.imports.onClash && !isAllowed(usual)) {
      if (language.imports.onClash === 'qualify') return qualified;
      // An earlier snippet may have brought the alias.
      const earlier = `${usual}2`;
      const isHidden = this.scopes.some((names) => !names.isFree(earlier));
      name = destination.names.has(earlier) && isAllowed(earlier) && !isHidden ? earlier : this.takeAlias(usual);
    }
    this.imported.push(under(name));
    return name;
  }

  /** Every function sees an import, so its alias must be free in all of them. */
  private takeAlias(usual: string): string {
    const scopes = [this.outer, ...this.scopes];
    let number = 2;
    while (!scopes.every((names) => names.isFree(usual + number))) number++;
    for (const names of scopes) names.takeLike(usual + number);
    return usual + number;
  }

  private literals(text: string, isValue: boolean): Doc {
    const { language } = this;
    const write = (piece: string): string => stringLiteral(piece, language.quoting, isValue ? VALUE_MARK : '');
    if (text.length > LONGEST_LITERAL) {
      return language.joinStrings?.(text.match(LITERAL_PIECE)!.map(write), this) ?? write(text);
    }
    const lines = text.length > LINE_BY_LINE.characters ? text.split(/(?<=\n)/) : [text];
    if (lines.length === 1 || lines.length > LINE_BY_LINE.lines) return write(text);
    return language.addStrings?.(lines.map(write)) ?? indent(join([' +', '\n'], lines.map(write)));
  }
}

/** Names a loop's variables, and gives each of its fields the code that reads it. */
function tableFor({ name, fields, rows, source }: Loop, language: TargetLanguage, names: Names): Table {
  const table = { ...unnamedTable(fields, source !== undefined, language), count: rows.length };
  if (fields.length === 0) {
    // The file may have its own use for `_`, as with gettext.
    const { unusedName } = language;
    return { ...table, row: unusedName && names.isFree(unusedName) ? unusedName : names.take('i') };
  }
  const usualRow = source ? `${name} row` : 'row';
  table.list = source ? source.code! : names.take(plural(name), `${name} rows`);
  table.row = names.take(language.variablesCaptureCalls ? `${name} data` : usualRow);
  if (fields.some(({ inner }) => inner)) table.rowType = names.takeCapitalised(`${name} row`);
  for (const [index, field] of fields.entries()) {
    field.code = language.table.cell?.(table, index) ?? `${table.row}.${table.fields[index].name}`;
    field.test = language.table.has?.(table, index) ?? language.data.isPresent(field.code);
  }
  return table;
}

/** The data of inner loops is declared with it. */
function declareRows(outer: Table, loop: Loop, coder: Coder): Doc {
  const syntax = coder.language.table;
  const writeRow = (table: Table, fields: Field[], cells: Row): Doc => {
    const written = cells.flatMap((cell, index): Doc[] => {
      const value = cell === undefined ? syntax.absent?.(table, index) : writeCell(cell, fields[index]);
      return value === undefined ? [] : [[syntax.label?.(table.fields[index].name, table) ?? '', value]];
    });
    const [open, close, edge] = syntax.row(table);
    return written.length > 0 ? coder.list(open, written, close, edge) : (syntax.emptyRow ?? open + close);
  };
  const writeCell = (cell: string | Row[], { inner = [] }: Field): Doc => {
    if (typeof cell === 'string') return coder.value(cell);
    const table = unnamedTable(inner, true, coder.language);
    const [open, close, edge] = syntax.innerRows ?? ['[', ']'];
    const rows = cell.map((row) => writeRow(table, inner, row));
    return coder.list(open, rows, close, edge);
  };
  const rows = loop.rows.map((row) => writeRow(outer, loop.fields, row));
  return syntax.declare?.(outer, rows) ?? coder.language.declare('', outer.list, rowsBetween('[', rows, ']'));
}

/** A table with the names of its fields only, which is enough to write its rows. */
function unnamedTable(fields: Field[], isInner: boolean, { naming, notFields }: TargetLanguage): Table {
  const names = new Names(naming, notFields);
  const named = fields.map(({ name, inner }) => ({ name: names.take(name), holdsRows: inner !== undefined }));
  return { list: '', row: '', count: 0, fields: named, isInner };
}
