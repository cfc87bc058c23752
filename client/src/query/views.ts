// What the query box shows in each of its states.
import {
  type Completion,
  counted,
  DIALECT_LABELS,
  type Failure,
  formatCount,
  type Paths,
  type QueryResult,
} from '../../../server/src/protocol';
import { SHOW_RESULTS } from './buttons';
import { complete, markFailure } from './expression';
import { asideRow, completionRow, dialectRow, matchRow, messageRows, queryRow, row, section } from './rows';
import type { DialectChoice, Query, View } from './types';

/** More would push the matches out of sight. */
const COMPLETIONS_ABOVE_MATCHES = 3;
const MAX_COMPLETIONS = 200;

const EXAMPLES: Record<DialectChoice, string> = {
  auto: 'chosen from what you type',
  xpath: "//book[@id='1']/title",
  xpath31: 'distinct-values(//book/@lang)',
  xen: '.book[0].title',
  gpath: 'root.book.findAll { it.@id == 1 }',
};

export function startView(recent: Query[], dialect: DialectChoice, atCursor: Paths | undefined): View {
  const expression = atCursor?.[dialect === 'xen' ? 'xenDot' : dialect === 'gpath' ? 'gpath' : 'xpath'];
  const recentRows = recent.map((query) => queryRow('history', query));
  return {
    rows: [
      ...section('at the cursor', expression ? [queryRow('location', { expression })] : []),
      ...section('recent', recentRows),
    ],
  };
}

export function dialectView(current: DialectChoice): View {
  const choices = Object.keys(EXAMPLES) as DialectChoice[];
  const rows = choices.map((dialect) => dialectRow(dialect, current, EXAMPLES[dialect]));
  return { summary: 'Choose the dialect', rows, active: rows[choices.indexOf(current)] };
}

export function failureView(message: string): View {
  return { summary: 'Error', rows: messageRows('error', message) };
}

export function answerView(expression: string, result: QueryResult, completions: Completion[], pinned: boolean): View {
  const summary = [
    count(expression, result, completions),
    DIALECT_LABELS[result.dialect] + (pinned ? ' (pinned)' : ''),
  ];
  if (!result.wellFormed && !result.error) summary.push('the XML has errors');
  const useful = completions.filter((completion) => complete(expression, completion) !== expression);
  const view = result.total > 0 ? matchesView : noMatchView;
  return { ...view(expression, result, useful), summary: summary.join(' · ') };
}

function matchesView(expression: string, { items, total, hints }: QueryResult, completions: Completion[]): View {
  const fromDocument = completions.filter(isFromDocument);
  const above = fromDocument.slice(0, COMPLETIONS_ABOVE_MATCHES).map((each) => completionRow(expression, each));
  const matches = items.map(matchRow);
  if (total > items.length) {
    const action = { kind: 'command', command: SHOW_RESULTS } as const;
    matches.push(row('list-tree', `Show all ${formatCount(total)} in the Results view`, { action }));
  }
  return {
    rows: [...section('Tab completes', above), ...section('', matches), ...section('', hints.map(asideRow))],
    active: matches[0],
  };
}

function noMatchView(expression: string, { error, hints, corrections }: QueryResult, completions: Completion[]): View {
  const offered = completions.slice(0, MAX_COMPLETIONS);
  const completed = new Set(offered.map((completion) => complete(expression, completion)));
  const completing = section(
    'Tab completes',
    offered.map((completion) => completionRow(expression, completion)),
  );
  const correcting = section(
    'Tab corrects',
    corrections.filter((each) => !completed.has(each)).map((each) => queryRow('lightbulb', { expression: each })),
  );
  // While a name is being typed, the ways to go on matter more than why nothing matches yet.
  const promising = corrections.length === 0 ? offered.length > 0 : offered.some(isFromDocument);
  if (promising && (!error || isUnfinished(expression, error, completions))) {
    return { rows: [...completing, ...correcting, ...section('', (error ? [error.message] : hints).map(asideRow))] };
  }
  const failure = error ? messageRows('error', error.message, markFailure(expression, error)) : [];
  return { rows: [...failure, ...hints.flatMap((hint) => messageRows('info', hint)), ...correcting, ...completing] };
}

function count(expression: string, { error, total, items }: QueryResult, completions: Completion[]): string {
  if (error) return isUnfinished(expression, error, completions) ? 'Unfinished' : 'Error';
  if (total === 0) return 'No matches';
  const [one, many] = items[0].range ? ['match', 'matches'] : ['value', 'values'];
  return counted(total, one, many);
}

function isFromDocument(completion: Completion): boolean {
  return completion.count !== undefined;
}

/** The fault is at the end, or in a value that is being typed, which begins just after its unclosed quote. */
function isUnfinished(expression: string, { start = -1 }: Failure, completions: Completion[]): boolean {
  const typing = completions.find((completion) => completion.kind === 'value');
  return start >= (typing ? typing.start - 1 : expression.trimEnd().length);
}
