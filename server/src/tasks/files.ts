// What is done to each of many files.
import { columnsOf } from '../output/fields';
import { frameOf, jsonOf, type OutputOptions, writerFor } from '../output/formats';
import { xmlOf } from '../output/xml';
import { type FileAnswer, type RuleKind, UNKNOWN_PREFIX } from '../protocol';
import { isNode, type Match } from '../query/engine';
import { isAboutNumbers, runWithRounding, withoutRoundingError } from '../query/rounding';
import { type DialectQuery, type Outcome, runQuery } from '../query/run-query';
import { hasXmlExtension } from '../shared/file-names';
import { isViolated } from '../sheets/rules';
import { XenError } from '../tree/errors';
import { takeSnapshot, type TreeSnapshot } from '../tree/snapshot';
import type { Tree } from '../tree/tree';
import { formatted } from './extract';
import { uriOf } from './file-loader';
import { type Asked, hintsOf, itemMaker, messagesIn, queryOf } from './questions';
import { newTask } from './task';

type Sampling = Asked & { limit: number; explains: boolean; rule?: RuleKind };
export type Answered = Omit<FileAnswer, 'uri'> & { violatesRule?: true };

export const answerTask = newTask<Sampling, Answered>('answer', (tree, question) => {
  const { limit, explains, rule } = question;
  const query = queryOf(tree, question);
  const outcome = runWithRounding({ ...query, explains });
  const { matches, dialect, hints, error } = outcome;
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
    ...(fault && { fault: { message: fault.message, range: tree.lines.rangeOf(fault) } }),
    ...(messages && { messages }),
    ...(rule && !fault && isViolated(rule, query, outcome) && { violatesRule: true }),
    ...(query.loader && { reads: Array.from(query.loader.used, uriOf) }),
  };
});

export const columnsTask = newTask<Asked, string[]>('columns', (tree, question) =>
  columnsOf(tree, answer(queryOf(tree, question)).matches),
);

type Exporting = Asked & { output: OutputOptions; file: string; rounded?: boolean; indent?: string; isOnly: boolean };

export const exportTask = newTask<Exporting, { text: string; count: number }>('export', (tree, question) => {
  const { output, file, rounded, indent, isOnly } = question;
  const query = queryOf(tree, question);
  const { matches, dialect } = answer(query, rounded);
  const isDocumentOfJson = indent !== undefined && output.format === 'json';
  const write = isDocumentOfJson
    ? (match: Match) => matchAsJson(tree, match)
    : writerFor({ query, dialect, file }, output);
  const texts = Array.from(matches, (match) => write(withoutRoundingError(match)));
  const [text, count] = [texts.join(frameOf(output).separator), matches.length];
  if (indent === undefined || count === 0) return { text, count };
  const laidOut = (whole: string): string =>
    isDocumentOfJson ? indentedJson(whole, indent) : formatted(whole, indent).xml;
  if (isOnly && count === 1) return { text: laidOut(text), count };
  // Inside a root or an array, they get their indentation.
  const [open, close] = isDocumentOfJson ? ['[\n', '\n]'] : ['<_>\n', '\n</_>'];
  return { text: laidOut(open + text + close).slice(open.length, -close.length), count };
});

/** A node becomes a string of its XML. */
function matchAsJson(tree: Tree, match: Match): string {
  return isNode(match) || match.node ? JSON.stringify(xmlOf(tree, match, false)) : jsonOf(match);
}

/** Works on the text, since parsing would round long numbers and put keys such as "1" first. */
function indentedJson(json: string, unit: string): string {
  let depth = 0;
  return json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|\[\]|\{\}|[[\]{},:\s]/g, (token) => {
    if (token === '[' || token === '{') return `${token}\n${unit.repeat(++depth)}`;
    if (token === ']' || token === '}') return `\n${unit.repeat(--depth)}${token}`;
    if (token === ',') return `,\n${unit.repeat(depth)}`;
    return token === ':' ? ': ' : token.trim();
  });
}

function answer(query: DialectQuery, rounded = false): Outcome {
  const outcome = (rounded ? runWithRounding : runQuery)({ ...query, explains: false });
  if (outcome.error) throw new XenError(outcome.error.message);
  return outcome;
}

/** Hands the tree itself to the thread that asked. */
export const snapshotTask = newTask<undefined, TreeSnapshot>('snapshot', takeSnapshot);
