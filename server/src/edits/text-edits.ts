import { formatMegabytes, LIMITS, XenError } from '../tree/errors';
import type { Span } from '../tree/node';

/** Replaces a span of the text as it was before any edit of the same list. */
export interface Edit extends Span {
  text: string;
}

/** Takes edits in order, one at a time, so that millions of them need no list. */
export interface EditSink {
  replace(start: number, end: number, text: string): void;
}

/** Gives its edits to a sink, as often as it is called. */
export type EditSource = (sink: EditSink) => void;

type Text = Pick<string, 'slice' | 'length'>;

export const MANY_EDITS = 2000;

export function sourceOf(edits: Edit[]): EditSource {
  return (sink) => edits.forEach(({ start, end, text }) => sink.replace(start, end, text));
}

/** Joins every few thousand edits into one, which takes less memory and which an editor applies far faster. */
export function listOf(before: Text, source: EditSource): Edit[] {
  const edits: Edit[] = [];
  let [joined, length] = [0, before.length];
  source({
    replace(start, end, text) {
      checkLength((length += text.length - (end - start)));
      if (edits.push({ start, end, text }) - joined < MANY_EDITS) return;
      const span = { start: edits[joined].start, end };
      joined = edits.push({ ...span, text: editedSpan(before, span, edits.splice(joined)) });
    },
  });
  return edits;
}

export function insertion(offset: number, text: string): Edit {
  return { start: offset, end: offset, text };
}

export function shifted<Part extends Span>(part: Part, by: number): Part {
  return { ...part, start: part.start + by, end: part.end + by };
}

function byOffset(a: Span, b: Span): number {
  return a.start - b.start || a.end - b.end;
}

/** Sorts edits and joins those that touch, so that no client has to decide their order. Only deletions may overlap. */
export function inOrder<Each extends Edit>(edits: Each[]): Each[] {
  const joined: Each[] = [];
  for (const edit of edits.toSorted(byOffset)) {
    const last = joined.at(-1);
    if (!last || last.end < edit.start) joined.push(edit);
    else joined[joined.length - 1] = { ...last, end: Math.max(last.end, edit.end), text: last.text + edit.text };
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
  return editedSpan(text, { start: 0, end: text.length }, edits);
}

/** Takes edits in order that lie in the span. */
export function editedSpan(text: Text, span: Span, edits: Edit[]): string {
  const pieces: string[] = [];
  let at = span.start;
  for (const edit of edits) {
    pieces.push(text.slice(at, edit.start), edit.text);
    at = edit.end;
  }
  pieces.push(text.slice(at, span.end));
  return pieces.join('');
}

/** Returns the length after the edits. */
export function checkGrowth(before: number, edits: Edit[]): number {
  const after = edits.reduce((length, edit) => length + edit.text.length - (edit.end - edit.start), before);
  checkLength(after);
  return after;
}

/** By default, Xen writes no document that it would refuse to read. */
export function checkLength(length: number, limit: number = LIMITS.fileBytes): void {
  if (length > limit) throw new XenError(`The result would be larger than the limit of ${formatMegabytes(limit)}.`);
}
