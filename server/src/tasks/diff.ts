import { type Both, compare, type Finding } from '../diff/compare';
import { Describer, warningsAbout } from '../diff/describe';
import type { DiffItem, DiffParams, DiffResult, Range } from '../protocol';
import { clipEnd } from '../shared/text';
import type { Tree } from '../tree/tree';
import { newTask } from './task';

const DEFAULT_LIMIT = 1000;
const VALUE_WIDTH = 1000;

/** It runs on the right tree, with the left as the other. */
export const diffTask = newTask<DiffParams, DiffResult>('diff', (right, params, { others: [left] }) => {
  const { hide = [], limit = DEFAULT_LIMIT } = params;
  const trees: Both<Tree> = [left, right];
  const describer = new Describer(trees, params);
  const isShown = (finding: Finding): boolean => hide.length === 0 || !hide.includes(describer.pattern(finding));
  const findings = compare(trees, params).filter(isShown);
  const items = findings.slice(0, limit).map((finding): DiffItem => ({
    ...describer.difference(finding, VALUE_WIDTH),
    summary: clipEnd(describer.summary(finding), VALUE_WIDTH),
    pattern: describer.pattern(finding),
    ranges: [rangeIn(left, finding, 0), rangeIn(right, finding, 1)],
  }));
  return { items, total: findings.length, warnings: warningsAbout(trees) };
});

function rangeIn(tree: Tree, { change, nodes }: Finding, at: number): Range {
  const { start, end } = tree.lines.rangeOf(tree.span(nodes[at]));
  return { start, end: change === (at === 0 ? 'added' : 'removed') ? start : end };
}
