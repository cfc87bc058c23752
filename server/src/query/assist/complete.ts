// Offers what really occurs in the document at the cursor's place in an expression.
import { xpathLiteral } from '../../languages/xpath';
import type { Completion } from '../../protocol';
import { matchAt, NAME_TOKEN, sticky } from '../../tree/characters';
import { Kind, type Span } from '../../tree/node';
import { attempt, QueryError } from '../engine';
import { AXES, type Expr, NODE_TYPES, operandsOf } from '../xpath/ast';
import type { NodeList } from '../xpath/node-list';
import { type Hop, hopsOf, type Probe } from './probe';

const STAND_IN = 'x';
const CLOSERS = new Map(Object.entries({ '(': ')', '[': ']', '{': '}' }));
const NAME_CHARACTERS = sticky(NAME_TOKEN);
const NAME_CHARACTER = new RegExp(`^${NAME_TOKEN}$`, 'u');
const MAX_COMPLETIONS = 200;

/** The span is the word or quoted value that a completion replaces. */
export interface Unfinished extends Span {
  /** The expression up to the word, then the stand-in, then all that closes it. */
  finished: string;
  /** The part of the word before the cursor. */
  typed: string;
  /** The cursor is inside quotes. */
  isValue?: boolean;
}

/** A completion without the span that it replaces. */
export type Offer = Omit<Completion, 'start' | 'end'>;

type CursorTarget = { hop: Hop; origins: NodeList; startsPath: boolean } | { valuesOf: NodeList };

/** Turns an expression that is being typed into one that parses, with a stand-in at the cursor. */
export function finish(expression: string, cursor: number, dotsSeparate: boolean): Unfinished {
  const closers: string[] = [];
  let quoteStart = -1;
  for (let at = 0; at < cursor; at++) {
    const character = expression[at];
    if (quoteStart >= 0) quoteStart = character === expression[quoteStart] ? -1 : quoteStart;
    else if (character === "'" || character === '"') quoteStart = at;
    else if (CLOSERS.has(character)) closers.push(CLOSERS.get(character)!);
    else if (character === closers.at(-1)) closers.pop();
  }
  const closing = closers.toReversed().join('');
  const around = (start: number, standIn: string): string => expression.slice(0, start) + standIn + closing;

  if (quoteStart >= 0) {
    const end = expression.indexOf(expression[quoteStart], cursor) + 1 || cursor;
    const typed = expression.slice(quoteStart + 1, cursor);
    return { finished: around(quoteStart, `'${STAND_IN}'`), typed, isValue: true, start: quoteStart, end };
  }
  if (expression.slice(0, cursor).trimEnd().endsWith('=')) {
    return { finished: around(cursor, `'${STAND_IN}'`), typed: '', start: cursor, end: cursor };
  }
  const separator = dotsSeparate && closers.length === 0 ? /::|\./ : /::/;
  let start = cursor;
  while (start > 0 && NAME_CHARACTER.test(expression[start - 1])) start--;
  const typed = expression.slice(start, cursor).split(separator).at(-1)!;
  const [rest] = (matchAt(NAME_CHARACTERS, expression, cursor)?.[0] ?? '').split(separator);
  start = cursor - typed.length;
  return { finished: around(start, STAND_IN), typed, start, end: cursor + rest.length };
}

/** `expr` is the parse of the probe's expression, which is the finished one. `functions` go where a call could start. */
export function complete(probe: Probe, expr: Expr, unfinished: Unfinished, functions: Offer[] = []): Completion[] {
  const items = attempt(() => {
    const target = locate(probe, expr, probe.start, unfinished.start);
    return target ? narrow(offersAt(probe, target, unfinished.typed, functions), unfinished) : [];
  });
  return items instanceof QueryError ? [] : items;
}

/** The offers that start with what is typed, and those from the document that contain it. */
export function narrow(offers: Offer[], { typed, start, end }: Unfinished): Completion[] {
  const fitting = offers.filter((offer) => indexIn(offer, typed) === 0 || (offer.count && indexIn(offer, typed) > 0));
  const likeliest = likeliestFirst(fitting, typed).slice(0, MAX_COMPLETIONS);
  return likeliest.map((offer) => ({ ...offer, start, end }));
}

/** Sorts the document's names first: an exact match, then prefix matches, then the rest. Ties go to the commonest. */
export function likeliestFirst<Offered extends Offer>(offers: Offered[], typed: string): Offered[] {
  const rankOf = (offer: Offer): number => {
    if (offer.count === undefined) return 3;
    if (typed !== '' && offer.label === typed) return 0;
    return indexIn(offer, typed) === 0 ? 1 : 2;
  };
  return offers.toSorted((a, b) => rankOf(a) - rankOf(b) || (b.count ?? 0) - (a.count ?? 0));
}

function indexIn({ label }: Offer, typed: string): number {
  return label.toLowerCase().indexOf(typed.toLowerCase());
}

function locate(probe: Probe, expr: Expr, contexts: NodeList, offset: number): CursorTarget | undefined {
  const holds = ({ start, end }: Span): boolean => start <= offset && offset < end;
  const operands = operandsOf(expr);
  const operand = operands.find(holds);
  if (operand?.type === 'string') {
    const subject = operands.find((other) => other.type === 'path');
    return subject && { valuesOf: probe.nodes(subject, contexts) };
  }
  if (operand) return locate(probe, operand, contexts, offset);
  if (expr.type === 'filter') {
    const n = expr.predicates.findIndex(holds);
    if (n < 0) return undefined;
    const candidates = probe.nodes({ ...expr, predicates: expr.predicates.slice(0, n) }, contexts);
    return locate(probe, expr.predicates[n].condition, candidates, offset);
  }
  if (expr.type !== 'path') return undefined;
  let origins = probe.origins(expr, contexts);
  for (const hop of hopsOf(expr)) {
    const { test, predicates, start } = hop.step;
    if (offset < test.end) return { hop, origins, startsPath: start === expr.start };
    const n = predicates.findIndex(({ end }) => offset < end);
    if (n >= 0) return locate(probe, predicates[n].condition, probe.take(hop, origins, n), offset);
    origins = probe.take(hop, origins);
  }
  return undefined;
}

function offersAt(probe: Probe, target: CursorTarget, typed: string, functions: Offer[]): Offer[] {
  if ('valuesOf' in target) {
    const values = [...probe.valuesOf(target.valuesOf)].filter(([value]) => !/[\r\n]/.test(value));
    return values.map(([value, count]) => ({ kind: 'value', label: value, text: xpathLiteral(value), count }));
  }
  const { hop, origins, startsPath } = target;
  if (hop.step.axis === 'namespace') return [];
  const hasNoAxis = hop.step.test.start === hop.step.start;
  const offers = nameOffers(probe, hop, origins, false);
  if (hasNoAxis) offers.push(...nameOffers(probe, hop, origins, true));
  if (probe.xen || typed === '') return offers;
  if (hasNoAxis && startsPath) offers.push(...functions);
  if (hop.step.axis !== 'attribute')
    offers.push(...NODE_TYPES.map((type): Offer => ({ kind: 'function', label: `${type}()`, text: `${type}()` })));
  if (hasNoAxis) offers.push(...AXES.map((axis): Offer => ({ kind: 'axis', label: `${axis}::`, text: `${axis}::` })));
  return offers;
}

function nameOffers(probe: Probe, hop: Hop, origins: NodeList, addsAtSign: boolean): Offer[] {
  const offers = new Map<string, Offer>();
  const mark = addsAtSign ? '@' : '';
  for (const [{ qualified, kind }, count] of probe.namesAt(hop, origins, addsAtSign ? 'attribute' : hop.step.axis)) {
    offers.set(qualified, {
      kind: kind === Kind.Attribute ? 'attribute' : 'element',
      label: mark + qualified,
      text: mark + probe.writeName(qualified),
      count: count + (offers.get(qualified)?.count ?? 0),
    });
  }
  return [...offers.values()];
}
