// Which imports a file lacks.

export interface SourceFile {
  text: string;
  fileName?: string;
}

export interface ImportSyntax {
  /** The statements that import these names. A name may end in ` as ` and an alias. */
  write(qualifiedNames: string[]): string[];
  /** What to do where the file has another thing of an imported name. Default: imports bind no name. */
  onClash?: 'qualify' | 'alias';
  /** A variable of such a name would hide the package in a qualified name. */
  packageRoots?: string[];
  /** A whole import statement at the top of a file. */
  statement: RegExp;
  /** The statement without the names that the file imports already. Undefined if none is left. */
  missing(statement: string, existing: string[], file: SourceFile): string | undefined;
  /** Whether an import holds only for the code below it. By default it holds for the whole file. */
  runsInOrder?: boolean;
}

export function namesIn(list: string): string[] {
  return list
    .replace(/#.*|[()\\]/g, '')
    .split(',')
    .map((name) => name.trim().replace(/\s*:\s*/, ' as '));
}
