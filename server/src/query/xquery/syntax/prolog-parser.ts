// The prolog. A declared function is a variable of the prolog that holds a function, under a name such as `Q{uri}f#1`.
import { counted } from '../../../shared/text';
import { getOrInsert } from '../../../tree/collections';
import type { Span } from '../../../tree/node';
import { bindingProblem } from '../../../tree/parser/scope';
import { type Hint, replaceSpan } from '../../engine';
import { nearest } from '../../nearest';
import { normalizeSpace } from '../../xpath/strings';
import { OTHER_SYMBOLS, PICTURE_SYMBOLS, symbolsOf, zeroOf } from '../../xpath31/functions/format-number';
import { OUTPUT_NAMESPACE } from '../../xpath31/functions/serialize';
import { resolveUri } from '../../xpath31/functions/uris';
import { type QName, UNKNOWN_NAMESPACE } from '../../xpath31/model/atomics';
import type { DecimalFormat } from '../../xpath31/model/dynamic-context';
import { errorAt } from '../../xpath31/model/errors';
import { ANYTHING, type SequenceType } from '../../xpath31/model/sequence-types';
import type { Argument, Clause, Expr, Program, Variable } from '../../xpath31/syntax/ast';
import { LOCAL_NAME } from '../../xpath31/syntax/reader';
import { ExpressionParser, RESERVED_NAMESPACES, XQUERY_NAMESPACE } from './expression-parser';

export interface Prolog {
  /** Variables and functions, by name. */
  globals: Map<string, Variable>;
  /** Without a value, the context item is the caller's. */
  contextItem?: Span & { type: SequenceType; value?: Expr };
  baseUri?: string;
  decimalFormats: Map<string, DecimalFormat>;
  /** A copy of an element keeps the namespaces that it does not use. */
  preservesNamespaces: boolean;
  /** A copy of an element gets the namespaces of its new parent. */
  inheritsNamespaces: boolean;
}

export type Module = Program & Prolog & { collation: string };

const NO_SLOT = -1;

const OUTPUT_HINT: Hint = {
  code: 'pitfall',
  text: 'Output declarations have no effect. Pass such options to serialize().',
};

export class PrologParser extends ExpressionParser {
  private readonly declared: Prolog = {
    globals: new Map(),
    decimalFormats: new Map(),
    preservesNamespaces: true,
    inheritsNamespaces: true,
  };
  /** What may be declared only once. */
  private readonly settings = new Set<string>();
  /** For each name that the prolog uses before declaring it, what to do if it never is. */
  private readonly undeclared = new Map<Variable, () => Expr>();
  private isInProlog = true;
  /** The variable whose value is being read. */
  private initialized: string | undefined;

  override program(): Module {
    const program = super.program();
    for (const [variable, fallBack] of this.undeclared) variable.value ??= fallBack();
    return { ...program, ...this.declared, collation: this.defaultCollation };
  }

  protected override prolog(): Clause[] {
    if (this.sees('xquery', 'version') || this.sees('xquery', 'encoding')) this.versionDecl();
    while (this.setting()) this.expect(';');
    while (this.definition()) this.expect(';');
    const start = this.next;
    if (this.setting()) this.reject(start, 'XPST0003', 'Declare this before variables, functions and options.');
    this.isInProlog = false;
    this.variables.push(...[...this.declared.globals.values()].filter(({ value }) => value));
    return [];
  }

  protected override unboundVariable(name: string, span: Span): Expr {
    if (this.isSkimming) return this.literal('', span.start);
    if (!this.isInProlog) return super.unboundVariable(name, span);
    if (name === this.initialized) throw errorAt(span, 'XPST0008', `$${name} cannot be part of its own value.`);
    return this.global(name, span, () => super.unboundVariable(name, span));
  }

  protected override functionUse(name: QName, place: Span, arity: number, args?: Argument[]): Expr {
    if ([...RESERVED_NAMESPACES, UNKNOWN_NAMESPACE].includes(name.uri))
      return super.functionUse(name, place, arity, args);
    const span = { start: place.start, end: place.end };
    const operand = this.global(`${name.expanded}#${arity}`, span, () => this.unknownFunction(name, span, arity));
    return args ? { type: 'dynamicCall', operand, args, ...span } : operand;
  }

  protected override collationUri(): string {
    return resolveUri(this.uriLiteral(), this.declared.baseUri ?? '');
  }

  private global(name: string, span: Span, fallBack: () => Expr): Expr {
    const variable = getOrInsert(this.declared.globals, name, (): Variable => ({ name, slot: NO_SLOT, ...span }));
    if (!variable.value && !this.undeclared.has(variable)) this.undeclared.set(variable, fallBack);
    return { type: 'variable', variable, ...span };
  }

  private unknownFunction(name: QName, place: Span, arity: number): Expr {
    if (this.isUnfinished) return this.literal('', place.start);
    const values = Array.from(this.declared.globals.values(), ({ value }) => value);
    const functions = values.filter((value) => value?.type === 'function').filter((each) => each.name);
    const count = functions.find((each) => each.name!.expanded === name.expanded)?.parameters.length;
    if (count !== undefined)
      throw errorAt(place, 'XPST0017', `${name}() takes ${counted(count, 'argument')}, not ${arity}.`);
    const names = functions.map((each) => String(each.name));
    const near = nearest(String(name), names);
    if (!near) return super.functionUse(name, place, arity);
    const message = `There is no function ${name}(). Did you mean ${near}()?`;
    throw errorAt(place, 'XPST0017', message, replaceSpan(this.text, place, near));
  }

  private versionDecl(): void {
    const start = this.next;
    this.word('xquery');
    if (this.takes('version') && !['1.0', '3.0', '3.1'].includes(this.string())) {
      this.reject(start, 'XQST0031', 'Xen has XQuery 3.1, which includes 1.0 and 3.0.');
    }
    if (this.takes('encoding') && !/^[A-Za-z][\w.-]*$/.test(this.string())) {
      this.reject(start, 'XQST0087', 'This is not the name of an encoding.');
    }
    this.expect(';');
  }

  /** Reads a declaration of the prolog's first part. False if none comes next. */
  private setting(): boolean {
    const { declared, next: start } = this;
    const once = (setting: string, code: string): void => {
      if (this.settings.has(setting)) this.reject(start, code, 'The prolog declares this twice.');
      this.settings.add(setting);
    };
    const declares = (words: string, code?: string): boolean => {
      const isThere = this.takes('declare', ...words.split(' '));
      if (isThere && code) once(words, code);
      return isThere;
    };
    if (declares('boundary-space', 'XQST0068')) this.keepsBoundarySpace = this.either('preserve', 'strip');
    else if (declares('base-uri', 'XQST0032')) declared.baseUri = this.uriLiteral();
    else if (declares('default collation', 'XQST0038')) this.defaultCollation = this.knownCollation('XQST0038');
    else if (declares('construction', 'XQST0067')) this.either('preserve', 'strip');
    else if (declares('ordering', 'XQST0065')) this.either('ordered', 'unordered');
    else if (declares('default order empty', 'XQST0069')) this.isEmptyGreatest = this.either('greatest', 'least');
    else if (declares('default element namespace', 'XQST0066')) this.namespaces.set('', this.namespaceFor(''));
    else if (declares('default function namespace', 'XQST0066')) this.functionNamespace = this.namespaceFor('');
    else if (declares('default decimal-format', 'XQST0111')) declared.decimalFormats.set('', this.decimalFormat());
    else if (declares('decimal-format')) {
      const { expanded } = this.resolved(this.name('a name'));
      once(expanded, 'XQST0111');
      declared.decimalFormats.set(expanded, this.decimalFormat());
    } else if (declares('namespace')) {
      const prefix = this.expect(LOCAL_NAME, 'a prefix');
      once(`xmlns:${prefix}`, 'XQST0033');
      this.expect('=');
      this.namespaces.set(prefix, this.namespaceFor(prefix));
    } else if (declares('copy-namespaces', 'XQST0055')) {
      declared.preservesNamespaces = this.either('preserve', 'no-preserve');
      this.expect(',');
      declared.inheritsNamespaces = this.either('inherit', 'no-inherit');
      this.copiesAsItIs = declared.preservesNamespaces && declared.inheritsNamespaces;
    } else return false;
    return true;
  }

  /** True for the first word. */
  private either(one: string, other: string): boolean {
    return this.takes(one) || (!this.takes(other) && this.fail(`'${one}' or '${other}'`));
  }

  private uriLiteral(): string {
    return normalizeSpace(this.string());
  }

  private namespaceFor(prefix: string): string {
    const [start, uri] = [this.next, this.uriLiteral()];
    const problem = prefix === 'xml' ? 'The prefix xml cannot be declared.' : bindingProblem(prefix, uri, true);
    if (problem) this.reject(start, 'XQST0070', problem);
    return uri;
  }

  private decimalFormat(): DecimalFormat {
    const [format, opening]: [DecimalFormat, number] = [{}, this.next];
    for (let start = this.next; !this.peek(';'); start = this.next) {
      const property = this.peek(LOCAL_NAME) ?? '';
      if (!Object.hasOwn({ ...PICTURE_SYMBOLS, ...OTHER_SYMBOLS }, property))
        this.fail('a property such as decimal-separator');
      const value = (this.take(property), this.expect('='), this.string());
      if (property in format) this.reject(start, 'XQST0114', 'The format has this property twice.');
      const isZero = /^\p{Nd}$/u.test(value) && zeroOf(value) === value.codePointAt(0);
      if (property === 'zero-digit' && !isZero) this.reject(start, 'XQST0097', 'zero-digit must be a zero.');
      if (property !== 'infinity' && property !== 'NaN' && [...value].length !== 1)
        this.reject(start, 'XQST0097', `${property} must be one character.`);
      format[property] = value;
    }
    const symbols = symbolsOf(format);
    const repeated = symbols.find((symbol, at) => symbols.indexOf(symbol) < at);
    if (repeated) this.reject(opening, 'XQST0098', `${repeated} has two meanings in this format.`);
    return format;
  }

  /** Reads a declaration of the prolog's second part. False if none comes next. */
  private definition(): boolean {
    const start = this.next;
    // Each declaration has slots of its own, so that a call need not make room for those of the others.
    this.slotCount = 0;
    if (this.takes('declare', 'context', 'item')) this.contextItemDecl(start);
    else if (this.takes('declare', 'option')) this.optionDecl();
    else if (['variable', 'function', '%'].some((token) => this.sees('declare', token))) {
      this.word('declare');
      const isAmbiguous = this.annotations().length > 1;
      const isVariable = this.either('variable', 'function');
      if (isAmbiguous) this.reject(start, isVariable ? 'XQST0116' : 'XQST0106', 'Write %public or %private only once.');
      if (isVariable) this.variableDecl();
      else this.functionDecl();
    } else return false;
    return true;
  }

  private optionDecl(): void {
    const name = this.name('an option');
    this.string();
    // Other processors bind this prefix by themselves.
    const isOutput = name.prefix === 'output' && !this.namespaces.has(name.prefix);
    if (!isOutput && this.resolved(name, XQUERY_NAMESPACE).uri !== OUTPUT_NAMESPACE) return;
    if (name.local === 'use-character-maps') throw errorAt(name, 'XQST0109', 'A prolog cannot set character maps.');
    if (!this.hints.includes(OUTPUT_HINT)) this.hints.push(OUTPUT_HINT);
  }

  private contextItemDecl(start: number): void {
    if (this.declared.contextItem) this.reject(start, 'XQST0099', 'The prolog declares this twice.');
    const [hasType, typeStart] = [this.takes('as'), this.next];
    const item = hasType ? this.itemType() : ANYTHING.item;
    const type = { item, least: 1, most: 1, written: hasType ? this.written(this.spanFrom(typeStart)) : 'item()' };
    const isExternal = this.takes('external');
    const value = !isExternal || this.peek(':=') ? (this.expect(':='), this.exprSingle()) : undefined;
    // There is always a document, so the default of an external item never counts.
    this.declared.contextItem = { type, value: isExternal ? undefined : value, ...this.spanFrom(start) };
  }

  private variableDecl(): void {
    const variable = this.declaration();
    this.initialized = variable.name;
    const value = this.declaredValue(variable);
    this.initialized = undefined;
    this.define(variable, value, 'XQST0049');
  }

  private functionDecl(): void {
    const written = this.functionName();
    const { start, end } = written;
    this.expect('(');
    const name = this.resolved(written, this.functionNamespace);
    if (!name.uri || RESERVED_NAMESPACES.includes(name.uri)) {
      const message = `A declared function needs a namespace of its own, as in local:${name.local}.`;
      throw errorAt(written, name.uri ? 'XQST0045' : 'XQST0060', message);
    }
    const value = { ...this.inlineFunction(start), name };
    this.define({ name: `${name.expanded}#${value.parameters.length}`, slot: NO_SLOT, start, end }, value, 'XQST0034');
  }

  private define(declaration: Variable, value: Expr, codeIfRepeated: string): void {
    const variable = getOrInsert(this.declared.globals, declaration.name, () => declaration);
    if (variable.value) throw errorAt(declaration, codeIfRepeated, 'The prolog declares this twice.');
    Object.assign(variable, declaration, { slot: NO_SLOT, value });
  }
}
