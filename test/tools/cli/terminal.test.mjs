// The command on a terminal, which util-linux's `script` provides.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

const POM = 'test/samples/pom.xml';
const ADVICE = 'Other XPath tools need a prefix';

function onTerminal(args, env = {}) {
  const command = `"${process.execPath}" dist/cli.js query ${args}`;
  const options = { encoding: 'utf8', env: { PATH: process.env.PATH, TERM: 'xterm', ...env } };
  return execFileSync('script', ['--quiet', '--command', command, '/dev/null'], options).split('\r\n');
}

test.each(["'//dependency[2]'", "'.dependencies.dependency[1]'", "'project.dependencies.dependency[1]'"])(
  '%s prints an element with children on one line',
  (expression) => {
    expect(onTerminal(`${expression} ${POM}`, { NO_COLOR: '1' })).toContain(
      '<dependency> org.slf4j · slf4j-api · 2.0.16',
    );
  },
);

test('its tag is in colour', () => {
  expect(onTerminal(`.build ${POM}`)[0]).toBe('\x1b[36m<build>\x1b[0m maven-surefire-plugin\x1b[2m · \x1b[0m3.5.0');
});

test('the advice on default namespaces comes once, whatever the namespaces', () => {
  const lines = onTerminal(`'//version | //rect' ${POM} test/samples/chart.svg`);
  expect(lines.filter((line) => line.includes(ADVICE))).toHaveLength(1);
});

test('control characters are shown, not obeyed', () => {
  const folder = mkdtempSync(join(tmpdir(), 'xen-terminal-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'a\x07.xml'), '<r xmlns="urn:&#x9b;"><a>\x9b2J</a></r>');
  const run = (args) => onTerminal(`${args} ${folder}`, { NO_COLOR: '1' });
  expect(run('//a')).toContain(`${folder}/a\\u0007.xml:\\u009b2J`);
  for (const args of ['//a', '/r', '--xml /r', '--json //a', '--files-with-matches //a']) {
    expect(run(args).join('')).not.toMatch(/\p{Cc}/u);
  }
  expect(run('--raw //a').join('')).toContain('\x9b2J');
});

test('a pipe gets the plain value, and no advice', () => {
  const piped = spawnSync(process.execPath, ['dist/cli.js', 'query', '//plugin', POM], { encoding: 'utf8' });
  expect(piped).toMatchObject({ stdout: '\\n        maven-surefire-plugin\\n        3.5.0\\n      \n', stderr: '' });
});

test('a total is shown without its rounding error, unless it is asked for raw', () => {
  const total = "'sum(//book/price)' test/samples/books.xml";
  expect(onTerminal(total)).toEqual(['40.54', '']);
  expect(onTerminal(`--raw ${total}`)).toEqual([expect.stringContaining('xs:decimal'), '40.540000000000006', '']);
});
