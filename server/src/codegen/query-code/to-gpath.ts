// Finds GPath that real Groovy reads as Xen reads the query.
import { gpathName, gpathVariable, groovyString } from '../../languages/gpath';
import { Names } from '../../languages/names';
import { PathWriter } from '../../paths/path-writer';
import { attempt, type Query, QueryError } from '../../query/engine';
import { evaluate, readGPath } from '../../query/gpath/evaluate';
import { applyReplacements, type Replacement, replacing } from '../../query/gpath/notes';
import { type Chain, type Descendants, withAllParts } from '../../query/gpath/syntax/ast';
import { isList, type Value } from '../../query/gpath/values/value';
import { type Outcome, runOnce, runQuery } from '../../query/run-query';
import { type Expr, isAnyDepthStep, type Step } from '../../query/xpath/ast';
import { areSame } from '../../query/xpath/evaluate';
import { DOCUMENT } from '../../tree/node';
import { type Candidate, candidatesFor } from './to-xpath';

const MAX_CORRECTIONS = 10;

export interface GPathScript {
  /** The name by which the expression knows the root element. */
  variable: string;
  gpath: string;
  /** Whether it gives a list, even if that has only one match here. */
  isList?: boolean;
  /** Whether it prints its result itself. */
  prints?: boolean;
  warnings?: string[];
  /** The other variables that it reads, with their values. */
  given?: Map<string, string>;
}

/** Undefined if no GPath gives the same answer. */
export function toGPath(query: Query, outcome: Outcome): GPathScript | undefined {
  const { tree } = query;
  const root = gpathVariable(tree.name(tree.rootElement).local);
  const givesSameAnswer = (expression: string): boolean => {
    const { matches, error } = runQuery({ ...query, expression, context: undefined, dialect: 'gpath' });
    return !error && areSame(matches, outcome.matches);
  };
  if (outcome.dialect !== 'gpath') {
    const [candidate] = candidatesFor(query, outcome);
    const gpath = candidate && !candidate.warning ? translate(candidate, root) : undefined;
    return gpath && givesSameAnswer(gpath) ? { variable: root, gpath } : undefined;
  }
  const start =
    (query.context ?? DOCUMENT) === DOCUMENT ? undefined : new PathWriter(tree, query).write(query.context!, 'gpath');
  for (const written of correctedVersions(query)) {
    const plain = inPlainGroovy({ ...query, expression: written.trim() }, start);
    if (!plain || !givesSameAnswer(plain.gpath)) continue;
    const script = readGPath(plain.gpath, query.variables);
    const asked = { ...query, expression: plain.gpath, context: undefined };
    const { result, effects, given, notes } = evaluate(script, asked);
    const warnings = notes.hints.filter(({ code }) => code === 'bare-node').map(({ text }) => text);
    const hasStatements =
      script.statements.length > 0 || ['definition', 'return', 'if', 'for'].includes(script.result.type);
    // The line end closes a comment.
    const gpath = hasStatements && !effects.prints ? `{ ->\n${plain.gpath}\n}()` : plain.gpath;
    return { ...plain, gpath, isList: isList(result as Value), prints: effects.prints, given, warnings };
  }
  return undefined;
}

/** Xen forgives some mistakes that Groovy does not, and its corrections undo them one at a time. */
function correctedVersions(query: Query): string[] {
  const versions = [query.expression];
  for (let round = 0; round < MAX_CORRECTIONS; round++) {
    const { corrections, hints } = runOnce({ ...query, expression: versions[0], dialect: 'gpath' });
    if (corrections.length === 0 || !hints.some(({ code }) => code === 'groovy' || code === 'bare-node')) break;
    versions.unshift(corrections[0]);
  }
  return versions;
}

/** Covers what people write most: children, `//`, attributes, positions, tests for equality, and `count`. */
function translate({ expr, context }: Candidate, root: string): string | undefined {
  if (expr.type === 'call' && expr.name === 'count') {
    const nodes = translate({ expr: expr.args[0], context }, root);
    return nodes && `${nodes}.size()`;
  }
  if (expr.type !== 'path' || typeof expr.from !== 'string') return undefined;
  const steps = expr.from === 'context' && context?.type === 'path' ? [...context.steps, ...expr.steps] : expr.steps;
  let gpath = root;
  let [isOne, isPlainList] = [true, false];
  for (const [at, step] of steps.entries()) {
    if (isAnyDepthStep(step) || (step.axis === 'self' && step.predicates.length === 0)) continue;
    const name = nameOf(step);
    const isSearch = at > 0 && isAnyDepthStep(steps[at - 1]);
    if (name === undefined) return undefined;
    if (step.axis === 'attribute') return isSearch ? undefined : attributesOf(gpath, name, isOne, isPlainList);
    if (at === 0 && step.predicates.length > 0) return undefined;
    if (at === 0) continue;

    const conditions = step.predicates.map(({ condition }) => conditionOf(condition));
    const position = step.predicates.length === 1 ? step.predicates[0].condition : undefined;
    if (position?.type === 'number' && !isPlainList && !isSearch) {
      // GPath counts over all parents together. Where that makes a difference, the answers disagree.
      isOne = true;
      gpath += `.${gpathName(name)}[${position.value - 1}]`;
      continue;
    }
    if (conditions.includes(undefined) || (isSearch && isPlainList)) return undefined;
    if (isSearch && name !== '*') conditions.unshift(`it.name() == ${groovyString(name)}`);
    const filter = conditions.length > 0 ? `.findAll { ${conditions.join(' && ')} }` : '';
    // A search gives a plain list, on which a step would give a list of lists.
    if (isPlainList) gpath += `.collectMany { it.${gpathName(name)}${filter}.list() }`;
    else gpath += (isSearch ? `.'**'` : `.${gpathName(name)}`) + filter;
    isPlainList ||= isSearch;
    isOne = false;
  }
  return gpath;
}

function attributesOf(elements: string, name: string, isOne: boolean, isPlainList: boolean): string | undefined {
  if (name === '@*') return undefined;
  const step = gpathName(name);
  if (isOne) return `${elements}.${step}`;
  return `${elements}.findAll { it.${step}.size() > 0 }${isPlainList ? `.collect { it.${step} }` : `.${step}`}`;
}

function conditionOf(condition: Expr): string | undefined {
  if (condition.type === 'ownText') return equality(condition.subject, condition.expected);
  if (condition.type === 'comparison' && condition.operator === '=') return equality(condition.left, condition.right);
  const present = stepFromIt(condition);
  return present && `${present}.size() > 0`;
}

function equality(subject: Expr, expected: Expr): string | undefined {
  const value = stepFromIt(subject);
  if (!value || expected.type !== 'string') return undefined;
  const text = groovyString(expected.value);
  return value === 'it' || value.startsWith('it.@') ? `${value} == ${text}` : `${value}.any { it == ${text} }`;
}

function stepFromIt(expr: Expr): string | undefined {
  if (expr.type !== 'path' || expr.from !== 'context' || expr.steps.length !== 1) return undefined;
  const [step] = expr.steps;
  if (step.predicates.length > 0) return undefined;
  const name = nameOf(step);
  return step.axis === 'self' && step.test.type === 'node' ? 'it' : name && `it.${gpathName(name)}`;
}

/** A child's name, or `@` and an attribute's. Prefixes are left to XPath, since XmlSlurper's rules for them vary. */
function nameOf({ axis, test }: Step): string | undefined {
  const name = test.type === 'written' ? test.name : test.type === 'name' && !test.prefix && test.local;
  if (!name || name.includes(':') || (axis !== 'child' && axis !== 'attribute')) return undefined;
  return axis === 'attribute' ? `@${name}` : name;
}

/**
 * Rewrites what Xen accepts from REST Assured and E4X, and what it forgives in a script. The result knows the root only
 * as `variable`. `context` is the GPath of the node at which a leading dot starts, unless that is the root element.
 */
function inPlainGroovy(query: Query, context?: string): { gpath: string; variable: string } | undefined {
  const { expression, tree } = query;
  const script = attempt(() => readGPath(expression, query.variables));
  if (script instanceof QueryError) return undefined;
  const parts = withAllParts(script);
  const defined = parts.flatMap((part) =>
    part.type === 'closure' ? part.parameters : part.type === 'definition' || part.type === 'for' ? part.name : [],
  );
  const names = new Names('camel', [...defined, ...Object.keys(query.variables ?? {})]);
  const { rootNames } = evaluate(script, query);
  const written = rootNames.find(({ name, isQuoted }) => name !== '' && !isQuoted && !(context && name === 'it'));
  const variable = names.takeLike(written?.name ?? gpathVariable(tree.name(tree.rootElement).local));
  const member = names.takeLike('node');

  const replacements = [...script.groovyFixes];
  for (const name of new Set(rootNames)) {
    const isContext = name.name === '' || name.name === 'it';
    const owner = isContext && context ? context.replace(/^[^.]+/, () => variable) : variable;
    // `'**'.find { }` has no dot yet.
    replacements.push(replacing(name, name.name === '' && expression[name.start] !== '.' ? `${owner}.` : owner));
  }
  const printed = parts.flatMap((part) => (part.type === 'print' ? part.value : []));
  const asText = new Set([...printed, ...parts.flatMap((part) => (part.type === 'template' ? part.parts : []))]);
  for (const part of parts)
    if (part.type === 'chain') replacements.push(...withoutDescendants(expression, part, member, asText.has(part)));
  return { gpath: applyReplacements(expression, replacements), variable };
}

/** A search gives a plain list, on which the steps and `text()` that follow must be spelled out. */
function withoutDescendants(expression: string, { links, end }: Chain, member: string, isText: boolean): Replacement[] {
  const replacements: Replacement[] = [];
  const stepFromEach = (name: string): string => {
    const step = `${member} -> ${member}.${gpathName(name)}`;
    return name[0] === '@' ? `.findAll { ${step}.size() > 0 }.collect { ${step} }` : `.collectMany { ${step}.list() }`;
  };
  let isList = false;
  for (const link of links) {
    const withDot = { start: expression.lastIndexOf(link.dot, link.start), end: link.end };
    const call = link.dot !== '*.' && link.type === 'call' ? link.name : '';
    const isChild = link.dot !== '*.' && link.type === 'property' && !['..', '**'].includes(link.name);
    if (link.type === 'descendants') {
      const attribute = link.name.startsWith('@') ? stepFromEach(link.name) : '';
      replacements.push({ start: link.start - '..'.length, end: link.end, text: search(link, member) + attribute });
      isList = true;
    } else if (!isList) continue;
    else if (isChild) replacements.push(replacing(withDot, stepFromEach(link.name)));
    else if (call === 'children') replacements.push(replacing(withDot, stepFromEach('*')));
    else {
      if (call === 'list') replacements.push(replacing(withDot, ''));
      if (call === 'text') replacements.push(replacing(withDot, ".join('')"));
      if (/^to(?!List|Set|Sorted|Unique)/.test(call)) replacements.push(replacing(withDot, `.join('').${call}()`));
      isList = link.type === 'call' && link.name === 'findAll';
    }
  }
  return isText && isList ? [...replacements, { start: end, end, text: ".join('')" }] : replacements;
}

function search({ name }: Descendants, member: string): string {
  // An element's own attributes count as below it.
  if (name.startsWith('@')) return `.collectMany { ${member} -> ${member}.'**'.toList() }`;
  const below = `.collectMany { ${member} -> ${member}.'*'.'**'.toList() }`;
  const isNamed = `${member}.name() == ${groovyString(name.replace(/.*:/, ''))}`;
  return name === '*' ? below : `${below}.findAll { ${member} -> ${isNamed} }`;
}
