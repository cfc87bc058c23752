// The errors that a user reads, and the limits on input.
import type { Range } from '../protocol/common';
import { formatCount } from '../shared/text';

/** A failure that the user can mend. Its message is shown as it is; anything else that is thrown is a bug. */
export class XenError extends Error {
  override name = 'XenError';
  /** Of a fault in a document. */
  declare range?: Range;

  at(range: Range | undefined): this {
    return Object.assign(this, range && { range });
  }
}

const MB = 1024 * 1024;

export const LIMITS = {
  fileBytes: 256 * MB,
  /** What `xen format` prints of a large file, which indentation may take beyond `fileBytes`. */
  printedBytes: 1024 * MB,
  editedMatches: 5_000_000,
  movedMatches: 2_000_000,
  /** Of all the files of one query. */
  queryBytes: 256 * MB,
  archiveEntries: 500_000,
  elementDepth: 10_000,
  /** The levels of a summary's rows, which each hold a whole path, and of JSON, which is read by recursion. */
  nestedOutput: 1000,
  /** In a summary. */
  distinctPaths: 200_000,
  /** Entities may add this much text, or `entityGrowth` times the document if that is more. */
  entityCharacters: 10 * MB,
  entityGrowth: 10,
  entityDepth: 200,
  expressionLength: 100_000,
  expressionDepth: 200,
  /** parse5 takes about a kilobyte for each. */
  htmlStartTags: 1_500_000,
  htmlMemoryBytes: 1800 * MB,
  convertCharacters: 5 * MB,
} as const;

export function checkDepth(elements: number): void {
  if (elements <= LIMITS.elementDepth) return;
  throw new XenError(`Elements are nested deeper than the limit of ${formatCount(LIMITS.elementDepth)}.`);
}

export function checkNesting(depth: number, what: string): void {
  if (depth <= LIMITS.nestedOutput) return;
  throw new XenError(`${what} is nested deeper than the limit of ${formatCount(LIMITS.nestedOutput)}.`);
}

export function checkMatchCount(matches: number, limit: number = LIMITS.editedMatches): void {
  if (matches <= limit) return;
  throw new XenError(`An edit would change more nodes than the limit of ${formatCount(limit)}.`);
}

/** Takes the count of entities that are open already, before one more is entered. */
export function checkEntityDepth(open: number): void {
  if (open < LIMITS.entityDepth) return;
  throw new XenError(`Entities are nested deeper than the limit of ${formatCount(LIMITS.entityDepth)}.`);
}

/** Returns a function that says whether memory use is within `bytes` of the lowest that it has seen. */
export function memoryWatch(bytes: number): () => boolean {
  let least = Infinity;
  return () => {
    // A browser does not tell.
    const usage = globalThis.process?.memoryUsage?.();
    // The columns of a parsed document lie outside the heap.
    const used = usage ? usage.heapUsed + usage.external : 0;
    least = Math.min(least, used);
    return used - least <= bytes;
  };
}

export function formatMegabytes(bytes: number): string {
  return `${formatCount(Math.round(bytes / MB))} MB`;
}

/** If `action` throws a XenError, the result is what `instead` makes of it, or undefined. */
export function unlessRefused<T, U = undefined>(action: () => T, instead?: (error: XenError) => U): T | U {
  try {
    return action();
  } catch (error) {
    if (error instanceof XenError) return instead?.(error) as U;
    throw error;
  }
}

/** Undefined if `action` throws anything. */
export function unlessThrown<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Starts the message of a refusal with `lead`, such as the name of a file. */
export function withLead<T>(lead: string, action: () => T): T {
  return unlessRefused(action, ({ message }) => {
    throw new XenError(lead + message);
  });
}
