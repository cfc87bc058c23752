import type { DocumentParams, Fallible, Position, Range } from './common';
import type { ExpressionResult, Question } from './query';

export const CODE_TARGETS = ['groovy', 'java', 'python', 'csharp', 'javascript', 'xmllint'] as const;
export type CodeTarget = (typeof CODE_TARGETS)[number];

/** Give either `expression` or `position`. */
export interface CodeParams extends Omit<Question, 'expression'> {
  target: CodeTarget;
  expression?: string;
  position?: Position;
  /** The path by which the code opens the document. Default: the file's name; what is not a file goes into the code. */
  file?: string;
}

export interface CodeResult extends Fallible {
  code: string;
  warnings: string[];
}

/** A query as XPath 1.0 that needs no namespace bindings in any engine. */
export interface PortableResult extends ExpressionResult {
  /** Set when it only happens to select the same nodes. */
  warning?: string;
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
