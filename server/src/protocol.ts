// Xen's own requests. The client and the server both take their types from here.
import type { CodeRequests } from './protocol/code';
import type { ConvertRequests } from './protocol/convert';
import type { DiffRequests } from './protocol/diff';
import type { EditRequests } from './protocol/edit';
import type { FilesRequests } from './protocol/files';
import type { QueryRequests } from './protocol/query';
import type { SummaryRequests } from './protocol/summary';
import type { TableRequests } from './protocol/table';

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
export type Requests = QueryRequests &
  ConvertRequests &
  EditRequests &
  FilesRequests &
  CodeRequests &
  DiffRequests &
  SummaryRequests &
  TableRequests;
export type Method = keyof Requests;
export type ParamsOf<M extends Method> = Requests[M]['params'];
export type ResultOf<M extends Method> = Requests[M]['result'];
