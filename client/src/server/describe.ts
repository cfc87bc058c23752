import type * as vscode from 'vscode';
import type { QueryResult, Question } from '../../../server/src/protocol';
import type { XenClient } from './xen-client';

export type Description = Pick<QueryResult, 'html' | 'messages' | 'limitedTo'>;

/** How the server reads a document, and whether `within` limits it. Every answer says so, whatever the expression. */
export function describe(
  client: XenClient,
  { uri, html, within }: Pick<Question, 'uri' | 'html' | 'within'>,
  token?: vscode.CancellationToken,
): Promise<Description> {
  return client.request('xen/query', { uri, html, within, expression: '/*', dialect: 'xpath', limit: 0 }, token);
}
