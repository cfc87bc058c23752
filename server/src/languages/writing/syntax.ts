// Syntax that several languages have alike.
import { below, braces, group, indent, paragraphs, SPACE, type Doc } from './printer';
import type { TargetLanguage, Routine, Table } from '../language';

/** One row a line, each with a comma after it. */
export function rowsBetween(open: Doc, rows: Doc[], close: string): Doc {
  return [open, below(rows.map((row) => [row, ','])), '\n', close];
}

export function property({ row, fields }: Table, index: number): string {
  return `${row}.${fields[index].name}`;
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

/** For a language without a main method, where a program is the imports, the snippet and the printing. */
export function script(define: (routine: Routine) => Doc): Pick<TargetLanguage, 'snippet' | 'program'> {
  const snippet: TargetLanguage['snippet'] = (routines, statements) =>
    paragraphs(...routines.map((routine) => [define(routine)]), statements);
  return {
    snippet,
    program: ({ imports, routines, statements, printing }) =>
      paragraphs(imports, [snippet(routines, statements)], printing),
  };
}

export function conditional(condition: string, value: Doc, otherwise: string): Doc {
  return group(condition, indent(SPACE, '? ', value, SPACE, `: ${otherwise}`));
}
