import type { CodeResult } from './code';
import type { DocumentParams, Failure, Range } from './common';
import type { Question } from './query';

export interface CheckRequests {
  'xen/sheetLines': { params: SheetLinesParams; result: { text: string; error?: Failure } };
  'xen/assertions': { params: AssertionsParams; result: CodeResult };
}

/** The directives of a sheet that make a query a rule. */
export const RULE_KINDS = ['forbid', 'assert'] as const;
export type RuleKind = (typeof RULE_KINDS)[number];

/** Asks for the text that adds a query to the end of a sheet. `uri` is that of the sheet, which counts as empty unless it is open. */
export interface SheetLinesParams extends Question {
  /** The URI of the file that the query is about. */
  source: string;
  rule?: RuleKind;
  message?: string;
}

export const TEST_TARGETS = ['groovy', 'junit', 'pytest'] as const;
export type TestTarget = (typeof TEST_TARGETS)[number];

export interface AssertionsParams extends DocumentParams {
  target: TestTarget;
  /** An empty range stands for the node there. */
  ranges: Range[];
  /** The path by which the test opens the document. Default: the file's name. */
  file?: string;
}
