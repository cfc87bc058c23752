// Xen's own requests. The client and the server both take their types from here.
import type * as code from './protocol/code';
import type * as common from './protocol/common';
import type * as convert from './protocol/convert';
import type * as diff from './protocol/diff';
import type * as edit from './protocol/edit';
import type * as files from './protocol/files';
import type * as query from './protocol/query';
import type * as summary from './protocol/summary';
import type * as table from './protocol/table';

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
  'xen/query': { params: query.QueryParams; result: query.QueryResult };
  'xen/ranges': { params: query.QueryParams; result: query.RangesResult };
  'xen/complete': { params: query.CompleteParams; result: query.CompleteResult };
  'xen/path': { params: common.PositionParams; result: query.PathResult | null };
  'xen/oneLine': { params: query.OneLineParams; result: { expression: string } };
  /** Gives XPath 1.0. */
  'xen/example': { params: query.ExampleParams; result: query.ExpressionResult };
  'xen/sheetLines': { params: query.SheetLinesParams; result: { text: string; error?: common.Failure } };
  'xen/convert': { params: convert.ConvertParams; result: convert.ConvertResult };
  'xen/insert': { params: convert.InsertParams; result: convert.InsertResult };
  'xen/edit': { params: edit.EditParams; result: edit.EditResult };
  'xen/checkEdit': { params: { operation: edit.Operation; html?: boolean }; result: common.Fallible };
  'xen/checkFile': { params: edit.CheckFileParams; result: edit.CheckFileResult };
  'xen/format': { params: edit.FormatParams; result: edit.FormatResult };
  'xen/extract': { params: edit.ExtractParams; result: edit.ExtractResult };
  'xen/escape': { params: edit.EscapeParams; result: edit.EscapeResult };
  'xen/generate': { params: { path: string }; result: edit.GenerateResult };
  'xen/findFiles': { params: files.FindFilesParams; result: files.FindFilesResult };
  'xen/queryFiles': { params: files.QueryFilesParams; result: files.QueryFilesResult };
  'xen/export': { params: files.ExportParams; result: files.ExportResult };
  'xen/unpack': { params: { uri: string }; result: { text: string; error?: common.Failure } };
  'xen/code': { params: code.CodeParams; result: code.CodeResult };
  'xen/portable': { params: query.Question; result: code.PortableResult };
  'xen/assertions': { params: code.AssertionsParams; result: code.CodeResult };
  'xen/diff': { params: diff.DiffParams; result: diff.DiffResult };
  'xen/summary': { params: { uris: string[] }; result: summary.SummaryResult };
  /** JSON that lacks a single key at its top gets the root `root`. */
  'xen/fromJson': { params: { text: string; indent?: string }; result: edit.ExtractResult };
  'xen/records': { params: common.PositionParams; result: query.ExpressionResult };
  'xen/table': { params: table.TableParams & { offset: number; limit: number }; result: table.TablePage };
  'xen/tableCell': { params: table.CellParams; result: table.CellResult };
  'xen/exportTable': { params: table.ExportTableParams; result: files.ExportResult };
}

export type Method = keyof Requests;
export type ParamsOf<M extends Method> = Requests[M]['params'];
export type ResultOf<M extends Method> = Requests[M]['result'];
