// What the `xen` command does to each input that it reads or searches.
import { type ComputedColumn, computedFields } from '../output/computed-columns';
import { fieldsOf, textsOf } from '../output/fields';
import { FORMATS } from '../output/formats';
import { type LineOptions, linesOf, placeIn } from '../output/lines';
import { fileOf, isFalse, isNode, type Match, type Value } from '../query/engine';
import { runWithRounding } from '../query/rounding';
import { checkQuery, type DialectQuery, type Outcome } from '../query/run-query';
import { looksEmpty } from '../query/xpath';
import { XenError } from '../tree/errors';
import { TOLERATED_ERRORS, type XmlErrorCode } from '../tree/node';
import { Tree } from '../tree/tree';
import { type FileAccess, withFiles } from './file-loader';
import type { Task } from './task';

export interface InputParams {
  /** What the output calls the document. */
  name: string;
  /** Undefined for a command that has no --recover. */
  recover?: boolean;
}

interface SearchQuery extends DialectQuery {
  /** A document with fewer of the expression's names than this need not explain an empty result. */
  namesToExplain?: number;
  /** `false` does not count as a match. */
  exitStatus?: boolean;
}

export interface SearchParams extends InputParams {
  query: Omit<SearchQuery, 'tree'> & { access?: FileAccess };
  /** For a table, in place of the columns that its matches have. */
  chosenColumns?: ComputedColumn[];
}

/** An outcome without its matches. */
export interface Found extends Omit<Outcome, 'matches'> {
  count: number;
  looksEmpty: boolean;
  /** The words of the expression that are names in the document. Empty once no explanation is wanted. */
  names: string[];
  /** The first value that has a rounding error. */
  noisy?: Value;
}

/** Output that leaves its thread goes in pieces of about this length, since no one string may hold it all. */
const PIECE_LENGTH = 1024 * 1024;

export type Row = [file: string, fields: Map<string, string>];

/** A table has `rows`, and any other format `lines`. */
export interface Searched {
  warnings: string[];
  found: Found;
  lines: Iterable<string>;
  rows: Row[];
}

export const searchTask: Task<SearchParams & { output?: LineOptions }, Searched> = {
  name: 'search',
  run(tree, params) {
    const { name, output } = params;
    const query = queryOn(tree, params.query);
    const documents = query.joined?.files ?? [{ tree }];
    const warnings = documents.flatMap((each) => requireWellFormed(each.tree, { ...params, ...each }));
    const [{ matches: all, dialect }, found] = search(query);
    const counted = query.exitStatus ? Array.from(all).filter((match) => !isFalse(match)) : all;
    const searched = { warnings, found: { ...found, count: counted.length }, lines: [], rows: [] };
    if (!output) return searched;
    const matches = output.count || output.filesWithMatches ? counted : all;
    const compute = params.chosenColumns && computedFields(query, params.chosenColumns);
    const rowOf = (match: Match, at: number): Row => {
      const computed = compute?.(match, at + 1, matches.length);
      return [fileOf(match)?.name ?? name, computed ? textsOf(computed) : fieldsOf(tree, match)];
    };
    if (FORMATS[output.format].record) return { ...searched, rows: Array.from(matches, rowOf) };
    return { ...searched, lines: linesOf({ query, dialect, file: name }, matches, output) };
  },
  pack: (searched) => ({ ...searched, lines: inPieces(searched.lines) }),
};

/** Refuses XML that is not well-formed, unless it is to be recovered. Returns what the user should know of it. */
export function requireWellFormed(tree: Tree, { name, recover }: InputParams, tolerated?: XmlErrorCode[]): string[] {
  if (tree.limitError !== undefined) throw new XenError(tree.limitError);
  const fault = tree.wellFormednessError(tolerated);
  if (fault && !recover) {
    const holdsSeveral =
      fault.code === 'several-roots' || (fault.code === 'text-outside-root' && tree.roots.length > 0);
    const advice = recover === false && holdsSeveral ? ' With --recover, each message or document is a root.' : '';
    throw new XenError(fault.message + advice).at(tree.lines.rangeOf(fault));
  }
  const caveat = fault ? ' The XML is not well-formed, so answers may be off.' : '';
  const told = fault ?? tree.errors.find(({ code }) => TOLERATED_ERRORS.includes(code));
  return told ? [`${placeIn(name, tree.lines.locate(told.start))}: ${told.message}${caveat}`] : [];
}

export function queryOn(tree: Tree, { access, ...query }: SearchParams['query']): SearchQuery {
  return { ...query, ...withFiles(access, { tree, uri: query.uri }) };
}

export function search({ namesToExplain = 0, ...query }: SearchQuery): [Outcome, Found] {
  const { tree } = query;
  const words = query.explains === false ? undefined : wordsOf(query.expression);
  const names = words ? [...new Set(tree.names.all.map(({ local }) => local).filter((name) => words.has(name)))] : [];
  const asked = { ...query, explains: query.explains !== false && names.length >= namesToExplain };
  checkQuery(asked);
  const outcome = runWithRounding(asked);
  const { matches, hints, ...rest } = outcome;
  const first = Array.isArray(matches) ? (matches as Match[]).find(isNoisy) : undefined;
  // Its tree must stay in this thread.
  const noisy = first && { kind: first.kind, text: first.text, rounded: first.rounded };
  // Reading the file has reported its errors.
  const others = hints.filter(({ code }) => code !== 'not-well-formed' && code !== 'tolerated-error');
  return [outcome, { ...rest, hints: others, count: matches.length, looksEmpty: looksEmpty(matches), names, noisy }];
}

/** The words that may be names: not those of a call, an axis or a string. A dot may lie inside a name or between two. */
export function wordsOf(expression: string): Set<string> {
  const tokens = expression.matchAll(/([./@]?)(?:'([^']*)'|"([^"]*)")|([\p{L}_][\p{L}\p{N}_.-]*)(\s*(?:[({]|::))?/gu);
  return new Set(
    Array.from(tokens).flatMap(([, step, single, double, word, call]) => {
      if (word === undefined) return step ? (single ?? double).split(':') : [];
      return call ? word.split('.').slice(0, -1) : [word, ...word.split('.')];
    }),
  );
}

function isNoisy(match: Match): match is Value {
  return !isNode(match) && match.rounded !== undefined;
}

function inPieces(entries: Iterable<string>): string[] {
  const pieces = [''];
  for (const entry of entries) {
    if (pieces.at(-1)!.length < PIECE_LENGTH) pieces[pieces.length - 1] += entry;
    else pieces.push(entry);
  }
  return pieces.filter(Boolean);
}
