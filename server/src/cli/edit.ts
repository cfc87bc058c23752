import { checkOperation } from '../edits/plan';
import type { Operation } from '../protocol';
import { hasHtmlExtension } from '../shared/file-names';
import { failureOf } from '../query/run-query';
import { rewriteTask } from '../tasks/rewrite';
import { resultOf } from '../tasks/task';
import { XenError } from '../tree/xen-error';
import { deliver, forEachDocument } from './documents';
import { changeable, findInputs } from './inputs';
import type { Status } from './output';
import { pointAt, Search, type SearchOptions } from './search';

export interface EditOptions extends SearchOptions {
  inPlace?: boolean;
}

export async function edit(
  expression: string,
  given: string[],
  operation: Operation,
  options: EditOptions,
): Promise<Status> {
  const inputs = await findInputs(given, options);
  try {
    checkOperation(operation, options.html || inputs.files.some(hasHtmlExtension));
  } catch (error) {
    throw new XenError(pointAt(expressionIn(operation), failureOf(error)));
  }
  const { inPlace } = options;
  const search = new Search(expression, { ...options, computed: expressionIn(operation) });
  const status = await forEachDocument(
    inPlace ? changeable(inputs) : inputs,
    rewriteTask,
    (name) => ({ name, operation, inPlace, query: search.queryFor(name) }),
    async (input, { found, rewritten }) => {
      search.take(input.name, found);
      await deliver(input, resultOf(rewritten), inPlace);
      return found.count > 0;
    },
  );
  search.explainIfEmpty();
  return status;
}

/** The part of an operation that a failure can point into. */
function expressionIn(operation: Operation): string {
  if (operation.kind === 'create') return operation.path;
  if (operation.kind === 'move') return operation.to;
  return operation.kind === 'setFrom' ? operation.expression : '';
}
