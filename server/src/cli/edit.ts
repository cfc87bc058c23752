import { realpathSync, statSync } from 'node:fs';
import { checkOperation, planEdit } from '../edits/plan';
import { editBytes, repertoireOf } from '../files/encode';
import { replaceFile } from '../files/write';
import type { Operation } from '../protocol';
import { failureOf } from '../query/run-query';
import { XenError } from '../tree/xen-error';
import { forEachDocument } from './documents';
import { findInputs, STDIN } from './inputs';
import { print, type Status } from './output';
import { pointAt, Search, type SearchOptions } from './search';

export interface EditOptions extends SearchOptions {
  inPlace?: boolean;
}

export function edit(expression: string, given: string[], operation: Operation, options: EditOptions): Status {
  try {
    checkOperation(operation);
  } catch (error) {
    throw new XenError(pointAt(operation.kind === 'create' ? operation.path : '', failureOf(error)));
  }
  const inputs = findInputs(given);
  if (options.inPlace && inputs.files.includes(STDIN))
    throw new XenError('--in-place needs a file, not standard input.');
  const search = new Search(expression, options);
  const isFirstVisit = visitTracker();
  const status = forEachDocument(inputs, { keepBytes: true }, (input) => {
    const { path, tree, decoded, bytes } = input;
    if (options.inPlace && !isFirstVisit(path)) return false;
    const { edits, count } = planEdit(tree, search.run(input).matches, operation, repertoireOf(decoded.encoding));
    const result = edits.length > 0 ? editBytes(bytes!, decoded, edits) : bytes!;
    if (!options.inPlace) print(result);
    else if (edits.length > 0) replaceFile(path, result);
    return count > 0;
  });
  search.explainIfEmpty();
  return status;
}

/** A file that has two names among the inputs is edited once. */
function visitTracker(): (path: string) => boolean {
  const visited = new Set<string>();
  return (path) => {
    if (!statSync(path).isFile()) throw new XenError('--in-place needs a regular file.');
    const real = realpathSync(path);
    return !visited.has(real) && Boolean(visited.add(real));
  };
}
