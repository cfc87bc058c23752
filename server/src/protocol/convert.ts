import type { Failure, Range } from './common';

export interface ConvertRequests {
  'xen/convert': { params: ConvertParams; result: ConvertResult };
}

export interface ConvertParams {
  uri: string;
  /** Default: the whole document. */
  range?: Range;
  target: string;
  form?: 'snippet' | 'program';
  loops?: boolean;
}

export interface ConvertResult {
  code: string;
  language: string;
  imports: string[];
  warnings: string[];
  error?: Failure;
}
