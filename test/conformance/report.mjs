// Both runners end by comparing their results with a list of known failures.
import { readFileSync } from 'node:fs';

export const PASSED = 'passed';

/** Reads a list of `{ reason, outcome, cases }`, and gives the expected outcome of each case in it. */
export function readKnownFailures(file) {
  const known = new Map();
  for (const { reason, outcome, cases } of JSON.parse(readFileSync(file, 'utf8'))) {
    for (const name of cases) {
      if (!reason) throw new Error(`${name} is listed without a reason.`);
      if (known.has(name)) throw new Error(`${name} is listed twice.`);
      known.set(name, outcome);
    }
  }
  return known;
}

/** Prints how often each label occurs, the most frequent first. */
export function printCounts(heading, labels) {
  const counts = new Map();
  for (const label of labels) counts.set(label, (counts.get(label) ?? 0) + 1);
  console.log(`${heading}: ${labels.length}`);
  for (const [label, count] of [...counts].sort((a, b) => b[1] - a[1])) console.log(`${count}`.padStart(7), label);
}

/**
 * Prints each `{ name, outcome, detail }` that differs from the known failures, and returns the exit status.
 * After a run of the whole suite, a listed case that did not run is a difference too.
 */
export function compareWithKnown(results, known, { isWholeSuite = true } = {}) {
  const differences = results.length === 0 ? ['No case ran.'] : [];
  for (const { name, outcome, detail } of results) {
    if (outcome === (known.get(name) ?? PASSED)) continue;
    const listed = known.has(name) ? `listed as "${known.get(name)}"` : 'not listed';
    differences.push(`${name}: ${outcome}, ${listed}${detail ? `: ${JSON.stringify(detail.slice(0, 200))}` : ''}`);
  }
  const ran = new Set(results.map(({ name }) => name));
  for (const name of isWholeSuite ? known.keys() : []) {
    if (!ran.has(name)) differences.push(`${name}: listed, but did not run`);
  }
  console.log(`Differences from known-failures.json: ${differences.length}`);
  for (const difference of differences) console.log(`  ${difference}`);
  return differences.length === 0 ? 0 : 1;
}
