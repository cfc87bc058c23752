import type { HintCode } from '../../protocol';
import type { Span } from '../../tree/node';
import { type Hint, QueryError, replaceSpan } from '../engine';
import { GroovyError } from './errors';

/** A part of the expression, and the text that should replace it. */
export interface Replacement extends Span {
  text: string;
}

export const replacing = ({ start, end }: Span, text: string): Replacement => ({ start, end, text });
export const appending = ({ end }: Span, text: string): Replacement => ({ start: end, end, text });

/** What one evaluation has to tell the user. */
export class Notes {
  private readonly codes = new Map<string, HintCode>();
  readonly corrections = new Set<string>();

  constructor(readonly expression: string) {}

  source({ start, end }: Span): string {
    return this.expression.slice(start, end);
  }

  get hints(): Hint[] {
    return Array.from(this.codes, ([text, code]) => ({ code, text }));
  }

  hint(code: HintCode, text: string, ...replacements: Replacement[]): void {
    this.codes.set(text, code);
    if (replacements.length > 0) this.corrections.add(applyReplacements(this.expression, replacements));
  }

  error(message: string, { start, end }: Span, ...replacements: Replacement[]): QueryError {
    const correction = replacements.length > 0 ? applyReplacements(this.expression, replacements) : undefined;
    return new QueryError(message, start, end, correction);
  }

  /** Turns a GroovyError into a QueryError at this span. Other errors are returned unchanged. */
  located(error: unknown, span: Span, ...replacements: Replacement[]): unknown {
    return error instanceof GroovyError ? this.error(error.message, span, ...replacements) : error;
  }
}

/** Insertions at the same place come out in their order. */
export function applyReplacements(expression: string, replacements: Replacement[]): string {
  return replacements
    .toSorted((a, b) => a.start - b.start || a.end - b.end)
    .reduceRight((corrected, replacement) => replaceSpan(corrected, replacement, replacement.text), expression);
}
