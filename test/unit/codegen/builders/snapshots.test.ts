import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { convert } from '../../../../server/src/codegen/builders/convert';
import { TARGETS } from '../../../../server/src/protocol';
import { parse } from '../../../../server/src/tree/parse';
import { SAMPLES } from './samples';

test.each(TARGETS)('$id writes everyday XML as its snapshot has it', async ({ id: target }) => {
  const sections = SAMPLES.map(({ name, path, ...options }) => {
    const { code, warnings } = convert(parse(readFileSync(path, 'utf8')), { target, ...options });
    return [`==== ${name}`, ...warnings.map((warning) => `warning: ${warning}`), code.trimEnd(), ''].join('\n');
  });
  await expect(sections.join('\n')).toMatchFileSnapshot(`__snapshots__/${target}.txt`);
});
