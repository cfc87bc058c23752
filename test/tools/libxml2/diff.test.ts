import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { diff } from '../../../server/src/library';
import { revisions } from '../../support/revisions';

const SCRIPT = fileURLToPath(new URL('canonical.py', import.meta.url));
const pairs = revisions(Number(process.env.SEED ?? 1), 1000);
const input = JSON.stringify(pairs.flat());
const forms = JSON.parse(execFileSync('/usr/bin/python3', [SCRIPT], { input, maxBuffer: 2 ** 30 }).toString());

test.each([false, true])(
  "no difference exactly where libxml2's canonical forms are equal; ignoreOrder: %s",
  (ignoreOrder) => {
    const areEqual = pairs.map((_, at) => forms[2 * at][+ignoreOrder] === forms[2 * at + 1][+ignoreOrder]);
    const wrong = pairs.filter(
      ([left, right], at) => (diff(left, right, { ignoreOrder }).length === 0) !== areEqual[at],
    );
    expect(wrong.sort((a, b) => a[0].length - b[0].length)[0]).toBeUndefined();
    expect(areEqual.filter(Boolean).length).toBeGreaterThan(250);
    expect(areEqual.filter((each) => !each).length).toBeGreaterThan(250);
  },
);
