import type { Dialect, Failure } from '../protocol';
import { attempt } from '../query/engine';
import { ENGINES } from '../query/engines';
import { checkQuery, runQuery, type Outcome } from '../query/run-query';
import { looksEmpty } from '../query/xpath';
import { XenError } from '../tree/xen-error';
import { FatalError, type InputDocument } from './documents';
import { report } from './output';

export interface SearchOptions {
  dialect: Dialect | 'auto';
  ns?: Record<string, string>;
  strictNamespaces?: boolean;
}

/** One expression, run on file after file. Each hint is given once. */
export class Search {
  private readonly given = new Set<string>();
  private whyEmpty: string[] | undefined;
  private found = false;

  constructor(
    private readonly expression: string,
    private readonly options: SearchOptions,
  ) {}

  run({ name, tree }: InputDocument): Outcome {
    const { expression, options } = this;
    const query = { tree, expression, ...options, namespaces: options.ns };
    checkQuery(query);
    const outcome = runQuery(query);
    const { dialect, matches, error } = outcome;
    if (error) {
      const isSyntax = attempt(() => ENGINES[dialect].check(expression)) !== undefined;
      throw isSyntax ? new FatalError(pointAt(expression, error)) : new XenError(error.message);
    }
    // The last hint of a damaged document repeats what reading it has reported.
    const hints = tree.wellFormed ? outcome.hints : outcome.hints.slice(0, -1);
    const isEmpty = looksEmpty(matches);
    this.found ||= !isEmpty;
    if (isEmpty) this.whyEmpty ??= hints.map((hint) => `${name}: ${hint}`);
    for (const hint of isEmpty ? [] : hints) {
      if (!this.given.has(hint)) report(`${name}: ${hint}`);
      this.given.add(hint);
    }
    return outcome;
  }

  /** Among many files most have no match, which needs no explaining unless all are so. */
  explainIfEmpty(): void {
    if (!this.found) this.whyEmpty?.forEach(report);
  }
}

/** The message, then the expression with its fault underlined. */
export function pointAt(expression: string, { message, start, end = start }: Failure): string {
  if (start === undefined || expression.length > 200) return message;
  const width = (from: number, to?: number): number => [...expression.slice(from, to)].length;
  const marks = ' '.repeat(width(0, start)) + '^'.repeat(Math.max(width(start, end), 1));
  return `${message}\n  ${expression.replace(/\s/g, ' ')}\n  ${marks}`;
}
