// Hints for the places where Groovy's answer is seldom the one that was meant. They never change an answer.
import type { Span } from '../../tree/node';
import { appending, type Notes, type Replacement, replacing } from './notes';
import { type Block, type Expression, type Link, type Part, withAllParts } from './syntax/ast';
import { BareNodes, Nodes } from './values/nodes';
import { isDecimal, isNumeric } from './values/numbers';
import { Dictionary, Entry, type Evaluator, isList, isPathResult, isSet, sequenceOf, type Value } from './values/value';

type Side = { value: Value; syntax: Expression };

export function warnIfAlwaysTrue(notes: Notes, syntax: Expression, evaluate: Evaluator): Evaluator {
  if (syntax.type !== 'chain') return evaluate;
  let hasWarned = false;
  return () => {
    const value = evaluate();
    if (!hasWarned && value instanceof Nodes && value.shape === 'many' && value.length === 0) {
      hasWarned = true;
      const hint = `In Groovy, ${notes.source(syntax)} is true even where it finds nothing. Test its size().`;
      notes.hint('groovy', hint, appending(syntax, '.size()'));
    }
    return value;
  };
}

/** For the last statement of a script that prints nothing. */
export function warnOfEach(notes: Notes, result: Expression, hasEffects: boolean): void {
  const last = result.type === 'chain' ? result.links.at(-1) : undefined;
  if (last?.type !== 'call' || last.name !== 'each') return;
  const name = { start: last.start, end: last.start + last.name.length };
  // A closure that changes something is meant to run for that.
  const replacements = hasEffects ? [] : [replacing(name, 'collect')];
  notes.hint('pitfall', "each gives back what it is called on. collect gives the closure's values.", ...replacements);
}

/** For a step or a method that the members of `childNodes()` lack. */
export function warnOfBareNode(notes: Notes, link: Span): void {
  const start = notes.expression.lastIndexOf('childNodes', link.start);
  const replacements = start < 0 ? [] : [{ start, end: start + 'childNodes'.length, text: 'children().list' }];
  const hint = `In Groovy, the members of childNodes() have no ${notes.source(link)}. Those of children() do.`;
  notes.hint('bare-node', hint, ...replacements);
}

/** Looks at the first values that an operator is given. */
export function warnOfComparison(notes: Notes, operator: string, left: Side, right: Side): void {
  const isEquality = ['==', '!='].includes(operator);
  if (!isEquality && !['<', '<=', '>', '>=', '<=>'].includes(operator)) return;
  if (isEquality && isPathResult(right.value) && left.value !== null && !isPathResult(left.value)) {
    const hint = 'In Groovy, a node equals a string or a number only when the node is on the left.';
    notes.hint('groovy', hint, appending(right.syntax, isNumeric(left.value) ? '.toBigDecimal()' : '.text()'));
  }
  if (isEquality && left.value instanceof BareNodes && typeof right.value === 'string') {
    const hint = 'A member of childNodes() equals no string. Compare its text().';
    notes.hint('pitfall', hint, appending(left.syntax, '.text()'));
  }
  if (isEquality && isPathResult(left.value) && right.syntax.type === 'literal' && right.value === null) {
    notes.hint('groovy', 'In Groovy, a path that finds nothing is empty, not null. Test isEmpty().');
  }
  warnOfString(notes, left, right, isEquality);
  warnOfString(notes, right, left, isEquality);
}

function warnOfString(notes: Notes, { value, syntax }: Side, other: Side, isEquality: boolean): void {
  if (typeof value !== 'string' || syntax.type !== 'chain') return;
  const asNumber = appending(syntax, '.toBigDecimal()');
  const written = other.syntax.type === 'literal' ? other.value : undefined;
  if (isNumeric(other.value)) {
    notes.hint('pitfall', `${notes.source(syntax)} is a string, and is compared with a number.`, asNumber);
  } else if (!isEquality && typeof written === 'string' && isDecimal(written)) {
    const hint = "Strings are compared letter by letter, so '9' > '10'.";
    notes.hint('pitfall', hint, asNumber, replacing(other.syntax, written));
  }
}

/** For an operator that failed: converts the sides that are nodes, or text beside a number. */
export function conversionsFor(left: Side, right: Side): Replacement[] {
  const sides = [left, right];
  const isTextual =
    sides.some(({ value }) => typeof value === 'string') && !sides.some(({ value }) => isNumeric(value));
  const needsConversion = ({ value, syntax }: Side): boolean =>
    syntax.type !== 'literal' && (isPathResult(value) || (!isTextual && typeof value === 'string'));
  const convert = (span: Span): Replacement => appending(span, isTextual ? '.text()' : '.toBigDecimal()');
  return sides.filter(needsConversion).map(({ syntax }) => convert(syntax));
}

/** A bound on the memory for the texts of GStrings. */
const MAX_TEXTS = 1_000_000;

/** In a lookup, Groovy tells a string from a node or a GString and Xen does not. A hint gives what works in both. */
export class LookupHints {
  private readonly keys: Set<Expression>;
  private readonly literalKeys: Set<Expression>;
  private readonly plainTemplates: Set<Expression>;
  /** The key expressions that have evaluated to a node. */
  private readonly nodeKeys = new Set<Expression>();
  /** A GString is kept as a plain string, so it is known only by its text. */
  private readonly templatesByText = new Map<string, Expression>();
  private readonly warned = new Set<Span>();

  constructor(
    script: Block,
    private readonly notes: Notes,
  ) {
    const parts = withAllParts(script);
    this.literalKeys = new Set(parts.flatMap((part) => (part.type === 'map' ? part.entries.map(([it]) => it) : [])));
    this.keys = new Set([...this.literalKeys, ...parts.flatMap(keysIn)]);
    this.plainTemplates = new Set(parts.flatMap(partsReadAsText));
  }

  /** Notes where nodes become keys, and where GStrings come from. */
  watching(syntax: Expression, evaluate: Evaluator): Evaluator {
    const isGString = syntax.type === 'template' && !this.plainTemplates.has(syntax);
    if (!isGString && !this.keys.has(syntax)) return evaluate;
    return () => {
      const value = evaluate();
      if (isPathResult(value)) this.nodeKeys.add(syntax);
      else if (isGString && this.templatesByText.size < MAX_TEXTS) this.templatesByText.set(value as string, syntax);
      return value;
    };
  }

  /** Undefined unless the method or operator looks something up. `left` and `right` end where its two sides do. */
  checker(name: string, left: Span, right: Span = left): ((left: Value, right: Value) => void) | undefined {
    const rule = RULES.get(name);
    if (!rule) return undefined;
    return (a, b) => {
      const lookup = rule(a, b);
      if (!lookup || typeof lookup.wanted !== 'string' || this.warned.has(left)) return;
      const { wanted, among, isLoose } = lookup;
      const held = among instanceof Dictionary ? (among.find(wanted)?.key ?? null) : first(among);
      const template = isLoose ? undefined : this.templatesByText.get(wanted);
      if (isPathResult(held)) {
        const list = isPathResult(last(among)) && (among === a ? left : among === b && right);
        const replacements = list ? [appending(list, isSet(among) ? '*.text().toSet()' : '*.text()')] : [];
        if (among instanceof Dictionary)
          for (const each of this.nodeKeys) replacements.push(this.calling(each, '.text()'));
        const hint = 'Groovy finds no string among nodes, or among keys that are nodes. Take their text().';
        this.notes.hint('groovy', hint, ...replacements);
      } else if (template) {
        const hint = `${this.notes.source(template)} is a GString, which Groovy tells from a string in a lookup or a set.`;
        this.notes.hint('groovy', hint, this.calling(template, '.toString()'));
      } else return;
      this.warned.add(left);
    };
  }

  /** Like `checker`, for a link of a chain. */
  linkChecker(name: string, link: Link): ((receiver: Value, argument: Value) => void) | undefined {
    const end = link.type === 'subscript' ? link.start : this.notes.expression.lastIndexOf(link.dot, link.start);
    return this.checker(name, { start: end, end }, link.type === 'call' ? link.args[0] : undefined);
  }

  private calling(syntax: Expression, call: string): Replacement {
    const source = this.notes.source(syntax);
    // The key of a map's literal must stay inside brackets.
    if (this.literalKeys.has(syntax))
      return replacing(syntax, `(${syntax.type === 'choice' ? source : source.replace(/^\((.*)\)$/s, '$1')}${call})`);
    return syntax.type === 'choice' ? replacing(syntax, `(${source})${call}`) : appending(syntax, call);
  }
}

/** What is looked up in what. `isLoose` where Groovy takes a GString for a string after all. */
type Lookup = { wanted: Value; among: Value; isLoose?: boolean };

type Rule = (left: Value, right: Value) => Lookup | false;

function first(collection: Value): Value {
  const member = sequenceOf(collection).at(0) ?? null;
  return member instanceof Entry ? member.key : member;
}

const last = (list: Value): Value => sequenceOf(list).at(Math.max(sequenceOf(list).length - 1, 0)) ?? null;
const hasMembers = (value: Value): boolean => isList(value) || value instanceof Dictionary;

const search: Rule = (among, wanted) => hasMembers(among) && { wanted, among };
const key: Rule = (among, wanted) => among instanceof Dictionary && { wanted, among };
const membership: Rule = (wanted, among) =>
  (hasMembers(among) || (among instanceof Nodes && among.length > 1)) && { wanted, among };
const addition: Rule = (among, wanted) => isSet(among) && { wanted, among: [first(among)] };
const overlap: Rule = (left, right) =>
  hasMembers(left) && { wanted: first(left), among: hasMembers(right) ? right : [right], isLoose: isList(left) };
const repeats = (list: Value, isLoose: boolean): Lookup | false =>
  isList(list) && { wanted: last(list), among: [first(list)], isLoose };

/** By the name of the method or operator. */
const RULES = new Map<string, Rule>([
  ...['contains', 'indexOf'].map((name) => [name, search] as const),
  ...['get', 'getAt', 'containsKey'].map((name) => [name, key] as const),
  ...['in', '!in'].map((name) => [name, membership] as const),
  ...['add', '<<'].map((name) => [name, addition] as const),
  ...['-', 'minus', 'intersect', '==', '!='].map((name) => [name, overlap] as const),
  ['containsAll', (among, all) => search(among, first(all))],
  ['containsValue', (map, wanted) => map instanceof Dictionary && { wanted, among: map.entries.map((it) => it.value) }],
  ['equals', (wanted, other) => ({ wanted, among: [other] })],
  ['unique', (list) => repeats(list, true)],
  ['toSet', (list) => repeats(list, false)],
  ['as', (list, type) => type === 'Set' && repeats(list, false)],
]);

/** The arguments and indexes whose values become the keys of a map. */
function keysIn(part: Part): Expression[] {
  if (part.type === 'subscript') return [part.index];
  if (part.type !== 'call' || part.args.length === 0) return [];
  const [argument] = part.args;
  const given = argument.type === 'closure' ? argument.body.result : argument;
  if (part.name === 'collectEntries') return given.type === 'list' ? given.members.slice(0, 1) : [];
  return ['groupBy', 'countBy', 'put', 'get'].includes(part.name) ? [given] : [];
}

/** The parts in which Groovy itself turns a GString into a string. */
function partsReadAsText(syntax: Part): Expression[] {
  if (syntax.type === 'print') return syntax.value ? [syntax.value] : [];
  if (syntax.type === 'operation') {
    const { operator } = syntax.rest[0];
    const right = ['<<', 'in', '!in'].includes(operator) ? [] : syntax.rest.map(({ operand }) => operand);
    return ['+', 'in', '!in'].includes(operator) ? right : [syntax.first, ...right];
  }
  if (syntax.type === 'subscript') return [syntax.index];
  const link = syntax.type === 'chain' ? syntax.links[0] : undefined;
  return syntax.type !== 'chain' || (link?.type === 'call' && link.name === 'equals') ? [] : [syntax.head];
}
