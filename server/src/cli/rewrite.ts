// `xen edit` and `xen format`, which print a changed document or write it over its file.
import { checkOperation } from '../edits/plan';
import { partAt } from '../files/archives';
import { identityOf, statsOf } from '../files/read';
import { overwrite } from '../files/write';
import type { Operation } from '../protocol';
import { failureOf } from '../query/run-query';
import { hasHtmlExtension, PART_IS_READ_ONLY } from '../shared/file-names';
import { type Editing, reformatTask, type Reformatting, rewriteTask, type Rewritten } from '../tasks/rewrite';
import { resultOf } from '../tasks/task';
import { XenError } from '../tree/errors';
import { findInputs, forEachDocument, type Input, type InputOptions, type Inputs, STDIN } from './inputs';
import { print, report, Status } from './output';
import { pointAt, Search, type SearchOptions } from './search';

const WIDEST_INDENT = 16;
const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

type EditOptions = SearchOptions & { operation: Operation; inPlace?: boolean };

interface FormatOptions extends InputOptions {
  minify?: boolean;
  indent: string;
  width?: string;
  inPlace?: boolean;
  check?: boolean;
}

export async function edit(expression: string, given: string[], options: EditOptions): Promise<Status> {
  const { operation, inPlace } = options;
  const named = await findInputs(given, options);
  try {
    checkOperation(operation, options.html || named.files.some(hasHtmlExtension));
  } catch (error) {
    throw new XenError(pointAt(expressionIn(operation), failureOf(error)));
  }
  const search = new Search(expression, { ...options, computed: expressionIn(operation) });
  const inputs = inPlace ? changeable(named) : named;
  const paramsFor = (name: string): Editing => ({ name, operation, inPlace, query: search.queryFor(name) });
  const status = await forEachDocument(inputs, rewriteTask, paramsFor, async (input, { found, rewritten }) => {
    search.take(input.name, found);
    await deliver(input, resultOf(rewritten), inPlace);
    return found.count > 0;
  });
  search.explainIfEmpty();
  return status;
}

/** The part of an operation that a failure can point into. */
function expressionIn(operation: Operation): string {
  if (operation.kind === 'create') return operation.path;
  if (operation.kind === 'move') return operation.to;
  return operation.kind === 'setFrom' ? operation.expression : '';
}

export async function format(given: string[], options: FormatOptions): Promise<Status> {
  const { minify, indent, width = '0', inPlace, check, recover } = options;
  if (!/^\d+$/.test(width)) throw new XenError(`--width takes a number of columns, not "${width}".`);
  const style = { mode: minify ? 'minify' : 'pretty', unit: unitOf(indent), width: Number(width) } as const;
  const named = await findInputs(given, options);
  const inputs = inPlace ? changeable(named) : named;
  let wouldChange = false;
  const paramsFor = (name: string): Reformatting => ({ ...style, name, inPlace, check, recover });
  const status = await forEachDocument(inputs, reformatTask, paramsFor, async (input, { rewritten }) => {
    if (!check) await deliver(input, rewritten, inPlace);
    else if (rewritten.pieces) print(`${input.name}\n`);
    wouldChange ||= rewritten.pieces !== undefined;
    return true;
  });
  return status === Status.Found && check && wouldChange ? Status.WouldChange : status;
}

function unitOf(indent: string): string {
  if (indent === 'tab') return '\t';
  if (/^\d+$/.test(indent) && Number(indent) <= WIDEST_INDENT) return ' '.repeat(Number(indent));
  throw new XenError(`--indent takes a number of spaces up to ${WIDEST_INDENT}, or tab; not "${indent}".`);
}

/** The inputs that can be changed in place. A file that has two names among them is changed once. */
function changeable(inputs: Inputs): Inputs {
  if (inputs.files.includes(STDIN)) throw new XenError('--in-place needs a file, not standard input.');
  const files = new Map<string, string>();
  const failures = new Set(inputs.failures);
  for (const path of inputs.files) {
    const stats = statsOf(path);
    const identity = identityOf(path);
    const part = partAt(path);
    if (part) failures.add(`${part.archive}: ${PART_IS_READ_ONLY} Without --in-place, the result is printed.`);
    else if (stats && !stats.isFile()) failures.add(`${path}: --in-place needs a regular file.`);
    else if (!files.has(identity)) files.set(identity, path);
  }
  return { ...inputs, files: [...files.values()], failures: [...failures], inPlace: true };
}

/** Writes a changed document over its file, or else prints it. */
async function deliver({ path, name }: Input, rewritten: Rewritten, inPlace?: boolean): Promise<void> {
  const { pieces, original, stream, warnings } = rewritten;
  if (pieces && inPlace) await uninterrupted(() => overwrite(path, pieces, original));
  else pieces?.forEach(print);
  for (const warning of stream?.(print) ?? warnings) report(`${name}: ${warning}`);
}

/** Ctrl+C during the work ends the process only after it, so that no file is left half written. */
async function uninterrupted(work: () => void): Promise<void> {
  let received: NodeJS.Signals | undefined;
  const hold = (signal: NodeJS.Signals): void => void (received = signal);
  for (const signal of ENDING_SIGNALS) process.on(signal, hold);
  try {
    work();
  } finally {
    // The event loop polls for signals once in each turn, and may have done so in this one already.
    await new Promise(setImmediate);
    await new Promise(setImmediate);
    for (const signal of ENDING_SIGNALS) process.off(signal, hold);
    if (received) process.kill(process.pid, received);
  }
}
