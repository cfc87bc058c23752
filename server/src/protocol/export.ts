import type { Failure } from './common';
import type { FilesQuestion } from './files';

export interface ExportRequests {
  'xen/export': { params: ExportParams; result: ExportResult };
}

export const EXPORT_FORMATS = ['values', 'xml', 'paths', 'json', 'csv'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** For the editor's choice of a format. */
export const FORMAT_CHOICES: Record<ExportFormat, { label: string; extension: string; description: string }> = {
  values: { label: 'Values', extension: 'txt', description: 'the text of each match, one after another' },
  xml: { label: 'XML', extension: 'xml', description: 'each match with its markup' },
  paths: { label: 'Paths', extension: 'txt', description: 'one a line' },
  json: { label: 'JSON', extension: 'json', description: 'value, path, file and line of each match' },
  csv: { label: 'CSV', extension: 'csv', description: 'a row for each match, a column for each attribute and child' },
};

export interface ExportParams extends FilesQuestion {
  format: ExportFormat;
  /** What to call each of `uris` in the output. Default: its URI. */
  names?: string[];
  /** Whether CSV and paths name the file of each match. Default: if there are several `uris`. */
  namesFiles?: boolean;
  /** Writes numbers as they are shown, without the rounding errors of doubles. */
  rounded?: boolean;
  /** Formats XML with this indentation. Several matches then get the root `<results>`, and one stands alone. */
  indent?: string;
  /** A `file:` URI to write to. Without it, the result holds the text. */
  target?: string;
}

export interface ExportResult {
  text: string;
  count: number;
  error?: Failure;
}
