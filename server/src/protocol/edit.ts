import type { Failure, TextEdit } from './common';
import type { Question } from './query';

export interface EditRequests {
  'xen/edit': { params: EditParams; result: EditResult };
}

export type Operation =
  | { kind: 'setValue'; value: string }
  | { kind: 'setAttribute'; name: string; value: string }
  | { kind: 'rename'; name: string }
  | { kind: 'remove' }
  | { kind: 'append' | 'insertBefore' | 'insertAfter' | 'replace'; xml: string }
  | { kind: 'create'; path: string };

export interface EditParams extends Question {
  operation: Operation;
}

/** The server returns edits and applies none. */
export interface EditResult {
  edits: TextEdit[];
  count: number;
  version: number | null;
  error?: Failure;
}
