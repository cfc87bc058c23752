// A worker finds its task here by name. The compiler refuses a name in TaskName that has no task here.
import { checkTask } from './check';
import { searchTask } from './command-line';
import { convertTask } from './convert';
import { assertionsTask, codeTask, exampleTask, portableTask } from './derive';
import { diffTask } from './diff';
import { editTask } from './edit';
import { extractTask } from './extract';
import { answerTask, columnsTask, exportTask, snapshotTask } from './files';
import { formatTask } from './format';
import { insertTask } from './insert';
import { fromJsonTask, toJsonTask } from './json';
import { completeTask, queryTask, rangesTask } from './query';
import { reformatTask, rewriteTask } from './rewrite';
import { summaryTask } from './summary';
import { arrangeTask, cellTask, recordsTask, tableTask } from './table';
import type { Task, TaskName } from './task';

export const TASKS: Record<TaskName, Task<never, unknown>> = {
  answer: answerTask,
  arrange: arrangeTask,
  cell: cellTask,
  assertions: assertionsTask,
  check: checkTask,
  code: codeTask,
  columns: columnsTask,
  complete: completeTask,
  convert: convertTask,
  diff: diffTask,
  edit: editTask,
  example: exampleTask,
  export: exportTask,
  extract: extractTask,
  format: formatTask,
  fromJson: fromJsonTask,
  insert: insertTask,
  portable: portableTask,
  query: queryTask,
  ranges: rangesTask,
  records: recordsTask,
  reformat: reformatTask,
  rewrite: rewriteTask,
  search: searchTask,
  snapshot: snapshotTask,
  summary: summaryTask,
  table: tableTask,
  toJson: toJsonTask,
};
