import type { Failure, Position } from './common';
import type { Question } from './query';

export interface CodeRequests {
  'xen/code': { params: CodeParams; result: CodeResult };
  'xen/portable': { params: Question; result: PortableResult };
}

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

export interface CodeResult {
  code: string;
  warnings: string[];
  error?: Failure;
}

/** A query as XPath 1.0 that needs no namespace bindings in any engine. */
export interface PortableResult {
  expression: string;
  /** Set when it only happens to select the same nodes. */
  warning?: string;
  error?: Failure;
}
