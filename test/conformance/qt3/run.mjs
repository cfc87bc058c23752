// Sends the cases of the W3C's QT3 suite to the built server. docs/conformance.md describes the run.
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { startServer } from '../../support/server.mjs';
import { compareWithKnown, PASSED, printCounts, readKnownFailures } from '../report.mjs';
import { EvaluationError, judge } from './assertions.mjs';
import { readCatalog } from './catalog.mjs';

const FEATURES = ['higherOrderFunctions', 'arbitraryPrecisionDecimal', 'infoset-dtd', 'simple-uca-fallback'];
const SHARED = {
  language: ['en'],
  'default-language': ['en'],
  limits: ['year_lt_0'],
  'unicode-normalization-form': ['NFC', 'NFD', 'NFKC', 'NFKD'],
  'xml-version': ['1.0', '1.0:5+'],
  'xsd-version': ['1.1'],
};
/** What Xen supports, by the suite's types of dependency. A case that fits both languages runs as XPath. */
const SUPPORTED = {
  xpath31: { ...SHARED, spec: ['XP20+', 'XP30+', 'XP31+', 'XP31'], feature: [...FEATURES, 'namespace-axis'] },
  xquery: { ...SHARED, spec: ['XQ10+', 'XQ30+', 'XQ31+', 'XQ31'], feature: FEATURES },
};
const KNOWN_FAILURES = { xpath31: 'known-failures.json', xquery: 'known-failures-xquery.json' };

const expectsError = ({ code, operands }, wanted) => code === wanted || operands.some((it) => expectsError(it, wanted));

/** The prolog ends at the last semicolon after which any expression can stand. */
async function splitAfterProlog(query, ask) {
  for (const { index } of [...query.matchAll(/;/g)].reverse()) {
    const prolog = query.slice(0, index + 1);
    if ((await ask(`${prolog} 1`)).error?.code !== 'XPST0003') return [prolog, query.slice(index + 1)];
  }
  return ['', query];
}

/** Puts a case's environment into its query. Most queries need none of this, and are sent as they are. */
function withEnvironment({ dialect, environment: { sources, params }, assertion }, [prolog, query]) {
  const [source] = sources;
  const bindings = params.filter(({ select }) => select).map(({ name, select }) => [`$${name}`, select]);
  if (source && source.role !== '.') bindings.unshift([source.role, '/']);
  // The server always has a document. A case that tests for a missing context item runs in a function, which has none.
  let body = source?.role !== '.' && expectsError(assertion, 'XPDY0002') ? `function() { ${query} }()` : query;
  for (const [name, value] of dialect === 'xquery' ? bindings : bindings.toReversed()) {
    const external = new RegExp(`(variable\\s+\\${name}\\s[^;]*?)external[^;]*`);
    if (dialect !== 'xquery') body = `let ${name} := (${value}) return (${body})`;
    else if (external.test(prolog)) prolog = prolog.replace(external, (_, lead) => `${lead}:= (${value})`);
    else prolog += `declare variable ${name} := (${value});`;
  }
  return [prolog, body];
}

async function run(testCase, server, emptyDocument) {
  const { dialect, query, environment } = testCase;
  const { '': defaultNamespace, ...namespaces } = environment.namespaces;
  const uri = environment.sources.length > 0 ? pathToFileURL(environment.sources[0].file).href : emptyDocument;
  const lead = defaultNamespace ? `declare default element namespace "${defaultNamespace}"; ` : '';
  const ask = (text) => server.query(uri, lead + text, { dialect, strictNamespaces: true, namespaces, whole: true });

  const parts = dialect === 'xquery' ? await splitAfterProlog(query, ask) : ['', query];
  const [prolog, body] = withEnvironment(testCase, parts);
  const answer = await ask(prolog + body);
  // A function is a valid result. The server cannot send one, but assertions can still examine it.
  const result = answer.error?.message.startsWith('A function cannot be shown') ? { items: [] } : answer;
  let detail = answer.error?.message ?? answer.items.map(({ value }) => value).join(' ');

  async function evaluate(inXPath) {
    const check = dialect === 'xquery' ? inXPath.replaceAll('&', '&amp;') : inXPath;
    const { items, error } = await ask(`${prolog} let $result := (${body}) return ${check}`);
    if (!error) return items;
    detail = `In the assertion: ${error.message}`;
    throw new EvaluationError(error.message);
  }
  const outcome = await judge(testCase.assertion, { ...result, evaluate });
  return { name: testCase.name, outcome, detail };
}

const { values, positionals } = parseArgs({ allowPositionals: true, options: { dialect: { type: 'string' } } });
const [suite, ...setNames] = positionals;
if (!suite || (values.dialect && !SUPPORTED[values.dialect])) {
  console.error('Usage: npm run conformance:qt3 -- FOLDER [--dialect xpath31|xquery] [TEST-SET...]');
  console.error('FOLDER is a copy of w3c/qt3tests.');
  process.exit(2);
}
const { cases, leftOut } = readCatalog(suite, SUPPORTED, setNames);
// Some test sets have cases of only one language.
const present = Object.keys(SUPPORTED).filter((dialect) => cases.some((each) => each.dialect === dialect));
const isWholeSuite = setNames.length === 0;
const dialects = values.dialect
  ? [values.dialect]
  : isWholeSuite || present.length === 0
    ? Object.keys(SUPPORTED)
    : present;

// With the usual time limit, the outcome of a slow case would depend on how busy the machine is.
const server = await startServer({ initializationOptions: { settings: { query: { timeLimit: 120 } } } });
const emptyDocument = server.open('<empty/>');
for (const dialect of dialects) {
  const inDialect = (list) => list.filter((each) => each.dialect === dialect);
  const results = [];
  for (const testCase of inDialect(cases)) {
    const failed = ({ message }) => ({ name: testCase.name, outcome: 'not judged', detail: message });
    results.push(await run(testCase, server, emptyDocument).catch(failed));
  }
  const outcomes = results.map(({ outcome }) => outcome);
  const passed = outcomes.filter((outcome) => outcome === PASSED).length;
  console.log(`Dialect: ${dialect}`);
  printCounts(
    'Left out',
    inDialect(leftOut).map(({ reason }) => reason),
  );
  printCounts('Run', outcomes);
  if (passed > 0) console.log(`Passed: ${((100 * passed) / outcomes.length).toFixed(2)}%`);
  const known = readKnownFailures(new URL(KNOWN_FAILURES[dialect], import.meta.url));
  if (compareWithKnown(results, known, { isWholeSuite }) !== 0) process.exitCode = 1;
}
server.stop();
