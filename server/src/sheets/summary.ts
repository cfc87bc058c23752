// What a sheet says beside a query.
import type { Failure, FileAnswer, Item } from '../protocol';
import { counted, formatCount, oneLine } from '../shared/text';

const LINE_WIDTH = 90;
const VALUE_WIDTH = 60;
const EMPTY_SCALARS = ['""', '0', 'NaN', 'false'];
/** How many values of a query are kept for showing. */
export const SAMPLE_SIZE = 10;

export interface Summary {
  /** One line. Absent when no file could answer. */
  label?: string;
  /** The first values, a line each. */
  details: string;
  hints: string[];
  /** The hints say why something is missing, and are more than advice. */
  isWanting?: boolean;
  error?: Failure;
}

export function summarise(answers: FileAnswer[], nameOf: (uri: string) => string): Summary {
  const isOneFile = answers.length === 1;
  const failed = answers.find(({ error, dialect, lacksPrefix }) => error && dialect && !lacksPrefix);
  if (answers.every(({ error }) => error)) return { details: '', hints: [], error: (failed ?? answers[0]).error };

  const matching = answers.filter(({ total }) => total > 0);
  const total = matching.reduce((sum, answer) => sum + answer.total, 0);
  const areScalars = matching.every((answer) => answer.total === 1 && !answer.items[0].range);
  const samples = matching
    .slice(0, SAMPLE_SIZE)
    .flatMap(({ uri, items }) => items.map((item) => ({ file: isOneFile ? '' : `${nameOf(uri)}: `, item })))
    .slice(0, SAMPLE_SIZE);
  const values = samples.map(({ file, item }) => (areScalars ? file : '') + display(item, VALUE_WIDTH));
  const tally = `${counted(total, 'match', 'matches')}${isOneFile ? '' : ` in ${counted(matching.length, 'file', 'files')}`}`;

  let label = `${tally}: ${fitting(values, total)}`;
  if (total === 0) label = 'no matches';
  else if (isOneFile && total === 1) label = display(samples[0].item, LINE_WIDTH);
  else if (areScalars) label = fitting(values, total);

  const lines = samples.map(({ file, item }) => file + display(item, Infinity));
  if (total > samples.length) lines.push(`… and ${formatCount(total - samples.length)} more`);
  const isWanting = !isOneFile || total === 0 || (areScalars && EMPTY_SCALARS.includes(label));
  const hints = answers.flatMap(({ uri, hints }) => hints.map((hint) => `${nameOf(uri)}: ${hint}`));
  hints.splice(SAMPLE_SIZE);
  if (failed) hints.unshift(`${nameOf(failed.uri)}: ${failed.error!.message}`);
  return { label, details: lines.join('\n'), hints: isOneFile ? answers[0].hints : hints, isWanting };
}

function display({ value, rounded, kind, name, cut, built, markup }: Item, width: number): string {
  const text = oneLine((built && markup) || (rounded ?? value));
  if (!text) return kind === 'element' ? `<${name}>` : '""';
  return text.length > width || cut ? `${text.slice(0, width - 1).toWellFormed()}…` : text;
}

function fitting(values: string[], total: number): string {
  let width = 0;
  const shown = values.filter((value, at) => (width += value.length + ' · '.length) <= LINE_WIDTH || at === 0);
  return [...shown, ...(shown.length < total ? ['…'] : [])].join(' · ');
}
