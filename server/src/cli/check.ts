// `xen check`: the rules of sheets, run on their sources.
import { dirname, resolve } from 'node:path';
import { realPathOf } from '../files/read';
import { findSourcePaths, pathFrom } from '../files/sources';
import { errorInExpression, failureOf } from '../query/run-query';
import { mayReadFiles } from '../shared/expressions';
import { type CheckReport, type PlacedRule, type Problem, problemLine, REPORTS, summaryOf } from '../sheets/reports';
import { misspellings } from '../sheets/rules';
import { isRule, NO_SOURCE, type Piece, readSheet } from '../sheets/syntax';
import { type CheckParams, type Checked, checkTask } from '../tasks/check';
import { wordsOf } from '../tasks/command-line';
import { uriOf } from '../tasks/file-loader';
import { getOrInsert } from '../tree/collections';
import { forEachDocument, howToRead, type Input, type InputOptions, readQueryFile } from './inputs';
import { exitIfCutOff, isatty, print, report, Status, STDOUT } from './output';

type CheckOptions = InputOptions & { format: keyof typeof REPORTS; quiet?: boolean };

interface Rule extends PlacedRule {
  asked: CheckParams['rules'][number];
  /** The names in the files of its source. */
  names: Set<string>;
  /** The prefixes that no file has known so far. */
  unknownPrefixes?: string[];
}

const LIKE_A_RULE = /^(?:forbid|assert)[\s:]/i;
/** As in `forbid://a`. In `assert:item`, the word may well be a prefix. */
const MISTYPED_RULE = /^\w+\s*:(?![\p{L}_*:])/u;
const NO_RULE = 'This line is a query. A rule starts with "forbid: " or "assert: ".';

export async function check(sheets: string[], options: CheckOptions): Promise<Status> {
  const run = new CheckRun();
  for (const sheet of new Set(sheets.map((path) => resolve(path)))) await run.addSheet(sheet);
  await run.checkFiles(howToRead(options));
  const hasErrors = run.problems.some(({ level }) => level === 'error');
  const hasViolations = run.cases.some(({ violations }) => violations.length > 0);
  const status = hasErrors ? Status.Error : hasViolations ? Status.Violated : Status.Found;
  exitIfCutOff(status);
  for (const line of options.quiet ? [] : REPORTS[options.format](run)) print(`${line}\n`);
  for (const problem of run.problems) if (!options.quiet || problem.level === 'error') report(problemLine(problem));
  if (!options.quiet && isatty(STDOUT)) report(summaryOf(run));
  return status;
}

class CheckRun implements CheckReport {
  readonly rules: Rule[] = [];
  readonly cases: CheckReport['cases'] = [];
  readonly problems: Problem[] = [];
  /** By real path, so that a file is read once, however many sources name it. */
  private readonly files = new Map<string, { name: string; rules: Set<Rule> }>();

  async addSheet(path: string): Promise<void> {
    const [file, folder] = [nameOf(path), dirname(path)];
    const placeOf = ({ line, start }: Piece, offset = 0): PlacedRule['place'] => ({ line, character: start + offset });
    const note = (level: Problem['level'], piece: Piece, message: string, offset?: number): void =>
      void this.problems.push({ level, file, place: placeOf(piece, offset), message });
    let text: string;
    try {
      text = readQueryFile(path, '');
    } catch (error) {
      return void this.problems.push({ level: 'error', file, message: failureOf(error).message });
    }
    const { faults, queries, sources } = readSheet(text);
    for (const fault of faults) note('error', fault, fault.message);
    // A plain query is not run, but a faulty one may be a rule that is mistyped.
    const sound = queries.filter((query) => {
      const lacksSource = query.rule && !query.source;
      const error = lacksSource ? { message: NO_SOURCE } : errorInExpression({ ...query, expression: query.text });
      if (error) note('error', query, error.message, error.start);
      else if (!query.rule && LIKE_A_RULE.test(query.text) && !query.namespaces[query.text.split(':')[0]])
        note(MISTYPED_RULE.test(query.text) ? 'error' : 'warning', query, NO_RULE);
      return !error;
    });
    for (const source of sources) {
      const { paths, fault, warnings } = await findSourcePaths(source.text, { folder });
      for (const message of fault ? [fault] : warnings) note('error', source, message);
      const names = new Set<string>();
      for (const query of sound.filter(isRule).filter((each) => each.source === source)) {
        const { text: expression, dialect, namespaces, variables } = query;
        const access = mayReadFiles(expression) ? { folders: [process.cwd()], base: folder } : undefined;
        const asked = { rule: query.rule.kind, expression, dialect, namespaces, variables, access };
        const rule = { ...query.rule, file, place: placeOf(query), asked, names };
        this.rules.push(rule);
        for (const each of paths)
          getOrInsert(this.files, realPathOf(each), () => ({ name: nameOf(each), rules: new Set() })).rules.add(rule);
      }
    }
  }

  async checkFiles(how: InputOptions): Promise<void> {
    if (this.rules.length + this.problems.length === 0)
      this.problems.push({ level: 'error', message: 'No sheet has a rule. Write "forbid: QUERY" or "assert: QUERY".' });
    const paramsFor = (path: string): CheckParams => {
      const { name, rules } = this.files.get(path)!;
      return { name, uri: uriOf(resolve(name)), rules: Array.from(rules, ({ asked }) => asked) };
    };
    const inputs = { files: [...this.files.keys()], failures: [], how };
    await forEachDocument(inputs, checkTask, paramsFor, this.take, this.fail);
    for (const { file, place, asked, names, unknownPrefixes = [] } of this.rules) {
      for (const prefix of unknownPrefixes) {
        const message = `No file declares the prefix ${prefix}. Bind it with "namespace: ${prefix} = URI".`;
        this.problems.push({ level: 'error', file, place, message });
      }
      // Variables and prefixes are not names. A rule that reads other files may mean the names in those.
      const words = wordsOf(asked.expression.replace(/\$[\w.-]+|[\w-]+:(?![:=])/g, ''));
      for (const message of asked.access ? [] : misspellings(words, names))
        this.problems.push({ level: 'warning', file, place, message });
    }
  }

  private readonly take = ({ path }: Input, { results, names }: Checked): boolean => {
    const { name: file, rules } = this.files.get(path)!;
    [...rules].forEach((rule, at) => {
      const { violations, error, warnings, unknownPrefixes } = results[at];
      const about = (message: string): string => `${message} (in the rule at ${rule.file}:${rule.place.line + 1})`;
      if (error) this.problems.push({ level: 'error', file, rule, message: about(error) });
      else this.cases.push({ rule, file, violations });
      for (const warning of warnings) this.problems.push({ level: 'warning', file, message: about(warning) });
      for (const name of names) rule.names.add(name);
      rule.unknownPrefixes = unknownPrefixes.filter((prefix) => rule.unknownPrefixes?.includes(prefix) ?? true);
    });
    return true;
  };

  private readonly fail = ({ path }: Input, error: unknown): void => {
    const { message, range } = failureOf(error);
    this.problems.push({ level: 'error', file: this.files.get(path)!.name, place: range?.start, message });
  };
}

function nameOf(path: string): string {
  return pathFrom(process.cwd(), path);
}
