// Syntax that several languages have alike.
import type { Table } from '../language';
import { below, braces, type Doc, group, indent, SPACE } from './printer';

/** One row a line, each with a comma after it. */
export function rowsBetween(open: Doc, rows: Doc[], close: string): Doc {
  return [open, below(rows.map((row) => [row, ','])), '\n', close];
}

export function ifInBraces(condition: string, body: Doc[]): Doc {
  return braces(`if (${condition})`, body);
}

export function countedLoop(type: string, { row, count }: Table, body: Doc[]): Doc {
  return braces(`for (${type} ${row} = 0; ${row} < ${count}; ${row}++)`, body);
}

/** Groups qualified names such as `a.b.c` by module. */
export function byModule(qualifiedNames: string[]): [module: string, names: string[]][] {
  const modules = new Map<string, string[]>();
  for (const qualified of qualifiedNames) {
    const dot = qualified.lastIndexOf('.');
    const module = qualified.slice(0, dot);
    modules.set(module, [...(modules.get(module) ?? []), qualified.slice(dot + 1)]);
  }
  return [...modules];
}

/** The names in the list of an import statement, each with any alias after ` as `. */
export function namesIn(list: string): string[] {
  return list
    .replace(/#.*|[()\\]/g, '')
    .split(',')
    .map((name) => name.trim().replace(/\s*:\s*/, ' as '));
}

export function conditional(condition: string, value: Doc, otherwise: string): Doc {
  return group(condition, indent(SPACE, '? ', value, SPACE, `: ${otherwise}`));
}
