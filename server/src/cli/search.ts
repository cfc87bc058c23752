import { pathToFileURL } from 'node:url';
import { type Dialect, type Failure, isDefaultNamespaceHint, UNKNOWN_PREFIX } from '../protocol';
import { attempt } from '../query/engine';
import { ENGINES } from '../query/engines';
import { adviceOnRounding } from '../query/rounding';
import { type Found, type Searching, wordsOf } from '../tasks/command-line';
import { XenError } from '../tree/xen-error';
import { FatalError } from './documents';
import { type InputOptions, STDIN_NAME } from './inputs';
import { report } from './output';
import { shellHint } from './shells';
import { reportsToTerminal } from './terminal';

export interface SearchOptions extends InputOptions {
  dialect: Dialect | 'auto';
  ns?: Record<string, string>;
  strictNamespaces?: boolean;
  var?: Record<string, string>;
}

/** One expression, run on file after file. Each hint is given once. */
export class Search {
  private readonly given = new Set<string>();
  /** From the file that has the most of the expression's names, since the others are other kinds of document. */
  private whyEmpty: { name: string; hints: string[]; correction?: string; names: string[] } | undefined;
  private readonly namesInAnyFile = new Set<string>();
  private found = false;
  private answered = false;
  private unknownPrefix: string | undefined;

  constructor(
    private readonly expression: string,
    private readonly options: SearchOptions,
    /** A file that lacks a prefix simply has no match, as long as another file knows it. */
    private readonly toleratesUnknownPrefix = false,
  ) {
    const hint = shellHint(expression);
    if (hint) report(`xen: ${hint}`);
  }

  /** What to ask of the next file. */
  queryFor(name: string): Searching['query'] {
    const { dialect, ns: namespaces, strictNamespaces, var: variables } = this.options;
    const explaining = { explains: !this.found, namesToExplain: this.namesToExplain };
    const uri = name === STDIN_NAME ? undefined : pathToFileURL(name).href;
    return { uri, expression: this.expression, dialect, namespaces, strictNamespaces, variables, ...explaining };
  }

  /** Gives the hints that are due, and throws the query's error. */
  take(name: string, { dialect, looksEmpty, hints, warnings = [], corrections, names, error }: Found): void {
    const { expression } = this;
    const advice = corrections.slice(0, 1).map((correction) => `Try: ${correction}`);
    if (error?.code === UNKNOWN_PREFIX && this.toleratesUnknownPrefix) {
      this.unknownPrefix ??= `${name}: ${error.message}`;
      return;
    }
    if (error) {
      const isSyntax = attempt(() => ENGINES[dialect].check(expression, this.options.var ?? {})) !== undefined;
      const message = [isSyntax ? pointAt(expression, error) : error.message, ...advice].join('\n');
      throw isSyntax ? new FatalError(message) : new XenError(message);
    }
    this.answered = true;
    for (const warning of warnings) report(`${name}: ${warning}`);
    for (const known of names) this.namesInAnyFile.add(known);
    const isAsClose = names.length === this.whyEmpty?.names.length;
    if (!looksEmpty) {
      this.found = true;
      for (const hint of hints.filter(isWorthSaying)) this.giveOnce(name, hint);
    } else if (names.length >= this.namesToExplain && (!isAsClose || advice.length > 0)) {
      this.whyEmpty = { name, hints: hints.filter(isWorthSaying), correction: corrections[0], names };
    }
  }

  /** For output that keeps the standard's digits. */
  explainNoise(name: string, { noisy, dialect }: Found): void {
    if (!noisy) return;
    const example = noisy.kind === 'number' ? `${noisy.text} stands for ${noisy.rounded}` : 'its last digits are noise';
    this.giveOnce(
      name,
      `The answer has a rounding error of doubles: ${example}. ${adviceOnRounding(dialect)}`,
      'noise',
    );
  }

  /** Throws if no file knew a prefix of the expression. */
  requirePrefixes(): void {
    if (!this.answered && this.unknownPrefix) throw new FatalError(this.unknownPrefix);
  }

  /** Among many files most have no match, which needs no explaining unless all are so. */
  explainIfEmpty(): void {
    if (this.found || !this.whyEmpty) return;
    const { name, hints, correction, names } = this.whyEmpty;
    const kept = wordsOf(correction ?? this.expression);
    if ([...this.namesInAnyFile].some((known) => !kept.has(known) && !names.includes(known)))
      return report('xen: No file has a match, nor all the names in the expression.');
    for (const hint of hints) report(`${name}: ${hint}`);
    if (correction) report(`Try: ${correction}`);
  }

  /** A file with as many names as the best so far is asked only for the sake of a correction. */
  private get namesToExplain(): number {
    return this.whyEmpty ? this.whyEmpty.names.length + (this.whyEmpty.correction ? 1 : 0) : 0;
  }

  /** The advice on a default namespace is the same whichever namespace a file has. */
  private giveOnce(
    name: string,
    hint: string,
    topic = isDefaultNamespaceHint(hint) ? 'default namespace' : hint,
  ): void {
    if (!this.given.has(topic)) report(`${name}: ${hint}`);
    this.given.add(topic);
  }
}

/** Advice on other tools is for a person, and would only fill a script's log. */
function isWorthSaying(hint: string): boolean {
  return !isDefaultNamespaceHint(hint) || reportsToTerminal();
}

/** The message, then the expression with its fault underlined. */
export function pointAt(expression: string, { message, start, end = start }: Failure): string {
  if (start === undefined || expression.length > 200) return message;
  const width = (from: number, to?: number): number => [...expression.slice(from, to)].length;
  const marks = ' '.repeat(width(0, start)) + '^'.repeat(Math.max(width(start, end), 1));
  return `${message}\n  ${expression.replace(/\s/g, ' ')}\n  ${marks}`;
}
