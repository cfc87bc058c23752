// Xen's own requests. The client and the server both take their types from here.
import type { ConvertRequests } from './protocol/convert';
import type { EditRequests } from './protocol/edit';
import type { QueryRequests } from './protocol/query';
import type { WorkbenchRequests } from './protocol/workbench';

export * from './protocol/common';
export * from './protocol/convert';
export * from './protocol/edit';
export * from './protocol/query';
export * from './protocol/workbench';

/** Each method, with its parameters and its result. */
export type Requests = QueryRequests & ConvertRequests & EditRequests & WorkbenchRequests;
export type Method = keyof Requests;
export type ParamsOf<M extends Method> = Requests[M]['params'];
export type ResultOf<M extends Method> = Requests[M]['result'];
