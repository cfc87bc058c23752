import { alignedTree, rowsOf } from '../output/summary';
import type { NamespaceOptions } from '../query/namespaces';
import { emptySummary, mergeSummary } from '../summary/summary';
import { type Summarizing, summaryTask } from '../tasks/summary';
import { findInputs, forEachDocument, type InputOptions } from './inputs';
import { onTerminal, print, type Status } from './output';

type Options = InputOptions & NamespaceOptions & { json?: boolean };

export async function summarizeFiles(given: string[], options: Options): Promise<Status> {
  const inputs = await findInputs(given, options);
  const summary = emptySummary();
  const paramsFor = (name: string): Summarizing => ({ ...options, name, isOnlyFile: inputs.files.length === 1 });
  const status = await forEachDocument(inputs, summaryTask, paramsFor, (_, { summary: ofFile }) => {
    mergeSummary(summary, ofFile);
    return ofFile.paths.length > 1;
  });
  if (summary.paths[0].count === 0) return status;
  const rows = rowsOf(summary);
  const lines = options.json ? ['[', rows.map((row) => JSON.stringify(row)).join(',\n'), ']'] : alignedTree(rows);
  print(`${onTerminal(lines.join('\n'))}\n`);
  return status;
}
