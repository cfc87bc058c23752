// What is done to each of many files.
import { columnsOf, type Layout, partOf } from '../export/formats';
import { type FileAnswer, UNKNOWN_PREFIX } from '../protocol';
import { hasXmlExtension } from '../shared/file-names';
import { damageHint } from '../query/document-hints';
import { runForReader } from '../query/rounding';
import { type DialectQuery, type Outcome, runQuery } from '../query/run-query';
import type { Tree } from '../tree/tree';
import { XenError } from '../tree/xen-error';
import { messagesIn } from './messages';
import { rangeOf } from './positions';
import { type Asked, itemMaker, queryOf } from './questions';
import type { Task } from './task';

export type Answered = Omit<FileAnswer, 'uri'>;

export const answerTask: Task<Asked & { limit: number; explains: boolean }, Answered> = {
  name: 'answer',
  run(tree, { limit, explains, ...question }) {
    const outcome = runForReader({ ...queryOf(tree, question), explains });
    const { matches, dialect, hints, warnings = [], error } = outcome;
    const sample = Array.from({ length: Math.min(limit, matches.length) }, (_, at) => matches[at]);
    const fault = tree.damage();
    const messages = fault && messagesIn(tree, hasXmlExtension(question.uri ?? ''), question.within);
    return {
      total: matches.length,
      items: sample.map(itemMaker(tree, outcome, question, true)),
      dialect,
      // The fault is reported on its own.
      hints: [...warnings, ...(explains ? hints.filter((hint) => !fault || hint !== damageHint(tree)) : [])],
      ...(error && { error }),
      ...(error?.code === UNKNOWN_PREFIX && { lacksPrefix: true }),
      ...(fault && { fault: { message: fault.message, range: rangeOf(tree, fault) } }),
      ...(messages && { messages }),
    };
  },
};

export const columnsTask: Task<Asked, string[]> = {
  name: 'columns',
  run: (tree, question) => columnsOf(...answer(tree, question)),
};

export const exportTask: Task<Asked & { layout: Layout; file: string }, { text: string; count: number }> = {
  name: 'export',
  run(tree, params) {
    const [query, outcome] = answer(tree, params);
    return { text: partOf(query, outcome, params.layout, params.file), count: outcome.matches.length };
  },
};

function answer(tree: Tree, question: Asked): [DialectQuery, Outcome] {
  const query = { ...queryOf(tree, question), explains: false };
  const outcome = runQuery(query);
  if (outcome.error) throw new XenError(outcome.error.message);
  return [query, outcome];
}
