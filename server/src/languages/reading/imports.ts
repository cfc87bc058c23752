// Which imports a file lacks, and where they go. Text in, text out.

export interface ImportInsertion {
  /** The new lines go before this one. */
  line: number;
  text: string;
}

export interface ImportSyntax {
  /** The statements that import these names. A name may end in ` as ` and an alias. */
  write(qualifiedNames: string[]): string[];
  /** What to do where the file has another thing of an imported name. Default: imports bind no name. */
  onClash?: 'qualify' | 'alias';
  /** A whole import statement at the top of a file. */
  statement: RegExp;
  /** What has to stay ahead of the first import, from the start of the file. */
  header: RegExp;
  /** The statement without the names that the file imports already. Undefined if none is left. */
  missing(statement: string, existing: string[], text: string): string | undefined;
  /** Whether an import holds only for the code below it. By default it holds for the whole file. */
  runsInOrder?: boolean;
}

/** Each comment can match in one way only, or a failing search would try every way to cut them up. */
export const COMMENTS = String.raw`(?:\s*(?://.*(?=\n)|/\*(?:(?!\*/)[^])*\*/))*`;
/** Comments that an empty line follows. Other comments belong to the code after them. */
export const BANNER = String.raw`${COMMENTS}(?=\n\s*\n)`;

/** Gives a test of whether the file has an import statement already, in any form. */
export function importsOf(syntax: ImportSyntax, text: string): (statement: string) => boolean {
  const existing = text.match(syntax.statement) ?? [];
  return (statement) => syntax.missing(statement, existing, text) === undefined;
}

/** Where to add the imports for code that goes in at `codeLine`. They never come after it. */
export function importInsertion(
  syntax: ImportSyntax,
  fileText: string,
  imports: string[],
  codeLine: number,
): ImportInsertion | undefined {
  const lines = fileText.split(/\r\n?|\n/);
  const text = lines.join('\n');
  const above = lines
    .slice(0, codeLine)
    .map((line) => `${line}\n`)
    .join('');
  const existing = [...above.matchAll(syntax.statement)];
  const inForce = (syntax.runsInOrder ? above : text).match(syntax.statement) ?? [];
  const missing = imports.flatMap((statement) => syntax.missing(statement, inForce, text) ?? []);
  if (missing.length === 0) return undefined;

  const last = existing.at(-1);
  const end = last ? last.index + last[0].length : syntax.header.exec(above)![0].length;
  const line = end === 0 ? 0 : above.slice(0, end).split('\n').length;
  const indentation = /^[ \t]*/.exec(last?.[0] ?? '')![0];
  const block = missing.map((statement) => `${indentation}${statement}\n`).join('');
  const spaceAfter = line === codeLine || (!last && lines[line].trim() !== '');
  return { line, text: `${!last && line > 0 ? '\n' : ''}${block}${spaceAfter ? '\n' : ''}` };
}

export function namesIn(list: string): string[] {
  return list
    .replace(/#.*|[()\\]/g, '')
    .split(',')
    .map((name) => name.trim().replace(/\s*:\s*/, ' as '));
}
