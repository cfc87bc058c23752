import { searchTask } from './command-line';
import { tableTask } from './table';
import { convertTask } from './convert';
import { codeTask, exampleTask, portableTask } from './derive';
import { editTask } from './edit';
import { extractTask } from './extract';
import { answerTask, columnsTask, exportTask } from './files';
import { formatTask } from './format';
import { completeTask, queryTask, rangesTask } from './query';
import { reformatTask, rewriteTask } from './rewrite';
import { snapshotTask } from './snapshot';
import type { Task } from './task';

export const TASKS: Task<never, unknown>[] = [
  queryTask,
  rangesTask,
  completeTask,
  convertTask,
  editTask,
  formatTask,
  extractTask,
  exampleTask,
  codeTask,
  portableTask,
  answerTask,
  columnsTask,
  exportTask,
  searchTask,
  tableTask,
  rewriteTask,
  reformatTask,
  snapshotTask,
];
