import { pathToFileURL } from 'node:url';
import { type Dialect, type Failure, isDefaultNamespaceHint, UNKNOWN_PREFIX } from '../protocol';
import { attempt } from '../query/engine';
import { ENGINES } from '../query/engines';
import type { Found, Searching } from '../tasks/command-line';
import { XenError } from '../tree/xen-error';
import { FatalError } from './documents';
import { type InputOptions, STDIN_NAME } from './inputs';
import { report } from './output';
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
  private whyEmpty: { lines: string[]; isCorrected: boolean } | undefined;
  private found = false;
  private answered = false;
  private unknownPrefix: string | undefined;

  constructor(
    private readonly expression: string,
    private readonly options: SearchOptions,
    /** A file that lacks a prefix simply has no match, as long as another file knows it. */
    private readonly toleratesUnknownPrefix = false,
  ) {}

  /** What to ask of the next file. */
  queryFor(name: string): Searching['query'] {
    const { dialect, ns: namespaces, strictNamespaces, var: variables } = this.options;
    const explains = !this.found && !this.whyEmpty?.isCorrected;
    const uri = name === STDIN_NAME ? undefined : pathToFileURL(name).href;
    return { uri, expression: this.expression, dialect, namespaces, strictNamespaces, variables, explains };
  }

  /** Gives the hints that are due, and throws the query's error. */
  take(name: string, { dialect, looksEmpty, hints, corrections, error }: Found): void {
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
    if (!looksEmpty) {
      this.found = true;
      for (const hint of hints.filter(isWorthSaying)) this.giveOnce(name, hint);
    } else if (!this.whyEmpty || (advice.length > 0 && !this.whyEmpty.isCorrected)) {
      this.whyEmpty = {
        lines: [...hints.filter(isWorthSaying).map((hint) => `${name}: ${hint}`), ...advice],
        isCorrected: advice.length > 0,
      };
    }
  }

  /** Throws if no file knew a prefix of the expression. */
  requirePrefixes(): void {
    if (!this.answered && this.unknownPrefix) throw new FatalError(this.unknownPrefix);
  }

  /** Among many files most have no match, which needs no explaining unless all are so. */
  explainIfEmpty(): void {
    if (!this.found) this.whyEmpty?.lines.forEach(report);
  }

  private giveOnce(name: string, hint: string): void {
    // That advice is the same whichever namespace a file has.
    const topic = isDefaultNamespaceHint(hint) ? 'default namespace' : hint;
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
