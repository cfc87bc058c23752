// Which imports a file lacks, and where they go. Text in, text out.
import type { CodeLanguage } from './convert';

export interface ImportInsertion {
  /** The new lines go before this one. */
  line: number;
  text: string;
}

interface Syntax {
  /** A whole import statement at the top of a file. */
  statement: RegExp;
  /** What has to stay ahead of the first import, from the start of the file. */
  header: RegExp;
  /** What is left to import of a statement. */
  missing(statement: string, existing: string[], text: string): string | undefined;
}

/** Each comment can match in one way only, or a failing search would try every way to cut them up. */
const COMMENTS = String.raw`(?:\s*(?://.*(?=\n)|/\*(?:(?!\*/)[^])*\*/))*`;
/** Comments that an empty line follows. Others belong to what comes after them. */
const BANNER = String.raw`${COMMENTS}(?=\n\s*\n)`;

const JVM: Syntax = {
  statement: /^[ \t]*import\s+[\w.* ]+;?/gm,
  header: new RegExp(String.raw`^(?:#!.*)?(?:${COMMENTS}\s*package\s.*|${BANNER})?`),
  missing(statement, existing) {
    const nameIn = (each: string): string => each.replace(/^\s*import|[\s;]/g, '');
    const name = nameIn(statement);
    const covering = [name, name.replace(/\w+$/, '*')];
    return existing.some((each) => covering.includes(nameIn(each))) ? undefined : statement;
  },
};

const SYNTAXES: Record<CodeLanguage, Syntax> = {
  groovy: JVM,
  java: JVM,
  csharp: {
    statement: /^[ \t]*(?:global\s+)?using\s+[\w.]+;/gm,
    header: new RegExp(`^(?:${BANNER})?`),
    missing: (statement, existing) => (existing.some((each) => each.endsWith(statement)) ? undefined : statement),
  },
  python: {
    statement: /^(?:import .*|from \S+ import (?:\([^)]*\)|(?:.*\\\n)*.*))/gm,
    header: /^(?:\s*#.*)*(?:\s*r?("""|''')[^]*?\1)?/,
    missing(statement, existing) {
      if (existing.includes(statement.replace(/^import (.+)\.(\w+ as \w+)$/, 'from $1 import $2'))) return undefined;
      const [, start, list] = /^((?:from \S+ )?import )(.*)/.exec(statement)!;
      const present = existing
        .filter((each) => each.startsWith(start))
        .flatMap((each) => namesIn(each.slice(start.length)));
      const names = namesIn(list).filter((name) => !present.includes(name));
      return names.length > 0 ? start + names.join(', ') : undefined;
    },
  },
  typescript: {
    statement: /^(?:import\s[^'"()]*|(?:const|let|var)\s[^=]*=\s*require\()['"][^'"]+['"]/gm,
    header: new RegExp(String.raw`^(?:#!.*)?(?:${COMMENTS}\s*['"]use \w+['"].*|${BANNER})?`),
    missing(statement, existing, text) {
      const [, list, module] = /\{(.*)\} from '(.*)'/.exec(statement)!;
      const present = existing
        .filter((each) => each.replaceAll('"', "'").endsWith(`'${module}'`) && !/^import\s+type\b/.test(each))
        .flatMap((each) => namesIn(/\{([^}]*)\}/.exec(each)?.[1] ?? ''));
      const names = namesIn(list)
        .filter((name) => !present.includes(name))
        .join(', ');
      if (names === '') return undefined;
      if (isCommonJs(text)) return `const { ${names.replaceAll(' as ', ': ')} } = require('${module}');`;
      return `import { ${names} } from '${module}';`;
    },
  },
};

/** Tells of an import statement whether the file has it already, in any form. */
export function importsOf(language: CodeLanguage, text: string): (statement: string) => boolean {
  const syntax = SYNTAXES[language];
  const existing = text.match(syntax.statement) ?? [];
  return (statement) => syntax.missing(statement, existing, text) === undefined;
}

/** For code that goes in at `codeLine`. The imports never come after it. */
export function importInsertion(
  language: CodeLanguage,
  fileText: string,
  imports: string[],
  codeLine: number,
): ImportInsertion | undefined {
  const syntax = SYNTAXES[language];
  const lines = fileText.split(/\r\n?|\n/);
  const text = lines.join('\n');
  const above = lines
    .slice(0, codeLine)
    .map((line) => `${line}\n`)
    .join('');
  const existing = [...above.matchAll(syntax.statement)];
  // Python runs its imports in order. Elsewhere they hold for the whole file.
  const inForce = (language === 'python' ? above : text).match(syntax.statement) ?? [];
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

function isCommonJs(text: string): boolean {
  return /\brequire\(|\bmodule\.exports\b|^exports\./m.test(text) && !/^(import|export)\s/m.test(text);
}

function namesIn(list: string): string[] {
  return list
    .replace(/#.*|[()\\]/g, '')
    .split(',')
    .map((name) => name.trim().replace(/\s*:\s*/, ' as '));
}
