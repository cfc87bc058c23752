import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { placeIn } from '../output/lines';
import { type Dialect, type Failure, UNKNOWN_PREFIX } from '../protocol';
import { attempt, type Hint, type Match } from '../query/engine';
import { ENGINES } from '../query/engines';
import type { NamespaceOptions } from '../query/namespaces';
import { adviceOnRounding, isAboutNumbers } from '../query/rounding';
import { mayReadFiles } from '../shared/expressions';
import { hasXQueryExtension } from '../shared/file-names';
import { type Found, queryOn, search, type SearchParams, wordsOf } from '../tasks/command-line';
import type { FileAccess } from '../tasks/file-loader';
import { XenError } from '../tree/errors';
import { LineIndex } from '../tree/line-index';
import { SourceText } from '../tree/source-text';
import type { Tree } from '../tree/tree';
import { FatalError, type InputOptions, STDIN_NAME } from './inputs';
import { isatty, report, STDERR } from './output';

export interface SearchOptions extends InputOptions, NamespaceOptions {
  dialect: Dialect | 'auto';
  var?: Record<string, string>;
  /** The file that the expression was read from. */
  file?: string;
  /** The expressions that run from each match: for an edit's values, or a table's columns. */
  computed?: string;
}

/** Explaining costs more than searching, so only this many files are asked for the sake of a correction. */
const MAX_FILES_ASKED = 100;
const GIT_BASH_ADVICE = 'Start the command with MSYS_NO_PATHCONV=1 to keep the expression as it is.';

/** One expression, run on file after file. Each hint is given once. */
export class Search {
  private readonly given = new Set<string>();
  /** From the file that has the most of the expression's names, since the others are other kinds of document. */
  private whyEmpty: (Found & { name: string }) | undefined;
  private emptyFiles = 0;
  private readonly namesInAnyFile = new Set<string>();
  private found = false;
  private answered = false;
  private unknownPrefix: string | undefined;
  private readonly access: FileAccess | undefined;

  constructor(
    private readonly expression: string,
    private readonly options: SearchOptions,
    /** A file that lacks a prefix simply has no match, as long as another file knows it. */
    private readonly toleratesUnknownPrefix = false,
  ) {
    const base = options.file && dirname(resolve(options.file));
    this.access = mayReadFiles(`${expression} ${options.computed}`) ? { folders: [process.cwd()], base } : undefined;
    const hint = options.file === undefined && shellHint(expression);
    if (hint) report(`xen: ${hint}`);
  }

  /** What to ask of the next file. */
  queryFor(name: string): SearchParams['query'] {
    const { dialect: asked, file = '', namespaces, strictNamespaces, var: variables } = this.options;
    // Such a file may be valid XPath too, in which &amp; would be five characters.
    const dialect = asked === 'auto' && hasXQueryExtension(file) ? 'xquery' : asked;
    const explaining = { explains: !this.found, namesToExplain: this.namesToExplain };
    const uri = name === STDIN_NAME ? undefined : pathToFileURL(name).href;
    const { expression, access } = this;
    return { uri, expression, dialect, namespaces, strictNamespaces, variables, access, ...explaining };
  }

  /** The matches in a command's only document. */
  select(name: string, tree: Tree): Match[] {
    const [{ matches }, found] = search(queryOn(tree, this.queryFor(name)));
    this.take(name, found);
    this.explainIfEmpty();
    return Array.from(matches);
  }

  /** Gives the hints that are due, and throws the query's error. */
  take(name: string, found: Found): void {
    const { dialect, looksEmpty, corrections, names, error } = found;
    const { expression } = this;
    const { file } = this.options;
    const advice = corrections.slice(0, 1).map((correction) => this.adviceOn(correction));
    if (error?.code === UNKNOWN_PREFIX && this.toleratesUnknownPrefix) {
      this.unknownPrefix ??= `${name}: ${file === undefined ? error.message : inItsLine(file, expression, error)[1].message}`;
      return;
    }
    if (error) {
      const isSyntax = attempt(() => ENGINES[dialect].check(expression, this.options.var ?? {})) !== undefined;
      const inArgument = isSyntax ? pointAt(expression, error) : error.message;
      const fault = file === undefined ? inArgument : pointAt(...inItsLine(file, expression, error));
      const message = [fault, ...advice].join('\n');
      throw isSyntax ? new FatalError(message) : new XenError(message);
    }
    this.answered = true;
    for (const { text } of found.hints.filter(isAboutNumbers)) report(`${name}: ${text}`);
    for (const known of names) this.namesInAnyFile.add(known);
    const hints = found.hints.filter((hint) => !isAboutNumbers(hint) && isWorthSaying(hint));
    if (!looksEmpty) {
      this.found = true;
      // The advice on a default namespace is the same whichever namespace a file has.
      for (const { code, text } of hints) this.giveOnce(name, text, code === 'default-namespace' ? code : text);
    } else {
      this.emptyFiles++;
      if (!this.whyEmpty || closeness(found) > closeness(this.whyEmpty)) this.whyEmpty = { ...found, name, hints };
    }
  }

  /** For output that keeps the standard's digits. */
  explainNoise(name: string, { noisy, dialect }: Found): void {
    if (!noisy) return;
    const example = noisy.kind === 'number' ? `${noisy.text} stands for ${noisy.rounded}` : 'its last digits are noise';
    const hint = `The answer has a rounding error of doubles: ${example}. ${adviceOnRounding(dialect)}`;
    this.giveOnce(name, hint, 'noise');
  }

  /** Throws if no file knew a prefix of the expression. */
  requirePrefixes(): void {
    if (!this.answered && this.unknownPrefix) throw new FatalError(this.unknownPrefix);
  }

  /** Among many files most have no match, which needs no explaining unless all are so. */
  explainIfEmpty(): void {
    if (this.found || !this.whyEmpty) return;
    const { name, hints, corrections, names } = this.whyEmpty;
    const [correction] = corrections;
    const kept = wordsOf(correction ?? this.expression);
    if ([...this.namesInAnyFile].some((known) => !kept.has(known) && !names.includes(known)))
      return report('xen: No file has a match, nor all the names in the expression.');
    for (const { text } of hints) report(`${name}: ${text}`);
    if (correction) report(this.adviceOn(correction));
  }

  /** A file with as many names as the best so far is asked only for the sake of a correction. */
  private get namesToExplain(): number {
    const { names = [], corrections = [] } = this.whyEmpty ?? {};
    return names.length + (corrections.length > 0 || this.emptyFiles > MAX_FILES_ASKED ? 1 : 0);
  }

  /** Of a query file, it gives only the lines that change. */
  private adviceOn(correction: string): string {
    const { file } = this.options;
    if (file === undefined) return `Try: ${correction}`;
    const [before, after] = [this.expression, correction].map((text) => text.split(/\r\n?|\n/));
    const changed = after.flatMap((line, at) =>
      line === before[at] ? [] : `Try at ${file}:${at + 1}: ${line.trim()}`,
    );
    return changed.join('\n');
  }

  private giveOnce(name: string, hint: string, topic: string): void {
    if (!this.given.has(topic)) report(`${name}: ${hint}`);
    this.given.add(topic);
  }
}

/** Advice on other tools is for a person, and would only fill a script's log. */
function isWorthSaying({ code }: Hint): boolean {
  return code !== 'default-namespace' || isatty(STDERR);
}

/** Among files with as many of the expression's names, one that knows a correction is closer. */
function closeness({ names, corrections, hints }: Found): number {
  const suggests = hints.some(({ code }) => code === 'correction');
  return 3 * names.length + (corrections.length > 0 ? 2 : Number(suggests));
}

/** The message, then the expression with its fault underlined. */
export function pointAt(expression: string, { message, start, end = start }: Failure): string {
  if (start === undefined || expression.length > 200) return message;
  const width = (from: number, to?: number): number => [...expression.slice(from, to)].length;
  const marks = ' '.repeat(width(0, start)) + '^'.repeat(Math.max(width(start, end), 1));
  return `${message}\n  ${expression.replace(/\s/g, ' ')}\n  ${marks}`;
}

/** For a query file: the line that has the fault, and the failure as one in that line, after `file:line:column`. */
export function inItsLine(path: string, expression: string, failure: Failure): [string, Failure] {
  const { message, start, end = start } = failure;
  if (start === undefined) return ['', { message: `${path}: ${message}` }];
  const place = new LineIndex(new SourceText(expression)).locate(start);
  const [line] = expression.slice(start - place.character).split(/[\r\n]/, 1);
  const span = { start: place.character, end: place.character + end! - start };
  return [line, { message: `${placeIn(path, place)}: ${message}`, ...span }];
}

/** Some shells of Windows change an argument, and what arrives is a valid query for something else. */
function shellHint(expression: string): string | undefined {
  const { MSYSTEM, MSYS_NO_PATHCONV, MSYS2_ARG_CONV_EXCL } = process.env;
  if (MSYSTEM && !MSYS_NO_PATHCONV && MSYS2_ARG_CONV_EXCL !== '*') {
    if (/^[A-Z]:\//.test(expression))
      return `Git Bash has turned the expression into a file's path. ${GIT_BASH_ADVICE}`;
    if (/^\/[^/]/.test(expression))
      return `Git Bash may have turned a leading // into /, which gives ${expression}. ${GIT_BASH_ADVICE}`;
  }
  // A space in the expression ends the argument before its closing quote. Elsewhere, 'a.b' is a name in a Xen path.
  const isQuotedQuery = /^'(?:\.|[^']*[/(@[])[^']*'$|^'[^']*$/.test(expression);
  const isQuotedGPath = process.platform === 'win32' && /^'[^']*\.[^']*'$/.test(expression);
  if (!isQuotedQuery && !isQuotedGPath) return undefined;
  return 'The expression is in single quotes, so it is a string. cmd.exe keeps those; use double quotes there.';
}
