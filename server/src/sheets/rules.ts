// What violates a rule, and which of its names may be misspelt.
import { placeIn } from '../output/lines';
import { type Range, type RuleKind, UNKNOWN_PREFIX } from '../protocol';
import { isFalse, isNode, type Match } from '../query/engine';
import { nearest } from '../query/nearest';
import { isAboutNumbers, runWithRounding } from '../query/rounding';
import type { DialectQuery, Outcome } from '../query/run-query';
import { looksEmpty } from '../query/xpath';
import { clipEnd, oneLine } from '../shared/text';
import { elementMarkup } from '../tree/markup';
import { DOCUMENT, Kind, type NodeId, NONE } from '../tree/node';
import type { Tree } from '../tree/tree';

export interface Violation {
  range: Range;
  /** The match, if it has no place in the file. */
  detail?: string;
}

export interface RuleResult {
  violations: Violation[];
  /** Why the rule could not be run. */
  error?: string;
  warnings: string[];
  /** The prefixes of the rule that the file does not know. */
  unknownPrefixes: string[];
}

const NO_SUCH_NAMESPACE = 'urn:xen:unknown-prefix';
const MAX_DETAIL_LENGTH = 100;

export function runRule(kind: RuleKind, query: DialectQuery, unknownPrefixes: string[] = []): RuleResult {
  const { matches, hints, error } = runWithRounding({ ...query, explains: false });
  const prefix = error?.code === UNKNOWN_PREFIX && query.expression.slice(error.start, error.end).split(':')[0];
  // A file that lacks the prefix has no such nodes. That violates `forbid: //a[not(x:b)]`, so the rule must still run.
  if (prefix && !unknownPrefixes.includes(prefix)) {
    const namespaces = { ...query.namespaces, [prefix]: NO_SUCH_NAMESPACE };
    return runRule(kind, { ...query, namespaces }, [...unknownPrefixes, prefix]);
  }
  const warnings = hints.filter(isAboutNumbers).map(({ text }) => text);
  const violating = error ? [] : violatingMatches(kind, Array.from(matches));
  const violations = violating.map((match) => violationOf(query.tree, match));
  return { violations, error: error?.message, warnings, unknownPrefixes };
}

/** For a query that has run already. */
export function isViolated(kind: RuleKind, query: DialectQuery, { matches, error }: Outcome): boolean {
  if (error?.code === UNKNOWN_PREFIX) return runRule(kind, query).violations.length > 0;
  return !error && violatingMatches(kind, Array.from(matches)).length > 0;
}

function violatingMatches(kind: RuleKind, matches: Match[]): Match[] {
  if (kind === 'forbid') return matches.filter((match) => !isFalse(match));
  const fails = matches.some(isFalse) || (matches.length <= 1 && looksEmpty(matches));
  return fails ? [DOCUMENT] : [];
}

function violationOf(tree: Tree, match: Match): Violation {
  if (isNode(match)) return { range: rangeToMark(tree, match) };
  const { kind, text, rounded, file, node } = match;
  const value = kind === 'boolean' ? undefined : clipEnd(oneLine(rounded ?? text), MAX_DETAIL_LENGTH);
  const detail = file ? placeIn(file.name, rangeToMark(file.tree, node!.node).start) : value;
  return { range: rangeToMark(tree, DOCUMENT), detail };
}

/** Of an element only the start tag, since a mark on all of it would hide the marks inside. */
function rangeToMark(tree: Tree, match: NodeId): Range {
  const node = match === DOCUMENT && tree.rootElement !== NONE ? tree.rootElement : match;
  const hasTag = tree.kind(node) === Kind.Element && tree.isWritten(node);
  return tree.lines.rangeOf(hasTag ? elementMarkup(tree, node).startTag : tree.span(node));
}

export function messageOf(ruleMessage: string, { detail }: Violation): string {
  return detail ? `${ruleMessage} (${detail})` : ruleMessage;
}

/** Words of XPath, XQuery and Groovy, which stand where a name could. */
const KEYWORD =
  /^(?:and|or|div|mod|idiv|eq|ne|[lg][te]|is|to|as|of|at|by|in|if|then|else|for|let|where|order|return|some|every|satisfies|union|except|intersect|instance|cast|castable|it|root|def|true|false|null)$/;

/** For each word that is not among the names but is close to one, a warning. */
export function misspellings(words: Set<string>, names: Set<string>): string[] {
  // The parts of a name such as project.version are listed as words too.
  const parts = new Set([...words].flatMap((word) => (names.has(word) ? word.split('.') : [])));
  return [...words].flatMap((word) => {
    // In GPath, a dot joins steps.
    const isKnown = word.split('.').every((part) => names.has(part) || KEYWORD.test(part));
    const near = names.has(word) || parts.has(word) || isKnown ? undefined : nearest(word, names);
    return near ? `No file has the name ${word}. Did you mean ${near}?` : [];
  });
}
