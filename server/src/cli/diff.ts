import { compare, type Both } from '../diff/compare';
import { Describer, warningsAbout } from '../diff/describe';
import { withVisibleControls } from '../output/controls';
import { inColour } from '../output/lines';
import type { Change, Difference, DifferenceSide, DiffOptions } from '../protocol';
import { XenError } from '../tree/errors';
import { parse } from '../tree/parse';
import type { Tree } from '../tree/tree';
import { type InputOptions, readDocument, STDIN, withInput } from './inputs';
import { exitIfCutOff, print, report, Status, terminalKind } from './output';

/** Git gives this for a file that is new or gone. */
const NO_FILE = /^(?:\/dev\/null|nul)$/;
const COLOURS: Record<Change, number> = { added: 32, removed: 31, changed: 33, moved: 36 };
const DIM = 2;

type DiffFlags = InputOptions & DiffOptions & { key?: Record<string, string>; json?: boolean; quiet?: boolean };

export function diff(files: Both<string>, flags: DiffFlags): Status {
  if (files.every((file) => file === STDIN)) throw new XenError('Only one of the two can be standard input.');
  const read: Tree[] = [];
  for (const file of files) {
    if (NO_FILE.test(file)) read.push(parse(''));
    else withInput(file, (input) => read.push(readDocument(input, flags)) > 0);
  }
  if (read.length < files.length) return Status.Error;

  const trees = read as Both<Tree>;
  const options = { ...flags, keys: flags.key };
  const findings = compare(trees, options);
  const status = findings.length > 0 ? Status.Different : Status.Same;
  if (flags.quiet) return status;
  for (const warning of warningsAbout(trees)) report(`xen: ${warning}`);
  const describer = new Describer(trees, options);
  const hasColours = terminalKind() === 'colour';
  exitIfCutOff(status);
  findings.forEach((finding, at) => {
    if (flags.json)
      print(`${at > 0 ? ',' : '['}\n  ${withVisibleControls(JSON.stringify(describer.difference(finding)))}`);
    else print(lineOf(describer.difference(finding, 1), describer.summary(finding), hasColours));
  });
  if (flags.json) print(findings.length > 0 ? '\n]\n' : '[]\n');
  return status;
}

/** The left path is named only where it is another. */
function lineOf({ change, left, right }: Difference, summary: string, hasColours: boolean): string {
  const paint = (code: number, text: string): string => (hasColours ? inColour(code)(text) : text);
  const { path } = (right ?? left)!;
  const placeOf = (side?: DifferenceSide): string | [] =>
    side ? `${side.path === path ? '' : `${withVisibleControls(side.path)} `}${side.line}:${side.column}` : [];
  const places = [left, right].flatMap(placeOf).join(' → ');
  const lead = paint(COLOURS[change], change.padEnd('removed'.length));
  return `${lead} ${withVisibleControls(path)}  ${paint(COLOURS[change], summary)}  ${paint(DIM, `(${places})`)}\n`;
}
