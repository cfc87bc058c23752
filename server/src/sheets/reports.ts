// The outcome of `xen check` as text, JUnit XML and SARIF.
import { version } from '../../../package.json';
import { hexReference, xmlAttributeValue, xmlText } from '../languages/xml';
import { withVisibleControls } from '../output/controls';
import { placeIn } from '../output/lines';
import type { Position } from '../protocol';
import { counted } from '../shared/text';
import { getOrInsert } from '../tree/collections';
import { messageOf, type Violation } from './rules';
import type { Rule } from './syntax';

/** A rule with its place in its sheet. */
export type PlacedRule = Rule & { file: string; place: Position };

/** Something that is wrong with a sheet or a file, other than a violation. */
export interface Problem {
  level: 'error' | 'warning';
  message: string;
  file?: string;
  place?: Position;
  /** The rule that could not be run on the file. */
  rule?: PlacedRule;
}

export interface CheckReport {
  rules: PlacedRule[];
  /** Each rule on each of its files, a file at a time. */
  cases: { rule: PlacedRule; file: string; violations: Violation[] }[];
  problems: Problem[];
}

/** Each gives the lines to print. */
export const REPORTS = { text, junit, sarif };

export function problemLine({ level, message, file = 'xen', place }: Problem): string {
  return `${place ? placeIn(file, place) : file}: ${level}: ${message}`;
}

export function summaryOf({ rules, cases }: CheckReport): string {
  const violations = cases.reduce((sum, each) => sum + each.violations.length, 0);
  const files = new Set(cases.map(({ file }) => file)).size;
  return `${counted(violations, 'violation')} of ${counted(rules.length, 'rule')} in ${counted(files, 'file')}.`;
}

/** In the order of the text, within each file. */
function text({ cases }: Pick<CheckReport, 'cases'>): string[] {
  const byFile = new Map<string, (Position & { message: string })[]>();
  for (const { rule, file, violations } of cases) {
    for (const each of violations)
      getOrInsert(byFile, file, () => []).push({ ...each.range.start, message: messageOf(rule.message, each) });
  }
  for (const found of byFile.values()) found.sort((a, b) => a.line - b.line || a.character - b.character);
  const lines = [...byFile].flatMap(([file, found]) => found.map((each) => `${placeIn(file, each)}: ${each.message}`));
  return lines.map((line) => withVisibleControls(line));
}

function junit({ cases, problems }: CheckReport): string[] {
  // XML cannot hold most control characters, and a file's name or a comment may have them.
  const quoted = (value: string): string => `"${xmlAttributeValue(withVisibleControls(value), '"', hexReference)}"`;
  const testCase = (file: string, name: string, outcome?: string): string =>
    `    <testcase classname=${quoted(file)} name=${quoted(name)}${outcome ? `>\n      ${outcome}\n    </testcase>` : '/>'}`;
  const outcome = (tag: string, message: string, lines: string[]): string =>
    `<${tag} message=${quoted(message)}>${xmlText(withVisibleControls(lines.join('\n')), hexReference)}</${tag}>`;
  const titleOf = (rule: PlacedRule): string => `${rule.message} (${rule.file}:${rule.place.line + 1})`;
  const errors = problems.filter(({ level }) => level === 'error');
  const failures = cases.filter(({ violations }) => violations.length > 0).length;
  const counts = `tests="${cases.length + errors.length}" failures="${failures}" errors="${errors.length}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${counts}>`,
    `  <testsuite name="xen check" ${counts}>`,
    ...cases.map((each) => {
      const lines = text({ cases: [each] });
      return testCase(each.file, titleOf(each.rule), lines[0] && outcome('failure', each.rule.message, lines));
    }),
    ...errors.map((error) => {
      const { file = 'xen', rule, message } = error;
      return testCase(file, rule ? titleOf(rule) : problemLine(error), outcome('error', message, [problemLine(error)]));
    }),
    '  </testsuite>',
    '</testsuites>',
  ];
}

function sarif({ rules, cases, problems }: CheckReport): string[] {
  // Code scanning knows an alert by its rule's id, so that must not change when the rule moves to another line.
  const idOf = ({ file, written }: PlacedRule): string => `${file}: ${written}`;
  const messages = new Map(rules.map((rule) => [idOf(rule), rule.message]));
  const descriptors = Array.from(messages, ([id, message]) => ({ id, shortDescription: { text: message } }));
  const results = cases.flatMap(({ rule, file, violations }) =>
    violations.map((violation) => ({
      ruleId: idOf(rule),
      level: 'error',
      message: { text: messageOf(rule.message, violation) },
      locations: [locationOf(file, violation.range.start, violation.range.end)],
      relatedLocations: [{ ...locationOf(rule.file, rule.place), message: { text: rule.written } }],
    })),
  );
  const toolExecutionNotifications = problems.map(({ level, message, file, place }) => ({
    level,
    message: { text: message },
    locations: file ? [locationOf(file, place)] : [],
  }));
  const executionSuccessful = problems.every(({ level }) => level !== 'error');
  const run = {
    tool: { driver: { name: 'Xen', version, rules: descriptors } },
    invocations: [{ executionSuccessful, toolExecutionNotifications }],
    columnKind: 'utf16CodeUnits',
    results,
  };
  const $schema = 'https://json.schemastore.org/sarif-2.1.0.json';
  return [JSON.stringify({ $schema, version: '2.1.0', runs: [run] }, undefined, 2)];
}

function locationOf(file: string, start?: Position, end?: Position): object {
  const uri = file.split('/').map(encodeURIComponent).join('/');
  const until = end && { endLine: end.line + 1, endColumn: end.character + 1 };
  const region = start && { startLine: start.line + 1, startColumn: start.character + 1, ...until };
  return { physicalLocation: { artifactLocation: { uri }, region } };
}
