import type * as vscode from 'vscode';
import type { Item, Question } from '../../../server/src/protocol';

export type DialectChoice = NonNullable<Question['dialect']>;

/** A question that is not tied to one document. */
export type Query = Omit<Question, 'uri' | 'strictNamespaces' | 'variables'>;

/** A query as the history stores it. */
export interface RecentQuery extends Pick<Query, 'expression' | 'dialect'> {
  fromCursor?: boolean;
}

export type Action =
  | ({ kind: 'fill' } & RecentQuery)
  | { kind: 'pin'; dialect: DialectChoice }
  | { kind: 'match'; item: Item; index: number }
  | { kind: 'command'; command: string }
  | { kind: 'copyPortable' | 'together' | 'submit' };

export interface Row extends vscode.QuickPickItem {
  /** What Enter does. A row without one only informs. */
  action?: Action;
  /** The whole of a message that is too long for a row. */
  message?: string;
}

/** What the box shows at one moment. */
export interface View {
  summary?: string;
  /** Only the selection is queried. */
  isLimited?: boolean;
  rows: Row[];
  /** The row to start on. Default: the first with an action. */
  active?: Row;
}
