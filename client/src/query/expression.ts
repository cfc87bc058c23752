import type { Completion, Failure } from '../../../server/src/protocol';
import { clipEnd, clipStart } from '../../../server/src/shared/text';

const EXCERPT_REACH = 28;

/** A quick pick does not tell where its caret is, but it is at the end of what was just typed or deleted. */
export function caretAfterEdit(before: string, after: string): number {
  const shorter = Math.min(before.length, after.length);
  let prefix = 0;
  while (prefix < shorter && before[prefix] === after[prefix]) prefix++;
  let suffix = 0;
  while (suffix < shorter - prefix && before.at(-1 - suffix) === after.at(-1 - suffix)) suffix++;
  const [deleted, inserted] = [before, after].map((text) => text.length - prefix - suffix);
  // Text pasted over other text may end as that did, by chance.
  return deleted > 0 && inserted > 1 ? after.length : after.length - suffix;
}

export function complete(expression: string, { start, end, text }: Completion): string {
  return expression.slice(0, start) + text + expression.slice(end);
}

/** A completion replaces the whole word, so it must hold what stands after the caret, such as `title` in `//|title`. */
export function keepsRest(expression: string, caret: number, { start, end, text }: Completion): boolean {
  const rest = expression.slice(caret, end).replace(/['"]$/, '');
  return start === caret ? text.startsWith(rest) : text.includes(rest);
}

/** The part of the expression around a failure, with a mark at the place. */
export function markFailure(expression: string, { start }: Failure): string | undefined {
  if (start === undefined) return undefined;
  const before = clipStart(expression.slice(0, start), EXCERPT_REACH);
  return `At character ${start + 1}: ${before} ▶ ${clipEnd(expression.slice(start), EXCERPT_REACH)}`;
}

/** The fault is at the end, or in a value that is being typed, which begins just after its unclosed quote. */
export function isUnfinished(expression: string, { start = -1 }: Failure, completions: Completion[]): boolean {
  const typing = completions.find((completion) => completion.kind === 'value');
  return start >= (typing ? typing.start - 1 : expression.trimEnd().length);
}
