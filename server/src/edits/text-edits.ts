import { formatMegabytes, LIMITS } from '../tree/limits';
import type { Span } from '../tree/node';
import { XenError } from '../tree/xen-error';

/** Replaces a span of the text as it was before any edit of the same list. */
export interface Edit extends Span {
  text: string;
}

const MANY_EDITS = 2000;

export function insertion(offset: number, text: string): Edit {
  return { start: offset, end: offset, text };
}

export function deletion({ start, end }: Span): Edit {
  return { start, end, text: '' };
}

function byOffset(a: Span, b: Span): number {
  return a.start - b.start || a.end - b.end;
}

/** Sorts edits and joins those that touch, so that no client has to decide their order. Only deletions may overlap. */
export function inOrder(edits: Edit[]): Edit[] {
  const joined: Edit[] = [];
  for (const edit of edits.toSorted(byOffset)) {
    const last = joined.at(-1);
    if (last && edit.start <= last.end) {
      last.end = Math.max(last.end, edit.end);
      last.text += edit.text;
    } else {
      joined.push({ ...edit });
    }
  }
  return joined;
}

/** Where the text of each edit starts in the result. */
export function newStarts(edits: Edit[]): Map<Edit, number> {
  const starts = new Map<Edit, number>();
  let shift = 0;
  for (const edit of edits.toSorted(byOffset)) {
    starts.set(edit, edit.start + shift);
    shift += edit.text.length - (edit.end - edit.start);
  }
  return starts;
}

/** Takes edits in order. */
export function applyEdits(text: string, edits: Edit[]): string {
  checkGrowth(text.length, edits);
  const pieces: string[] = [];
  let at = 0;
  for (const edit of edits) {
    pieces.push(text.slice(at, edit.start), edit.text);
    at = edit.end;
  }
  pieces.push(text.slice(at));
  return pieces.join('');
}

/** Joins thousands of edits into one, which an editor applies far faster. */
export function coarsen(text: string, edits: Edit[]): Edit[] {
  if (edits.length < MANY_EDITS) return edits;
  const [{ start }, { end }] = [edits[0], edits.at(-1)!];
  return [{ start, end, text: applyEdits(text.slice(0, end), edits).slice(start) }];
}

export function checkGrowth(before: number, edits: Edit[]): void {
  checkLength(edits.reduce((length, edit) => length + edit.text.length - (edit.end - edit.start), before));
}

/** Xen writes no document that it would refuse to read. */
export function checkLength(length: number): void {
  if (length > LIMITS.fileBytes) {
    throw new XenError(`The result would be larger than the limit of ${formatMegabytes(LIMITS.fileBytes)}.`);
  }
}
