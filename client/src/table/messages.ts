// What passes between a table's panel and the grid in its webview.
import type { RowPlace, TablePage, TableView } from '../../../server/src/protocol';

/** A cell as the user has seen it. `revision` says which text the place is in. */
export interface SeenCell {
  place?: RowPlace;
  revision: number;
  column: string;
  text: string;
}

export type FromGrid =
  | { kind: 'rows'; id: number; offset: number; limit: number; view: TableView }
  | { kind: 'view'; view: TableView }
  | { kind: 'select' | 'goTo' | 'copy'; cell: SeenCell }
  | { kind: 'set'; cell: SeenCell; value: string }
  | { kind: 'undo' | 'redo' | 'save' };

export type ToGrid =
  /** There is no page if the document has changed meanwhile. A refresh then follows. */
  | { kind: 'page'; id: number; revision: number; page?: TablePage }
  | { kind: 'refresh' }
  | { kind: 'columns'; hidden: string[]; reveal?: string };
