import { clipEnd, formatCount } from '../../../shared/text';
import type { Span } from '../../../tree/node';
import { QueryError } from '../../engine';

/** An error without a span yet. It does not extend `Error`, since `castable` would pay for each stack trace. */
export class DynamicError {
  constructor(
    /** The specification's, such as `XPTY0004`. */
    readonly code: string,
    readonly message: string,
    /** The QName and the sequence that `error()` was given, for XQuery's `catch`. Their types import this file. */
    readonly raised?: { name?: unknown; value?: readonly unknown[] },
  ) {}
}

export function fail(code: string, message: string, raised?: DynamicError['raised']): never {
  throw new DynamicError(code, message, raised);
}

/** Its message starts with the specification's code. */
export class CodedError extends QueryError {
  /** Set if the error arose while the query ran. */
  declare cause?: DynamicError;
}

export function errorAt({ start, end }: Span, code: string, message: string, correction?: string): QueryError {
  return new CodedError(`${code}: ${message}`, start, end, correction, code);
}

/** Turns a DynamicError into a QueryError at this span. Any other error stays as it is. */
export function located(error: unknown, span: Span): unknown {
  if (!(error instanceof DynamicError)) return error;
  return Object.assign(errorAt(span, error.code, error.message), { cause: error });
}

/** Undefined if the work fails. */
export function orUndefined<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof DynamicError) return undefined;
    throw error;
  }
}

/** A value, for a message. Backslashes stay single, as the user wrote them in a pattern. */
export function excerpt(text: string): string {
  return JSON.stringify(clipEnd(text, 60)).replaceAll('\\\\', '\\');
}

/** Past these, a query ends with a message. Otherwise the process would run out of memory, or seem to hang. */
export const LIMITS_31 = {
  range: 10_000_000,
  sequence: 50_000_000,
  /** Of one pattern in one text. */
  matches: 5_000_000,
  /** Of a product or a quotient. */
  digits: 100_000,
  /** Of XQuery's functions, without tail calls. */
  callDepth: 10_000,
  memoryBytes: 1200 * 1024 * 1024,
};

export function checkLength(length: number): void {
  if (length <= LIMITS_31.sequence) return;
  fail('XPDY0130', `A sequence is longer than the limit of ${formatCount(LIMITS_31.sequence)} items.`);
}
