import type { HintCode } from '../../protocol';
import type { Span } from '../../tree/node';
import { type Hint, QueryError, replaceSpan } from '../engine';
import { Fault } from './fault';

/** A part of the expression, and the text that should replace it. */
export interface Mend extends Span {
  text: string;
}

export const replacing = ({ start, end }: Span, text: string): Mend => ({ start, end, text });
export const appending = ({ end }: Span, text: string): Mend => ({ start: end, end, text });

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

  hint(code: HintCode, text: string, ...mends: Mend[]): void {
    this.codes.set(text, code);
    if (mends.length > 0) this.corrections.add(this.mended(mends));
  }

  error(message: string, { start, end }: Span, ...mends: Mend[]): QueryError {
    return new QueryError(message, start, end, mends.length > 0 ? this.mended(mends) : undefined);
  }

  /** Gives a Fault its place. Other errors pass. */
  located(error: unknown, span: Span, ...mends: Mend[]): unknown {
    return error instanceof Fault ? this.error(error.message, span, ...mends) : error;
  }

  private mended(mends: Mend[]): string {
    return applyMends(this.expression, mends);
  }
}

/** Insertions at the same place come out in their order. */
export function applyMends(expression: string, mends: Mend[]): string {
  return mends
    .toSorted((a, b) => a.start - b.start || a.end - b.end)
    .reduceRight((mended, mend) => replaceSpan(mended, mend, mend.text), expression);
}
