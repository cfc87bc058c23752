import type * as vscode from 'vscode';
import type { DialectChoice, Query } from './types';

const RECENT_KEY = 'query.recent';
const DIALECT_KEY = 'query.dialect';
const MAX_RECENT = 20;

/** What the query box remembers in a workspace. */
export class QueryMemory {
  constructor(private readonly state: vscode.Memento) {}

  get recent(): Query[] {
    return this.state.get(RECENT_KEY, []);
  }

  get dialect(): DialectChoice {
    return this.state.get(DIALECT_KEY, 'auto');
  }

  remember({ expression, dialect }: Query): void {
    const others = this.recent.filter((query) => query.expression !== expression);
    void this.state.update(RECENT_KEY, [{ expression, dialect }, ...others].slice(0, MAX_RECENT));
  }

  pin(dialect: DialectChoice): void {
    void this.state.update(DIALECT_KEY, dialect);
  }
}
