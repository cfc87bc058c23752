import type { CancellationToken } from 'vscode-languageserver';
import type {
  CompleteParams,
  CompleteResult,
  Dialect,
  QueryParams,
  QueryResult,
  Question,
  RangesResult,
} from '../protocol';
import { PATH_STYLES } from '../protocol';
import { completeQuery } from '../query/complete-query';
import { isNode, type Match } from '../query/engine';
import { runQuery } from '../query/run-query';
import type { Feature, Server, Task } from './feature';
import { requireOneOf, requireStrings } from './params';
import { itemMaker, queryOf, withSettings } from './questions';

const DEFAULT_LIMIT = 1000;

const queryTask: Task<QueryParams, Omit<QueryResult, 'version'>> = {
  name: 'query',
  run(tree, params) {
    const outcome = runQuery(queryOf(tree, params));
    const { matches, ...rest } = outcome;
    const items = pageOf(matches, params, DEFAULT_LIMIT).map(itemMaker(tree, outcome, params));
    return { ...rest, total: matches.length, items, wellFormed: tree.wellFormed };
  },
};

const rangesTask: Task<QueryParams, Omit<RangesResult, 'version'>> = {
  name: 'ranges',
  run(tree, params) {
    const { matches, error } = runQuery(queryOf(tree, params));
    const ranges: number[] = [];
    for (const node of pageOf(matches, params, Infinity).filter(isNode)) {
      const { start, end } = tree.span(node);
      const [from, to] = [tree.lines.locate(start), tree.lines.locate(end)];
      ranges.push(from.line, from.character, to.line, to.character);
    }
    return { ranges, total: matches.length, error };
  },
};

const completeTask: Task<CompleteParams, CompleteResult> = {
  name: 'complete',
  run(tree, params) {
    const { length } = params.expression;
    return completeQuery(queryOf(tree, params), Math.max(0, Math.min(params.cursor ?? length, length)));
  },
};

export const queryFeature: Feature = {
  tasks: [queryTask, rangesTask, completeTask],
  register(server) {
    server.handle(
      'xen/query',
      (params, token) => {
        requireOneOf(params?.pathStyle ?? 'auto', 'pathStyle', ['auto', ...PATH_STYLES]);
        return ask(server, queryTask, params, token);
      },
      (error, params) => {
        const open = server.documents.open(params.uri);
        const document = { wellFormed: open?.tree.wellFormed ?? false, version: open?.version ?? null };
        return { dialect: dialectOf(params), total: 0, items: [], hints: [], corrections: [], error, ...document };
      },
    );
    server.handle(
      'xen/ranges',
      (params, token) => ask(server, rangesTask, params, token),
      (error) => ({ ranges: [], total: 0, version: null, error }),
    );
    server.handle(
      'xen/complete',
      (params, token) => ask(server, completeTask, params, token),
      (_, params) => ({ dialect: dialectOf(params), items: [] }),
    );
  },
};

/** Performs a task on the document that a question names, and adds the version that answered. */
export async function ask<Params extends Question, Result>(
  server: Server,
  task: Task<Params, Result>,
  question: Params,
  token: CancellationToken,
): Promise<Result & { version: number | null }> {
  requireStrings(question, 'uri', 'expression');
  const { tree, version } = server.documents.get(question.uri);
  return { ...(await server.perform(task, tree, withSettings(question, server.settings), token)), version };
}

function pageOf(matches: ArrayLike<Match>, { offset, limit }: QueryParams, defaultLimit: number): Match[] {
  const first = Math.max(Math.floor(offset ?? 0), 0);
  const length = Math.max(Math.min(limit ?? defaultLimit, matches.length - first), 0);
  return Array.from({ length }, (_, n) => matches[first + n]);
}

function dialectOf({ dialect }: Question): Dialect {
  return !dialect || dialect === 'auto' ? 'xpath' : dialect;
}
