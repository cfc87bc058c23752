// Xen's own requests. The client and the server both take their types from here.
import type * as xen from './protocol';

export * from './protocol/code';
export * from './protocol/common';
export * from './protocol/convert';
export * from './protocol/diff';
export * from './protocol/edit';
export * from './protocol/files';
export * from './protocol/query';
export * from './protocol/summary';
export * from './protocol/table';

/** Each method, with its parameters and its result. */
export interface Requests {
  'xen/query': { params: xen.QueryParams; result: xen.QueryResult };
  'xen/ranges': { params: xen.QueryParams; result: xen.RangesResult };
  'xen/complete': { params: xen.CompleteParams; result: xen.CompleteResult };
  'xen/path': { params: xen.PositionParams; result: xen.PathResult | null };
  'xen/oneLine': { params: xen.OneLineParams; result: { expression: string } };
  /** Gives XPath 1.0. */
  'xen/example': { params: xen.ExampleParams; result: xen.ExpressionResult };
  'xen/sheetLines': { params: xen.SheetLinesParams; result: { text: string; error?: xen.Failure } };
  'xen/convert': { params: xen.ConvertParams; result: xen.ConvertResult };
  'xen/insert': { params: xen.InsertParams; result: xen.InsertResult };
  'xen/edit': { params: xen.EditParams; result: xen.EditResult };
  'xen/checkEdit': { params: { operation: xen.Operation; html?: boolean }; result: xen.Fallible };
  'xen/checkFile': { params: xen.CheckFileParams; result: xen.CheckFileResult };
  'xen/format': { params: xen.FormatParams; result: xen.FormatResult };
  'xen/extract': { params: xen.ExtractParams; result: xen.ExtractResult };
  'xen/escape': { params: xen.EscapeParams; result: xen.EscapeResult };
  'xen/generate': { params: { path: string }; result: xen.GenerateResult };
  'xen/findFiles': { params: xen.FindFilesParams; result: xen.FindFilesResult };
  'xen/queryFiles': { params: xen.QueryFilesParams; result: xen.QueryFilesResult };
  'xen/export': { params: xen.ExportParams; result: xen.ExportResult };
  'xen/unpack': { params: { uri: string }; result: { text: string; error?: xen.Failure } };
  'xen/code': { params: xen.CodeParams; result: xen.CodeResult };
  'xen/portable': { params: xen.Question; result: xen.PortableResult };
  'xen/assertions': { params: xen.AssertionsParams; result: xen.CodeResult };
  'xen/diff': { params: xen.DiffParams; result: xen.DiffResult };
  'xen/summary': { params: { uris: string[] }; result: xen.SummaryResult };
  /** JSON that lacks a single key at its top gets the root `root`. */
  'xen/fromJson': { params: { text: string; indent?: string }; result: xen.ExtractResult };
  'xen/records': { params: xen.PositionParams; result: xen.ExpressionResult };
  'xen/table': { params: xen.TableParams & { offset: number; limit: number }; result: xen.TablePage };
  'xen/tableCell': { params: xen.CellParams; result: xen.CellResult };
  'xen/exportTable': { params: xen.ExportTableParams; result: xen.ExportResult };
}

export type Method = keyof Requests;
export type ParamsOf<M extends Method> = Requests[M]['params'];
export type ResultOf<M extends Method> = Requests[M]['result'];
