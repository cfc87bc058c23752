import { VALUES_IN_ROW } from '../output/summary';
import type { NamespaceOptions } from '../query/namespaces';
import { summarize, type Summary } from '../summary/summary';
import { commonest } from '../summary/values';
import { DOCUMENT } from '../tree/node';
import { type InputParams, requireWellFormed } from './command-line';
import { linearTask } from './task';

export type Summarizing = InputParams & NamespaceOptions & { isOnlyFile: boolean };
type Summarized = { warnings: string[]; summary: Summary };

export const summaryTask = linearTask<Summarizing, Summarized>('summary', (tree, params) => {
  const warnings = requireWellFormed(tree, params);
  const summary = summarize(tree, [DOCUMENT], params);
  // The rarer values matter only to a merge with other files, and are slow to pass between threads.
  if (params.isOnlyFile)
    for (const { values } of summary.paths) values.counts = new Map(commonest(values, VALUES_IN_ROW));
  return { warnings, summary };
});
