import type * as vscode from 'vscode';
import type { DialectChoice, Query, RecentQuery } from './types';

const RECENT_KEY = 'query.recent';
const DIALECT_KEY = 'query.dialect';
const MAX_RECENT = 20;

/** What the query box remembers in a workspace. */
export class QueryMemory {
  constructor(private readonly state: vscode.Memento) {}

  get recent(): RecentQuery[] {
    return this.state.get(RECENT_KEY, []);
  }

  get dialect(): DialectChoice {
    return this.state.get(DIALECT_KEY, 'auto');
  }

  remember({ expression, dialect, context }: Query): void {
    const others = this.recent.filter((query) => query.expression !== expression);
    const latest: RecentQuery = { expression, dialect, fromCursor: context !== undefined };
    void this.state.update(RECENT_KEY, [latest, ...others].slice(0, MAX_RECENT));
  }

  pin(dialect: DialectChoice): void {
    void this.state.update(DIALECT_KEY, dialect);
  }
}
