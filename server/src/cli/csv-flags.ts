// The flags of `xen query` that shape a table.
import type { ComputedColumn } from '../output/computed-columns';
import { attempt } from '../query/engine';
import { XenError } from '../tree/xen-error';
import { splitPair } from './operations';
import { pointAt } from './search';

export function collectColumn(argument: string, earlier: ComputedColumn[] = []): ComputedColumn[] {
  const [name, expression] = splitPair(argument, '--column takes name=expression');
  if (earlier.some((column) => column.name === name)) throw new XenError(`Two columns are named "${name}".`);
  return [...earlier, { name, expression }];
}

export function readDelimiter(argument: string): string {
  if (argument === 'tab' || argument === '\\t') return '\t';
  if (/^[^"\r\n]$/u.test(argument)) return argument;
  throw new XenError(`--delimiter takes tab, or one character that is no quote or line break, not "${argument}".`);
}

/** A mistake in a column is reported once, and also if nothing matches. */
export async function checkCsvFlags(flags: { csv?: boolean; column?: ComputedColumn[] }): Promise<void> {
  const stray = !flags.csv && ['column', 'delimiter', 'bom'].find((flag) => flag in flags);
  if (stray) throw new XenError(`--${stray} needs --csv.`);
  for (const { name, expression } of flags.column ?? []) {
    const { checkComputation } = await import('../edits/computed');
    const error = attempt(() => checkComputation(expression));
    if (error) throw new XenError(`The column ${name}: ${pointAt(expression, error)}`);
  }
}
