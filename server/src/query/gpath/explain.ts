// Says at which step the matches ran out or a method is missing, and what was probably meant.
import { closest } from 'fastest-levenshtein';
import { gpathName, groovyString } from '../../languages/gpath';
import { clipEnd, listed } from '../../shared/text';
import { Kind, type NodeId, type Span } from '../../tree/node';
import type { Tree } from '../../tree/tree';
import { QueryError } from '../engine';
import { nearest, nearestValue } from '../nearest';
import type { Evaluation } from './evaluation';
import { METHODS, methodsOf } from './methods';
import { appending, Notes, replacing } from './notes';
import { isStep } from './operators';
import { localPart } from './root-variable';
import type { Call, Descendants, Expression, Link, Property, Syntax } from './syntax/ast';
import { Nodes, nodesIn } from './values/nodes';
import { isNumeric } from './values/numbers';
import { describe, isList, isPathResult, sequenceOf, toText, type Value } from './values/value';

const MAX_EXPLANATIONS = 4;
const NAME_OF_SEVERAL_TOKENS = /(^|\.@?)([\p{L}_][\p{L}\d_]*(?:[-:][\p{L}\d_]+)+)/gu;
/** What people who know other languages call a method. */
const FOREIGN_NAMES: Record<string, string> = {
  filter: 'findAll',
  map: 'collect',
  flatMap: 'collectMany',
  reduce: 'inject',
  some: 'any',
  forEach: 'each',
  distinct: 'unique',
  includes: 'contains',
  avg: 'average',
  length: 'size',
  value: 'text',
};

/** The children's names and, with `@`, the attributes' names, each with how often it occurs. */
export function namesUnder(tree: Tree, nodes: NodeId[]): Map<string, number> {
  const counts = new Map<string, number>();
  const { kinds, subtreeEnds } = tree.columns;
  for (const parent of nodes) {
    for (let node = parent + 1; node < subtreeEnds[parent]; node = subtreeEnds[node]) {
      if (kinds[node] !== Kind.Element && kinds[node] !== Kind.Attribute) continue;
      const name = kinds[node] === Kind.Element ? tree.name(node).local : `@${tree.name(node).qualified}`;
      counts.set(name, (counts.get(name) ?? 0) + 1);
    }
  }
  return counts;
}

/** Whether a step outside all closures was given nodes and found nothing. */
export function hasRunOut({ records }: Evaluation): boolean {
  return [...records.values()].some((record) => record.hasFailed && !record.isInClosure);
}

/** True if it found a step or a test to blame. */
export function explain(evaluation: Evaluation, isEmpty: boolean): boolean {
  const { notes, records, query, given } = evaluation;
  const isGivenText = (it: Expression): boolean => it.type === 'variable' && /^-?\d+$/.test(given.get(it.name) ?? '');
  const hasNoAnswer = isEmpty || hasRunOut(evaluation);
  const failed = [...records].filter(
    ([subject, record]) =>
      record.hasFailed && (hasNoAnswer || (query.checksAllParts && isUnknownName(evaluation, subject))),
  );
  failed.sort(([a, one], [b, other]) => Number(one.isInClosure) - Number(other.isInClosure) || a.start - b.start);
  for (const [subject, { samples, isInClosure }] of failed.slice(0, MAX_EXPLANATIONS)) {
    if (subject.type === 'literal') explainComparison(notes, subject, samples);
    else if (subject.type === 'property') explainName(notes, evaluation.start, subject, samples);
    else if (subject.type === 'descendants') explainDescendants(evaluation, subject);
    else if (subject.type === 'subscript' && isGivenText(subject.index)) {
      const hint = `${ranOut(notes, subject)}: a variable's value is text, which names a child.`;
      notes.hint('no-match', hint, appending(subject.index, '.toInteger()'));
    } else if (!isInClosure) explainOther(notes, subject, sequenceOf(samples[0]).length);
  }
  return failed.length > 0;
}

/** A misspelt name gives nothing, on which a later conversion or sum may fail. */
export function explainError(error: QueryError, evaluation: Evaluation): QueryError {
  const notes = new Notes(evaluation.notes.expression);
  for (const [subject, { hasFailed, samples }] of error.correction ? [] : evaluation.records) {
    if (hasFailed && isUnknownName(evaluation, subject)) explainName(notes, evaluation.start, subject, samples);
    const [[hint], [correction]] = [notes.hints, notes.corrections];
    if (hint) return new QueryError(`${error.message} ${hint.text}`, error.start, error.end, correction);
  }
  return error;
}

/** Whether it is a step by a name that the whole document lacks. */
function isUnknownName({ start }: Evaluation, subject: Link | Expression): subject is Property {
  return subject.type === 'property' && isStep(subject.name) && start.slurper.step(subject.name).all.length === 0;
}

function ranOut(notes: Notes, link: Link): string {
  return `The matches ran out at ${link.type === 'call' ? link.name : clipEnd(notes.source(link), 40)}`;
}

function suggest(notes: Notes, lead: string, span: Span, meant: string): void {
  notes.hint('no-match', `${lead} Did you mean ${meant}?`, replacing(span, meant));
}

function explainDescendants({ notes, start: { tree } }: Evaluation, link: Descendants): void {
  const names = tree.names.all.flatMap(({ kind, local, qualified }) =>
    kind === Kind.Element ? local : kind === Kind.Attribute ? `@${qualified}` : [],
  );
  const near = names.includes(link.name) ? undefined : nearest(link.name, names);
  const lead = `${ranOut(notes, link)}: there is none below.`;
  if (near) suggest(notes, lead, link, gpathName(near));
  else notes.hint('no-match', lead);
}

function explainOther(notes: Notes, link: Link, count: number): void {
  const lead = ranOut(notes, link);
  if (link.type === 'call' && link.args.length > 0) {
    const tested = count === 1 ? 'not even the one node' : `none of the ${count} nodes`;
    notes.hint('no-match', `${lead}: the test holds for ${tested}.`);
  } else if (link.type === 'subscript' && !(link.index.type === 'literal' && typeof link.index.value === 'string')) {
    const hint = `${lead}: GPath counts from 0 over the whole list, and the last index is ${count - 1}.`;
    notes.hint('no-match', hint, replacing(link, `[${notes.source(link).includes('-') ? 0 : count - 1}]`));
  } else notes.hint('no-match', `${lead}.`);
}

function explainName(notes: Notes, root: Nodes, link: Property, samples: Value[]): void {
  const { name, start } = link;
  const isAttribute = name.startsWith('@');
  const parents = nodesIn(samples);
  const present = [...namesUnder(root.tree, parents).keys()];
  const lead = `${ranOut(notes, link)}: there is no such ${isAttribute ? 'attribute' : 'child'}.`;
  const dotted = present.find((other) => other.startsWith(`${name}.`) && notes.expression.startsWith(other, start));
  if (dotted) return suggest(notes, lead, { start, end: start + dotted.length }, gpathName(dotted));
  const twin = present.find((other) => other !== name && localPart(other) === localPart(name));
  if (twin) return suggest(notes, lead, link, gpathName(twin));
  if (METHODS.nodes.get(name)?.[0].accepts([])) {
    return notes.hint('no-match', `${lead} The method is ${name}(), with brackets.`, appending(link, '()'));
  }
  const near = nearest(name, present) ?? nearest(isAttribute ? localPart(name) : `@${name}`, present);
  if (near && !/^[*.]/.test(name)) return suggest(notes, lead, link, gpathName(near));
  if (!isAttribute && name !== '*' && root.with(parents, 'list').descendants(name).length > 0) {
    const isInClosure = /\{[^}]*$/.test(notes.expression.slice(0, start));
    const test = `${isInClosure ? 'inner -> inner' : 'it'}.name() == ${groovyString(localPart(name))}`;
    return notes.hint('no-match', `${lead} It occurs further down.`, replacing(link, `'**'.findAll { ${test} }`));
  }
  const others = present.filter((other) => other.startsWith('@') === isAttribute).map((other) => gpathName(other));
  const verb = others.length > 1 ? 'are' : 'is';
  notes.hint('no-match', others.length > 0 ? `${lead} There ${verb} ${listed(others)}.` : lead);
}

function explainComparison(notes: Notes, literal: Syntax<'literal'>, samples: Value[]): void {
  const wanted = toText(literal.value);
  const lead = `Nothing equals ${notes.source(literal)}.`;
  const joined = samples.find((sample) => sample instanceof Nodes && sample.length > 1);
  const single = samples.filter((each) => typeof each === 'string' || (isPathResult(each) && each.length === 1));
  const texts = new Set(single.map(toText));
  const isSameNumber = (text: string): boolean =>
    isNumeric(literal.value) && text.trim() !== '' && Number(text) === Number(wanted);
  const near = [...texts].find((text) => text !== wanted && (text.trim() === wanted || isSameNumber(text)));
  const meant = near ?? (typeof literal.value === 'string' ? nearestValue(wanted, texts) : undefined);
  if (meant !== undefined) suggest(notes, lead, literal, groovyString(meant));
  else if (joined) notes.hint('no-match', `${lead} Several nodes are compared as one joined text; any { } tests each.`);
}

/** Groovy reads `a-b` and `p:a` as several tokens. Where the document has such a name, that is the likely cause. */
export function explainUnquotedName(error: QueryError, tree: Tree, notes: Notes): QueryError {
  for (const { 1: lead, 2: name, index } of notes.expression.matchAll(NAME_OF_SEVERAL_TOKENS)) {
    const span = { start: index + lead.length, end: index + lead.length + name.length };
    const isAtError = error.start <= span.end && error.end >= span.start;
    const isName =
      (lead !== '' && error.kind === 'unknown-variable') ||
      tree.names.all.some(({ qualified, local }) => name === qualified || name === local);
    if (!isAtError || !isName) continue;
    const isRoot = lead === '' && tree.name(tree.rootElement).qualified === name;
    if (isRoot) return notes.error(`${name} cannot be a variable's name. Write root.`, span, replacing(span, 'root'));
    const quoted = (lead ? '' : 'root.') + groovyString(name);
    return notes.error(`The name ${name} needs quotes.`, span, replacing(span, quoted));
  }
  return error;
}

export function missingMethod(notes: Notes, call: Call, receiver: Value): Error {
  const { name, start } = call;
  const message = `There is no method ${name}() on ${describe(receiver)}.`;
  // E4X counts nodes with it.
  if (name === 'length' && isPathResult(receiver) && receiver.length > 1) {
    return notes.error(`${message} Count them with size().`, call, replacing(call, 'size()'));
  }
  if (isPathResult(receiver) && METHODS.string.has(name)) {
    return notes.error(`${message} Take the text() first.`, call, { start, end: start, text: 'text().' });
  }
  if (isList(receiver) && receiver.length > 0 && methodsOf(receiver.at(0)!).has(name)) {
    const dot = { start: notes.expression.lastIndexOf(call.dot, start), end: start };
    return notes.error(`${message} Call it on each member with *.${name}().`, call, replacing(dot, '*.'));
  }
  if (isList(receiver) && receiver.length === 0 && METHODS.nodes.has(name)) {
    return notes.error(`${message} The list is empty; *.${name}() would call it on each member.`, call);
  }
  return unknownMethod(notes, call, message, [...methodsOf(receiver).keys()]);
}

export function unknownMethod(notes: Notes, { name, start, dot }: Call, message: string, known: string[]): Error {
  const span = { start, end: start + name.length };
  if (name === 'attribute') {
    // Unlike `@name`, this gives a string or null, as XmlParser does.
    const replacement = replacing(span, `attributes()${dot}get`);
    return notes.error(`${message} It is XmlParser's; XmlSlurper has attributes() and @name.`, span, replacement);
  }
  const likely = known.includes(FOREIGN_NAMES[name]) ? FOREIGN_NAMES[name] : nearest(name, known);
  const replacements = likely ? [replacing(span, likely)] : [];
  return notes.error(`${message} The nearest is ${likely ?? closest(name, known)}().`, span, ...replacements);
}
