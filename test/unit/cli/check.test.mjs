import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runXen } from '../../support/cli.mjs';
import { folderWith } from '../../support/folders.mjs';

const XML = '<p>\n  <dep><v>LATEST</v></dep>\n  <dep><v>0</v></dep>\n</p>';

function check(sheet, files = {}, flags = []) {
  const { root } = folderWith({ 'a.xml': XML, 'r.xenq': sheet, ...files });
  return runXen(['check', ...flags, 'r.xenq'], null, root);
}

describe('xen check', () => {
  test('counts violations alike in every dialect', () => {
    const violations = {
      'forbid: //dep': 2,
      'forbid: .dep[0]': 1,
      "forbid: p.dep.findAll { it.v == 'LATEST' }": 1,
      'forbid: for $d in //dep where $d/v = "0" return <bad/>': 1,
      'forbid: count(//dep) > 5': 0,
      'forbid: //dep/(v = "0")': 1,
      'forbid: //dep[2]/number(v)': 1,
      'assert: //dep[2]/v': 0,
      'assert: p.dep.size() == 2': 0,
      'assert: count(//dep)': 0,
      'assert: //other': 1,
      'assert: count(//other)': 1,
      'assert: string(//other)': 1,
      'assert: //dep/(v = "LATEST")': 1,
    };
    const { stdout, stderr } = check(
      `source: a.xml\n${Object.keys(violations)
        .map((rule, at) => `# <${at}>\n${rule}\n`)
        .join('')}`,
    );
    const found = Object.keys(violations).map((rule, at) => [rule, stdout.split(`<${at}>`).length - 1]);
    expect([Object.fromEntries(found), stderr]).toEqual([violations, '']);
  });

  test('takes the comment just above as the message, and prints in the order of the file', () => {
    const sheet =
      'source: a.xml\n# Far\n\nforbid: //dep[2]\n# Two\r\n#  lines\nforbid: //dep[1]/v\n# Value\nforbid: string(//v)';
    expect(check(sheet).stdout).toBe('a.xml:1:1: Value (LATEST)\na.xml:2:8: Two lines\na.xml:3:3: forbid: //dep[2]\n');
  });

  test('leaves a prefixed name a query', () => {
    const sheet = 'source: a.xml\nnamespace: forbid = urn:f\nforbid:dep\nassert: /p';
    expect(check(sheet)).toEqual({ stdout: '', stderr: '', status: 0 });
    expect(check('source: a.xml\nassert:item\nassert: /p')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('warning'),
    });
  });

  test.each([
    ['source: a.xml\nforbid: //dep[', 'r.xenq:2:15: error: '],
    ['source: a.xml\nforbd: //dep', 'Did you mean forbid?'],
    ['source: a.xml\nforbid://dep\nassert: /p', 'r.xenq:2:1: error: '],
    ['source: a.xml\nassert:', 'Write "assert: QUERY"'],
    ['forbid: //dep', 'no source'],
    ['source: gone/*.xml\nforbid: //dep', 'No file matches gone/*.xml'],
    ['source: bad.xml\nforbid: //dep', 'bad.xml:1:4: error: '],
    ['source: a.xml\nforbid: xs:integer(//dep[1])', 'a.xml: error: FORG0001'],
    ['source: a.xml\nforbid: //x:dep', 'No file declares the prefix x'],
    ['source: a.xml\ncount(//dep)', 'No sheet has a rule'],
  ])('never passes %j', (sheet, message) => {
    const { stderr, status } = check(sheet, { 'bad.xml': '<p><a></p>' });
    expect([stderr, status]).toEqual([expect.stringContaining(message), 2]);
  });

  test('runs a rule also on the files that lack its prefix', () => {
    const files = { 'b.xml': '<p xmlns:x="u"><dep><x:ok/></dep></p>' };
    expect(check('source: *.xml\n# No\nforbid: //dep[1][not(x:ok)]', files).stdout).toBe('a.xml:2:3: No\n');
  });

  test('warns of a name that no file has, and of no other word', () => {
    const files = { 'b.xml': '<p id="1"><end/><foo/><version/><a.version/></p>' };
    const sheet = `source: *.xml\nforbid: //dep[verison]\nforbid: //version[end and a.version]
      forbid: for $dap in //foo return $dap/@id\nforbid: p.dep.findAll { it.v == 'dap' || it.version == 'dap' }`;
    expect(check(sheet, files)).toEqual({
      stdout: '',
      stderr: 'r.xenq:2:9: warning: No file has the name verison. Did you mean version?\n',
      status: 0,
    });
  });

  test('opens each file once for all sheets, also in workers', () => {
    const large = `<p>${'<dep/>'.repeat(100_000)}<bad/></p>`;
    const spy = `const fs = require('fs'), { openSync } = fs;
      fs.openSync = (path, ...rest) => (/\\.xml$/.test(path) && fs.appendFileSync('opened', path + '\\n'), openSync(path, ...rest));`;
    const { root, path, read } = folderWith({
      ...Object.fromEntries([1, 2, 3, 4].map((number) => [`${number}.xml`, large])),
      'a.xenq': 'source: *.xml\nforbid: //bad\nsource: 1.xml\nassert: /p',
      'sub/b.xenq': 'source: ../link/*.xml\nassert: /q',
      'spy.cjs': spy,
    });
    symlinkSync(root, path('link'));
    const args = ['-r', './spy.cjs', resolve('dist/cli.js'), 'check', 'a.xenq', 'sub/b.xenq'];
    const { stdout } = spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' });
    expect(stdout.match(/^\d\.xml/gm)).toHaveLength(8);
    expect(read('opened').trim().split('\n').sort()).toEqual([1, 2, 3, 4].map((number) => path(`${number}.xml`)));
  });

  const REPORTED = ['source: *.xml\n# a < "b"\nforbid: //v\nassert: /p', { 'b c.xml': '<p/>', 'bad.xml': '<p>' }];

  test('writes JUnit XML', () => {
    const { stdout, status } = check(...REPORTED, ['--format', 'junit']);
    const query =
      'count(//testcase), //testsuite/(@tests, @failures, @errors), //failure/@message, //*[error]/@classname';
    expect([runXen(['query', query], stdout).stdout, status]).toEqual(['5\n5\n1\n1\na < "b"\nbad.xml\n', 2]);
  });

  test('writes SARIF', () => {
    const [{ tool, results, invocations }] = JSON.parse(check(...REPORTED, ['--format', 'sarif']).stdout).runs;
    expect(results).toHaveLength(2);
    const region = { startLine: 2, startColumn: 8, endLine: 2, endColumn: 11 };
    expect(results[0]).toMatchObject({
      ruleId: tool.driver.rules[0].id,
      message: { text: 'a < "b"' },
      locations: [{ physicalLocation: { artifactLocation: { uri: 'a.xml' }, region } }],
    });
    expect(invocations).toMatchObject([
      { executionSuccessful: false, toolExecutionNotifications: [{ level: 'error' }] },
    ]);
  });
});

test('xen query --exit-status counts false as no match', () => {
  const { root } = folderWith({ 'a.xml': XML, 'b.xml': '<p>false</p>' });
  const query = (...args) => runXen(['query', '--exit-status', ...args], null, root);
  expect(query('count(//dep) > 5', 'a.xml')).toMatchObject({ stdout: 'false\n', status: 1 });
  expect(query('-l', 'count(//dep) > 1', '.')).toMatchObject({ stdout: 'a.xml\n', status: 0 });
  expect(query('-q', 'string(/p)', 'b.xml').status).toBe(0);
  expect(runXen(['query', '-q', 'false()', 'a.xml'], null, root).status).toBe(0);
});

describe('xen assertions', () => {
  const write = (xml, ...flags) =>
    runXen(['assertions', 'groovy', 'a.xml', ...flags], null, folderWith({ 'a.xml': xml }).root);
  const assertsIn = ({ stdout }) => stdout.match(/(?<=^assert ).*/gm);

  test('tests what is selected, once', () => {
    const xml = '<r><a id="1">x</a><a id="2"><b>y</b></a><c>z</c></r>';
    expect(assertsIn(write(xml, '--select', '//a[1]/text() | //a[2] | //b'))).toEqual([
      "r.a.find { it.@id.text() == '1' }.text() == 'x'",
      "r.a.find { it.@id.text() == '2' }.b.text() == 'y'",
    ]);
  });

  test('warns where the order counts', () => {
    expect(write(`<r><a>${'x'.repeat(201)}</a><a>${'y'.repeat(201)}</a></r>`).stderr).toContain('their order counts');
  });

  test.each([
    ['<r/>', ['--select', 'count(/r)'], 'must give nodes'],
    ['<r><!--a--></r>', ['--select', '//comment()'], 'Select elements'],
    [`<r>${'<a/>'.repeat(2001)}</r>`, [], 'more than 2,000'],
    ['<r>', [], 'no end tag'],
  ])('refuses case %#', (xml, flags, message) => {
    expect(write(xml, ...flags)).toEqual({ stdout: '', stderr: expect.stringContaining(message), status: 2 });
  });
});
