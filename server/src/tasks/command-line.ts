// What the `xen` command does to each of its inputs.
import { planEdit } from '../edits/plan';
import { editBytes, repertoireOf } from '../files/encode';
import { PlacedError } from '../files/file-errors';
import type { Operation } from '../protocol';
import { checkQuery, damageHint, runQuery, type DialectQuery, type Outcome } from '../query/run-query';
import { looksEmpty } from '../query/xpath';
import { Tree } from '../tree/tree';
import { XenError } from '../tree/xen-error';
import { entriesOf, placeIn, type Listing } from './listing';
import { reported, type Report, type Task } from './task';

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
  found: Found;
  /** The whole file, or undefined if it stays as it is and is not to be printed. */
  bytes: Report<Uint8Array | undefined>;
}

export const rewriteTask: Task<Searching & { operation: Operation; inPlace?: boolean }, Visited<Rewritten>> = {
  name: 'rewrite',
  needsFile: true,
  run: (tree, params, file) =>
    visit(tree, params, () => {
      const [{ matches }, found] = search(tree, params.query);
      const bytes = reported(() => {
        const { edits } = planEdit(tree, matches, params.operation, repertoireOf(file!.encoding));
        if (edits.length > 0) return editBytes(file!, edits);
        return params.inPlace ? undefined : file!.bytes;
      });
      return { found, bytes };
    }),
};

/** Refuses XML that is not well-formed, unless it is to be recovered. */
export function visit<Result>(tree: Tree, { name, recover }: Reading, work: () => Result): Visited<Result> {
  if (tree.refusal !== undefined) throw new XenError(tree.refusal);
  const warnings = tree.errors.slice(0, 1).map(({ start, message }) => {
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
