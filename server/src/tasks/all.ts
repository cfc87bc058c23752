// A worker finds its task here by name.
import * as check from './check';
import * as commandLine from './command-line';
import * as convert from './convert';
import * as derive from './derive';
import * as diff from './diff';
import * as edit from './edit';
import * as extract from './extract';
import * as files from './files';
import * as format from './format';
import * as query from './query';
import * as rewrite from './rewrite';
import * as summary from './summary';
import * as table from './table';
import type { Task } from './task';

const ALL = [check, commandLine, convert, derive, diff, edit, extract, files, format, query, rewrite, summary, table];

export function taskNamed(name: string): Task<never, unknown> {
  return Object.assign({}, ...ALL)[`${name}Task`];
}
