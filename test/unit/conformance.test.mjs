// The W3C's suites are not in the repository. These tests show on small samples that a conformance run can fail.
import { spawnSync } from 'node:child_process';
import { expect, onTestFinished, test, vi } from 'vitest';
import { compareWithKnown, PASSED } from '../conformance/report.mjs';
import { folderWith } from '../support/folders.mjs';

function runQt3(cases) {
  const { root } = folderWith({
    'catalog.xml': '<catalog><environment name="empty"/><test-set name="sample" file="sample.xml"/></catalog>',
    'sample.xml': `<test-set>${cases.join('')}</test-set>`,
  });
  return spawnSync(process.execPath, ['test/conformance/qt3/run.mjs', root, 'sample'], { encoding: 'utf8' });
}

const testCase = (name, query, assertion, declarations = '') =>
  `<test-case name="${name}">${declarations}<test><![CDATA[${query}]]></test><result>${assertion}</result></test-case>`;

/** An assertion, a query that meets it, and one that does not. */
const ASSERTIONS = [
  ['<assert-true/>', 'true()', "'true'"],
  ['<assert-false/>', 'false()', '()'],
  ['<assert-empty/>', '()', 'true#0'],
  ['<assert-count>2</assert-count>', '1, true#0', '1'],
  ['<assert>$result(1) = 2</assert>', 'function($n) { $n + 1 }', '[1]'],
  ['<assert-type>xs:integer</assert-type>', '1', '1.5'],
  ['<assert-eq>1</assert-eq>', '1.0', '1, 2'],
  ['<assert-deep-eq>1, 2</assert-deep-eq>', '1 to 2', '2, 1'],
  ['<assert-permutation>1, 2, 2</assert-permutation>', '2, 1, 2', '1, 1, 2'],
  ['<assert-string-value>a b</assert-string-value>', "'a', 'b'", "'a  b'"],
  ['<assert-xml>&lt;a j="1" k="2"/></assert-xml>', `parse-xml('<a k="2" j="1"></a>')`, `parse-xml('<a j="1" k="3"/>')`],
  ['<error code="FOAR0001"/>', '1 div 0', '1 div 1'],
  ['<error code="FOAR0001"/>', '1 mod 0', "1 div 'a'"],
  ['<error code="XPDY0002"/>', '.', '1'],
  ['<not><assert-true/></not>', 'false()', 'error()'],
  ['<any-of><assert-true/><assert-empty/></any-of>', '()', 'false()'],
  ['<all-of><assert-count>1</assert-count><assert-true/></all-of>', 'true()', 'false()'],
];

test('the QT3 runner passes queries that meet their assertions', () => {
  const { status, stdout } = runQt3(ASSERTIONS.map(([assertion, query], n) => testCase(`c${n}`, query, assertion)));
  expect([status, stdout]).toEqual([0, expect.stringContaining(` ${ASSERTIONS.length} passed`)]);
});

test('the QT3 runner names each query that does not', () => {
  const { status, stdout } = runQt3(ASSERTIONS.map(([assertion, , query], n) => testCase(`c${n}`, query, assertion)));
  expect(status).toBe(1);
  expect(stdout.match(/c\d+(?=: (wrong|unexpected))/g)).toEqual(ASSERTIONS.map((_, n) => `c${n}`));
});

test('the QT3 runner leaves out what a case declares and Xen lacks, and counts it', () => {
  const { stdout } = runQt3(
    [
      '<dependency type="spec" value="XQ10"/>',
      '<dependency type="feature" value="higherOrderFunctions" satisfied="false"/>',
      '<environment><schema/></environment>',
      '<dependency type="spec" value="XQ10+ XP20+"/>',
      '<dependency type="feature" value="staticTyping" satisfied="false"/>',
    ].map((declarations, n) => testCase(`c${n}`, 'true()', '<assert-true/>', declarations)),
  );
  expect(stdout).toMatch(
    /^Dialect: xpath31\nLeft out: 3\n.*another language.*\n.*no feature higherOrder.*\n.*a schema\nRun: 2\n/,
  );
});

test.each([
  ['a listed failure', [{ name: 'listed', outcome: 'wrong' }], 0],
  ['a listed case that passes', [{ name: 'listed', outcome: PASSED }], 1],
  ['a listed case that fails in another way', [{ name: 'listed', outcome: 'error' }], 1],
  ['a listed case that did not run', [{ name: 'other', outcome: PASSED }], 1],
  ['a failure that is not listed', ['listed', 'other'].map((name) => ({ name, outcome: 'wrong' })), 1],
])('the exit status after %s', (_, results, status) => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  expect(compareWithKnown(results, new Map([['listed', 'wrong']]))).toBe(status);
});

test('a case for XQuery alone runs in that dialect, and its assertion comes after the prolog', () => {
  const needs = '<dependency type="spec" value="XQ10+"/>';
  const query = (text) => `declare function local:f() { <a>;</a> }; <b>{ local:f() }${text}</b>`;
  const assertion = '<assert-xml>&lt;b>&lt;a>;&lt;/a>;&lt;/b></assert-xml>';
  const { stdout, status } = runQt3([
    testCase('right', query(';'), assertion, needs),
    testCase('wrong', query(','), assertion, needs),
  ]);
  expect([status, stdout.match(/^ {2}\w+: [\w ]+/gm)]).toEqual([1, ['  wrong: wrong result']]);
});
