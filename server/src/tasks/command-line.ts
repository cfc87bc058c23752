// What the `xen` command does to each of its inputs.
import { format, type FormatMode } from '../edits/format';
import { layoutOf } from '../edits/layout';
import { type Plan, planEdit } from '../edits/plan';
import { warningsFor } from '../edits/signature';
import type { Edit } from '../edits/text-edits';
import { editBytes } from '../files/encode';
import { PlacedError } from '../files/file-errors';
import type { XmlFile } from '../files/read';
import { repertoireOf } from '../files/repertoire';
import type { Operation } from '../protocol';
import { checkQuery, damageHint, type DialectQuery, type Outcome, runQuery } from '../query/run-query';
import { looksEmpty } from '../query/xpath';
import { FRAGMENT_FAULTS, type XmlErrorCode } from '../tree/node';
import { Tree } from '../tree/tree';
import { XenError } from '../tree/xen-error';
import { entriesOf, type Listing, placeIn } from './listing';
import { type Report, reported, type Task } from './task';

export interface Reading {
  /** What the output calls the document. */
  name: string;
  recover?: boolean;
}

export interface Searching extends Reading {
  query: Omit<DialectQuery, 'tree'>;
}

export interface Visited<Result> {
  /** What the user should know of the document. */
  warnings: string[];
  result: Result;
}

/** An outcome without its matches. */
export interface Found extends Omit<Outcome, 'matches'> {
  count: number;
  looksEmpty: boolean;
}

/** Output that leaves its thread goes in pieces of about this length, since no one string may hold it all. */
const PIECE_LENGTH = 1024 * 1024;

export const searchTask: Task<
  Searching & { listing?: Listing },
  Visited<{ found: Found; entries: Iterable<string> }>
> = {
  name: 'search',
  run: (tree, params) =>
    visit(tree, params, () => {
      const { name, query, listing } = params;
      const [outcome, found] = search(tree, query);
      return { found, entries: listing ? entriesOf({ ...query, tree }, outcome, listing, name) : [] };
    }),
  pack: ({ warnings, result }) => ({ warnings, result: { ...result, entries: inPieces(result.entries) } }),
};

export interface Rewritten {
  /** The whole file, or undefined if it stays as it is and is not to be printed. */
  bytes: Uint8Array | undefined;
  warnings: string[];
}

type Rewriting = { inPlace?: boolean };

export const rewriteTask: Task<
  Searching & Rewriting & { operation: Operation },
  Visited<{ found: Found; rewritten: Report<Rewritten> }>
> = {
  name: 'rewrite',
  needsFile: true,
  run: (tree, params, file) =>
    visit(tree, params, () => {
      const [{ matches }, found] = search(tree, params.query);
      const plan = (): Plan => planEdit(tree, matches, params.operation, repertoireOf(file!.encoding));
      return { found, rewritten: reported(() => rewrite(tree, file!, plan().edits, params)) };
    }),
};

export const reformatTask: Task<Reading & Rewriting & { mode: FormatMode; unit: string }, Visited<Rewritten>> = {
  name: 'reformat',
  needsFile: true,
  run(tree, params, file) {
    const style = { eol: layoutOf(tree).eol, indent: '', unit: params.unit };
    return visit(tree, params, () => rewrite(tree, file!, format(tree, params.mode, style), params), FRAGMENT_FAULTS);
  },
};

function rewrite(tree: Tree, file: XmlFile, edits: Edit[], { inPlace }: Rewriting): Rewritten {
  const bytes = edits.length > 0 ? editBytes(file, edits) : inPlace ? undefined : file.bytes;
  return { bytes, warnings: warningsFor(tree, edits) };
}

/** Refuses XML that is not well-formed, unless it is to be recovered. */
export function visit<Result>(
  tree: Tree,
  { name, recover }: Reading,
  work: () => Result,
  tolerated: XmlErrorCode[] = [],
): Visited<Result> {
  if (tree.refusal !== undefined) throw new XenError(tree.refusal);
  const faults = tree.errors.filter(({ code }) => !tolerated.includes(code));
  const warnings = faults.slice(0, 1).map(({ start, message }) => {
    const place = tree.lines.locate(start);
    if (!recover) throw new PlacedError(message, place);
    return `${placeIn(name, place)}: ${message} The XML is not well-formed, so answers may be off.`;
  });
  return { warnings, result: work() };
}

export function search(tree: Tree, query: Searching['query']): [Outcome, Found] {
  checkQuery({ ...query, tree });
  const outcome = runQuery({ ...query, tree });
  const { matches, hints, ...rest } = outcome;
  // Reading the file has reported its damage.
  const others = hints.filter((hint) => hint !== damageHint(tree));
  return [outcome, { ...rest, hints: others, count: matches.length, looksEmpty: looksEmpty(matches) }];
}

function inPieces(entries: Iterable<string>): string[] {
  const pieces = [''];
  for (const entry of entries) {
    if (pieces.at(-1)!.length < PIECE_LENGTH) pieces[pieces.length - 1] += entry;
    else pieces.push(entry);
  }
  return pieces.filter(Boolean);
}
