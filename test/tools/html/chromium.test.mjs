// Chromium judges XPath on real pages from Debian's documentation packages, and on some tag soup.
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchChromium } from '../../support/chromium.mjs';
import { folderWith, serverFor } from '../../support/folders.mjs';

const PAGES = [
  'sqlite3/lang_select.html',
  'sqlite3/datatype3.html',
  'sqlite3/index.html',
  'git-doc/git-log.html',
  'debian-policy/policy.html/ch-relationships.html',
].map((page) => `/usr/share/doc/${page}`);
const ADDRESS = 'http://page.invalid/';
const SOUP = `<!doctype html><meta charset=latin1><title>\x80 &copy 1</title><P CLASS=a>one<p>two<b>b<i>c</b>d</i>
<table>x<tr><td>1<td>2<tr><th>3</table><ul><li>a<li>b<br><li><a href=x?a&amp=1>c</ul><select><option selected>o<option>p</select>
<svg viewbox="0 0 1 1"><title>s</title><a xlink:href=y /></svg><template><p>t</template><noscript><p>n</noscript>
<fb:like @click=go :a></fb:like><pre>\r\nq\r\nr</pre><script>if (a<b) {}</script><!-- c --></body>late</html>`;

const EXPRESSIONS = [
  ...['//*', '//@*', '//text()', '//comment()', '/html/head/title', '//title', '//a/@href', '//ul/li', '//P[@CLASS]'],
  ...[
    '//table/tbody/tr[1]/td',
    '//p[b or i]',
    '//li[last()]/preceding-sibling::*',
    '//br/..',
    '//svg',
    '//dt/following-sibling::dd[1]',
  ],
  ...[
    "//*[local-name()='svg']//*",
    "//*[contains(@class, 'a')]",
    'count(//p//a)',
    'namespace-uri(/*)',
    'name(//body/*[last()])',
  ],
];

let browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser.close());

/** Runs in the page. A node is its name and its text. */
function evaluateAll(expressions) {
  const { document, XPathResult } = globalThis;
  return expressions.map((expression) => {
    const result = document.evaluate(expression, document);
    if (result.resultType === XPathResult.NUMBER_TYPE) return [['', String(result.numberValue)]];
    if (result.resultType === XPathResult.STRING_TYPE) return [['', result.stringValue]];
    const nodes = document.evaluate(expression, document, null, XPathResult.ORDERED_NODE_SNAPSHOT_TYPE);
    return Array.from({ length: nodes.snapshotLength }, (_, at) => nodes.snapshotItem(at)).map((node) => [
      (node.prefix ? `${node.prefix}:` : '') + (node.localName ?? ''),
      node.textContent,
    ]);
  });
}

test.each([...PAGES, 'soup'])('%s', async (file) => {
  const bytes = file === 'soup' ? Buffer.from(SOUP, 'latin1') : readFileSync(file);
  const uri = folderWith({ 'page.html': bytes }).uri('page.html');
  const page = await browser.newPage();
  // The page gets nothing else, and its scripts do not run, though the parser takes them to be on.
  const headers = { 'content-type': 'text/html', 'content-security-policy': "default-src 'none'" };
  await page.route('**', (route) =>
    route.request().url() === ADDRESS ? route.fulfill({ body: bytes, headers }) : route.abort(),
  );
  await page.goto(ADDRESS);
  const server = await serverFor();
  const ask = (expression, more) =>
    server.query(uri, expression, { html: true, dialect: 'xpath', whole: true, limit: 1e6, ...more });
  const pairsOf = ({ items }) => items.map(({ name = '', value }) => [name, value]);

  const expected = await page.evaluate(evaluateAll, EXPRESSIONS);
  expect(expected[0].length).toBeGreaterThan(25);
  for (const [at, expression] of EXPRESSIONS.entries())
    expect(pairsOf(await ask(expression)), expression).toEqual(expected[at]);

  const all = await ask('//* | //@* | //comment()', { pathStyle: 'xpathKeyed', limit: 1500 });
  const selected = await page.evaluate(
    evaluateAll,
    all.items.map(({ path }) => path),
  );
  expect(selected).toEqual(pairsOf(all).map((pair) => [pair]));
  await page.close();
});
