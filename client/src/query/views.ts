// What the query box shows in each of its states.
import { type Completion, DIALECT_LABELS, type Paths, type QueryResult } from '../../../server/src/protocol';
import { isPlainWord, textSearchFor } from '../../../server/src/shared/plain-word';
import { counted, formatCount } from '../../../server/src/shared/text';
import { SHOW_RESULTS } from './buttons';
import { complete, isUnfinished, markFailure } from './expression';
import { asideRows, completionRow, matchRow, messageRows, queryRow, recentRow, row, section } from './rows';
import type { DialectChoice, RecentQuery, Row, View } from './types';

/** More would push the matches out of sight. */
const COMPLETIONS_ABOVE_MATCHES = 3;
const MAX_COMPLETIONS = 200;
const AGGREGATE = /\b(?:sum|count|avg|min|max|size|distinct-values)\s*[({]|\bgroup by\b/;

export const LIMITED = 'limited to the selection';
const COMPLETIONS = 'Tab completes';
const PORTABLE = 'Copy as portable XPath: other tools need it for a default namespace';

const EXAMPLES: Record<DialectChoice, string> = {
  auto: 'chosen from what you type',
  xpath: "//book[@id='1']/title",
  xpath31: 'distinct-values(//book/@lang)',
  xquery: 'for $b in //book return <item>{ $b/title }</item>',
  xen: '.book[0].title',
  gpath: 'root.book.findAll { it.@id == 1 }',
};

const STYLES: Partial<Record<DialectChoice, keyof Paths>> = { xen: 'xenDot', gpath: 'gpath' };

export function startView(recent: RecentQuery[], dialect: DialectChoice, atCursor: Paths | undefined): View {
  const expression = atCursor?.[STYLES[dialect] ?? 'xpath'];
  const cursorRows = expression ? [queryRow('location', { expression })] : [];
  const recentRows = recent.map((query) => recentRow(query, dialect));
  return { rows: [...section('at the cursor', cursorRows), ...section('recent', recentRows)] };
}

export function dialectView(current: DialectChoice): View {
  const choices = Object.keys(EXAMPLES) as DialectChoice[];
  const rows = choices.map((dialect) => {
    const icon = dialect === current ? 'check' : 'blank';
    const label = dialect === 'auto' ? 'Automatic' : DIALECT_LABELS[dialect];
    return row(icon, label, { description: EXAMPLES[dialect], action: { kind: 'pin', dialect } });
  });
  return { summary: 'Choose the dialect', rows, active: rows[choices.indexOf(current)] };
}

export function failureView(message: string): View {
  return { summary: 'Error', rows: messageRows('error', message) };
}

/** What else a query on many files may mean. A preview from one file cannot tell, so these go by its text. */
export function manyFilesRows(expression: string, isTogether: boolean, preview: View): Row[] {
  const word = expression.trim();
  // A half-typed path such as `project.dep` looks like a word too, and Tab must complete that.
  if (isPlainWord(word) && !preview.rows.some(({ label }) => label === COMPLETIONS))
    return [queryRow('search', { expression: textSearchFor(word) }, 'Tab finds it in any value')];
  if (isTogether || !AGGREGATE.test(expression)) return [];
  return [row('combine', 'Ask All Files Together', { description: 'for one total', action: { kind: 'together' } })];
}

export interface Asking {
  expression: string;
  isPinned: boolean;
  /** What has been asked, if the answer is only a preview for a query on many files. */
  sample?: string;
}

export function answerView(asking: Asking, answer: QueryResult, completions: Completion[]): View {
  const result = withMessageErrors(answer);
  const { expression, isPinned, sample } = asking;
  const useful = completions.filter((completion) => complete(expression, completion) !== expression);
  const trouble = troubleOf(expression, result, completions, useful);
  const summary = [
    trouble || (!sample && count(result)),
    DIALECT_LABELS[result.dialect] + (isPinned ? ' (pinned)' : ''),
    !result.error && !sample && stateOf(result),
  ];
  const view = bodyOf(asking, result, useful);
  const tally = sample && !trouble ? asideRows(`A preview from ${sample}: ${count(result).toLowerCase()}`) : [];
  const rows = [...tally, ...view.rows];
  return { ...view, rows, summary: summary.filter(Boolean).join(' · '), isLimited: result.limitedTo !== undefined };
}

/** What the title says of the document. */
function stateOf({ wellFormed, hasOnlySlips, messages, limitedTo }: QueryResult): string | false {
  if (!messages) return !wellFormed && !hasOnlySlips && 'the XML has errors';
  if (limitedTo) return messages.fault !== undefined && 'a message is broken';
  const broken = messages.count === 1 ? ', broken' : ', not all well-formed';
  return counted(messages.count, 'message') + (messages.fault ? broken : '');
}

/** A log's own text is no fault, but one inside a message is. */
function withMessageErrors(result: QueryResult): QueryResult {
  const { hints, hintCodes, messages } = result;
  const at = hintCodes.indexOf('not-well-formed');
  if (!messages || at < 0) return result;
  const { fault } = messages;
  if (!fault?.range) return { ...result, hints: hints.toSpliced(at, 1), hintCodes: hintCodes.toSpliced(at, 1) };
  const broken = `A message is cut off or broken. Line ${fault.range.start.line + 1}: ${fault.message}`;
  return { ...result, hints: hints.with(at, broken) };
}

function bodyOf(asking: Asking, result: QueryResult, completions: Completion[]): View {
  const { total, items, looksEmpty, corrections } = result;
  if (total > 0 && !(looksEmpty && corrections.length > 0)) return matchesView(asking, result, completions);
  // A 0 that a mistake explains is listed, but Enter takes the correction.
  const { rows } = noMatchView(asking.expression, result, completions);
  return { rows: [...items.map(matchRow), ...rows], active: rows.find(({ action }) => action) };
}

function matchesView({ expression, sample }: Asking, result: QueryResult, completions: Completion[]): View {
  const { items, total, hints, hintCodes } = result;
  // A name that matches is finished, so Tab must not turn `version` into `modelVersion`.
  const goesOn = ({ start, end, text }: Completion): boolean => text.startsWith(expression.slice(start, end));
  const fromDocument = completions.filter((each) => isFromDocument(each) && (result.looksEmpty || goesOn(each)));
  const above = fromDocument.slice(0, COMPLETIONS_ABOVE_MATCHES).map((each) => completionRow(expression, each));
  const matches = items.map(matchRow);
  if (total > items.length && !sample) {
    const action = { kind: 'command', command: SHOW_RESULTS } as const;
    matches.push(row('list-tree', `Show all ${formatCount(total)} in the Results view`, { action }));
  }
  const portable = row('copy', '', { description: PORTABLE, action: { kind: 'copyPortable' } });
  const asides = hints.flatMap((hint, at) => (hintCodes[at] === 'default-namespace' ? [portable] : asideRows(hint)));
  const rows = [...section(COMPLETIONS, above), ...section('', matches), ...section('', asides)];
  return { rows, active: matches[0] };
}

function noMatchView(expression: string, result: QueryResult, completions: Completion[]): View {
  const { error, corrections } = result;
  const hints = result.hints.filter((_, at) => result.hintCodes[at] !== 'default-namespace');
  const offered = completions.slice(0, MAX_COMPLETIONS);
  const completed = new Set(offered.map((completion) => complete(expression, completion)));
  const completionRows = offered.map((completion) => completionRow(expression, completion));
  const completing = section(COMPLETIONS, completionRows);
  const others = corrections.filter((each) => !completed.has(each));
  const correctionRows = others.map((each) => queryRow('lightbulb', { expression: each }));
  const correcting = section('Tab corrects', correctionRows);
  // While a name is being typed, the ways to go on matter more than why nothing matches yet.
  const promising = corrections.length === 0 ? offered.length > 0 : offered.some(isFromDocument);
  if (promising && (!error || isUnfinished(expression, error, completions))) {
    const usefulHints = isHalfTyped(completions) ? [] : hints;
    const asides = error ? [error.message] : usefulHints;
    return { rows: [...completing, ...correcting, ...section('', asides.flatMap(asideRows))] };
  }
  const failure = error ? messageRows('error', error.message, markFailure(expression, error)) : [];
  return { rows: [...failure, ...hints.flatMap((hint) => messageRows('info', hint)), ...correcting, ...completing] };
}

/** Why there is nothing to count yet. `useful` are the completions that would change the expression. */
function troubleOf(expression: string, result: QueryResult, all: Completion[], useful: Completion[]): string | false {
  if (result.error) return isUnfinished(expression, result.error, all) ? 'Unfinished' : 'Error';
  return result.total === 0 && isHalfTyped(useful) && 'Unfinished';
}

/** After a slash, a word that merely starts like an axis or a node type is more likely a name that does not occur. */
function isHalfTyped(completions: Completion[]): boolean {
  return completions.some((each) => isFromDocument(each) || each.kind === 'method' || each.start === 0);
}

function count({ total, items }: QueryResult): string {
  if (total === 0) return 'No matches';
  const [one, many] = items[0].range || items[0].built ? ['match', 'matches'] : ['value', 'values'];
  return counted(total, one, many);
}

function isFromDocument(completion: Completion): boolean {
  return completion.count !== undefined;
}
