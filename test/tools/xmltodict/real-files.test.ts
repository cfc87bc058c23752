// Xen's JSON against xmltodict's, on the XML of Debian's packages.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Xen } from '../../../server/src/library';

const FILES_PER_FOLDER = 60;

/** xmltodict strips the text of every element. */
function stripped(value) {
  if (Array.isArray(value)) return value.map(stripped);
  if (typeof value === 'string') return value.trim() || null;
  const entries = Object.entries(value ?? {}).map(([key, inner]) => [key, key[0] === '@' ? inner : stripped(inner)]);
  return value && Object.fromEntries(entries.filter(([key, inner]) => key !== '#text' || inner !== null));
}

test.each([
  ['/usr/share/maven-repo', '.pom'],
  ['/usr/share/khronos-api', '.xml'],
  ['/usr/share/mime/packages', '.xml'],
  ['/usr/share/unicode/cldr/common/supplemental', '.xml'],
  ['/usr/share/xml/docbook/stylesheet/docbook-xsl/manpages', '.xsl'],
])('%s', (folder, extension) => {
  const files = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(extension))
    .slice(0, FILES_PER_FOLDER)
    .map((name) => join(folder, name));
  const script = join(import.meta.dirname, 'reference.py');
  const lines = execFileSync('/usr/bin/python3', [script, ...files], { encoding: 'utf8', maxBuffer: 2 ** 28 });
  const expected = lines
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(expected.filter(Boolean).length).toBeGreaterThan(files.length * 0.8);
  files.forEach((file, at) => {
    if (!expected[at]) return;
    const json = Xen.parse(readFileSync(file)).toObject();
    expect.soft(stripped(json), file).toEqual(expected[at]);
    expect.soft(Xen.fromObject(json).toObject(), file).toEqual(json);
  });
});
