// The scanner against the parser, on the XML of Debian's packages. XEN_MORE_FILES names a further folder.
import { isUtf8 } from 'node:buffer';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hasXmlExtension } from '../../../server/src/shared/file-names';
import { differenceFromParser, scanned } from '../../support/scanner';

const FOLDERS = [
  '/usr/share/xml',
  '/usr/share/maven-repo',
  '/usr/share/khronos-api',
  '/usr/share/unicode/cldr/common/main',
];

test.each([...FOLDERS, process.env.XEN_MORE_FILES].filter(Boolean))('%s', (folder) => {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter(
    (entry) => entry.isFile() && hasXmlExtension(entry.name),
  );
  let taken = 0;
  for (const { parentPath, name } of files) {
    const file = readFileSync(join(parentPath, name));
    const bytes = file.subarray(file.toString('utf8', 0, 3) === '\uFEFF' ? 3 : 0);
    if (!isUtf8(bytes) || !scanned(bytes)) continue;
    taken++;
    expect.soft(differenceFromParser(bytes), join(parentPath, name)).toBeUndefined();
  }
  console.info(`The scanner takes ${taken} of ${files.length} files in ${folder}.`);
  expect(taken).toBeGreaterThan(FOLDERS.includes(folder) ? files.length * 0.8 : 0);
});
