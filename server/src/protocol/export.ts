import type { Failure } from './common';
import type { FilesQuestion } from './files';

export interface ExportRequests {
  'xen/export': { params: ExportParams; result: ExportResult };
}

export const EXPORT_FORMATS = ['values', 'xml', 'paths', 'json', 'csv'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export interface ExportParams extends FilesQuestion {
  format: ExportFormat;
  /** What to call each of `uris` in the output. Default: its URI. */
  names?: string[];
  /** Whether CSV and paths name the file of each match. Default: if there are several `uris`. */
  namesFiles?: boolean;
  /** A `file:` URI to write to. Without it, the result holds the text. */
  target?: string;
}

export interface ExportResult {
  text: string;
  count: number;
  error?: Failure;
}
