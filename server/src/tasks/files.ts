// What is done to each of many files.
import { columnsOf } from '../output/fields';
import { frameOf, type OutputOptions, writerFor } from '../output/formats';
import { type FileAnswer, UNKNOWN_PREFIX } from '../protocol';
import { isAboutNumbers, runWithRounding, withoutRoundingError } from '../query/rounding';
import { hasXmlExtension } from '../shared/file-names';
import { type DialectQuery, type Outcome, runQuery } from '../query/run-query';
import { takeSnapshot, type TreeSnapshot } from '../tree/snapshot';
import { XenError } from '../tree/xen-error';
import { formatted } from './extract';
import { uriOf } from './file-loader';
import { rangeOf } from './positions';
import { type Asked, hintsOf, itemMaker, messagesIn, queryOf } from './questions';
import type { Task } from './task';

export type Answered = Omit<FileAnswer, 'uri'>;

export const answerTask: Task<Asked & { limit: number; explains: boolean }, Answered> = {
  name: 'answer',
  run(tree, { limit, explains, ...question }) {
    const query = queryOf(tree, question);
    const { matches, dialect, hints, error } = runWithRounding({ ...query, explains });
    const sample = Array.from({ length: Math.min(limit, matches.length) }, (_, at) => matches[at]);
    const fault = tree.wellFormednessError();
    const messages = fault && messagesIn(tree, hasXmlExtension(question.uri ?? ''), question.within);
    return {
      total: matches.length,
      items: sample.map(itemMaker(tree, dialect, { ...question, hasPreviews: true })),
      dialect,
      // The document's error is reported on its own.
      ...hintsOf(hints.filter((hint) => (explains ? hint.code !== 'not-well-formed' : isAboutNumbers(hint)))),
      ...(error && { error }),
      ...(error?.code === UNKNOWN_PREFIX && { lacksPrefix: true }),
      ...(fault && { fault: { message: fault.message, range: rangeOf(tree, fault) } }),
      ...(messages && { messages }),
      ...(query.loader && { reads: Array.from(query.loader.used, uriOf) }),
    };
  },
};

export const columnsTask: Task<Asked, string[]> = {
  name: 'columns',
  run: (tree, question) => columnsOf(tree, answer(queryOf(tree, question)).matches),
};

type Exporting = Asked & { output: OutputOptions; file: string; rounded?: boolean; indent?: string; isOnly: boolean };

export const exportTask: Task<Exporting, { text: string; count: number }> = {
  name: 'export',
  run(tree, { output, file, rounded, indent, isOnly, ...question }) {
    const query = queryOf(tree, question);
    const { matches, dialect } = answer(query, rounded);
    const write = writerFor({ query, dialect, file }, output);
    const texts = Array.from(matches, (match) => write(withoutRoundingError(match)));
    const [text, count] = [texts.join(frameOf(output).separator), matches.length];
    if (indent === undefined || count === 0) return { text, count };
    if (isOnly && count === 1) return { text: formatted(text, indent).xml, count };
    // Inside a root, they get their indentation.
    return { text: formatted(`<_>\n${text}\n</_>`, indent).xml.slice('<_>\n'.length, -'\n</_>'.length), count };
  },
};

function answer(query: DialectQuery, rounded = false): Outcome {
  const outcome = (rounded ? runWithRounding : runQuery)({ ...query, explains: false });
  if (outcome.error) throw new XenError(outcome.error.message);
  return outcome;
}

/** Hands the tree itself to the thread that asked. */
export const snapshotTask: Task<undefined, TreeSnapshot> = { name: 'snapshot', run: takeSnapshot };
