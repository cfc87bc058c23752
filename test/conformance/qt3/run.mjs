// Sends the cases of the W3C's QT3 suite to the built server. docs/xpath31.md describes the run.
import { pathToFileURL } from 'node:url';
import { startServer } from '../../support/server.mjs';
import { compareWithKnown, PASSED, printCounts, readKnownFailures } from '../report.mjs';
import { EvaluationError, judge } from './assertions.mjs';
import { readCatalog } from './catalog.mjs';

const DIALECT = 'xpath31';

/** What Xen supports, by the suite's types of dependency. `spec` chooses between the cases for XPath and XQuery. */
const SUPPORTED = {
  spec: ['XP20+', 'XP30+', 'XP31+', 'XP31'],
  feature: [
    'higherOrderFunctions',
    'arbitraryPrecisionDecimal',
    'infoset-dtd',
    'namespace-axis',
    'simple-uca-fallback',
  ],
  language: ['en'],
  'default-language': ['en'],
  limits: ['year_lt_0'],
  'unicode-normalization-form': ['NFC', 'NFD', 'NFKC', 'NFKD'],
  'xml-version': ['1.0', '1.0:5+'],
  'xsd-version': ['1.1'],
};

const expectsError = ({ code, operands }, wanted) => code === wanted || operands.some((it) => expectsError(it, wanted));

/** Puts a case's environment into its query. Most queries need none of this, and are sent as they are. */
function expressionOf({ query, environment: { sources, params }, assertion }) {
  const [source] = sources;
  const bindings = params.filter(({ select }) => select).map(({ name, select }) => `$${name} := (${select})`);
  if (source && source.role !== '.') bindings.unshift(`${source.role} := (/)`);
  // The server always has a document. A case that tests for a missing context item runs in a function, which has none.
  const body = source?.role !== '.' && expectsError(assertion, 'XPDY0002') ? `function() { ${query} }()` : query;
  return bindings.length > 0 ? `let ${bindings.join(', ')} return (${body})` : body;
}

async function run(testCase, server, emptyDocument) {
  const {
    sources,
    namespaces: { '': defaultNamespace, ...namespaces },
  } = testCase.environment;
  const uri = sources.length > 0 ? pathToFileURL(sources[0].file).href : emptyDocument;
  const prolog = defaultNamespace ? `declare default element namespace "${defaultNamespace}"; ` : '';
  const options = { dialect: DIALECT, strictNamespaces: true, namespaces, whole: true };
  const ask = (body) => server.query(uri, prolog + body, options);

  const expression = expressionOf(testCase);
  const answer = await ask(expression);
  // A function is a valid result. The server cannot send one, but assertions can still examine it.
  const result = answer.error?.message.startsWith('A function cannot be shown') ? { items: [] } : answer;
  let detail = answer.error?.message ?? answer.items.map(({ value }) => value).join(' ');

  async function evaluate(check) {
    const { items, error } = await ask(`let $result := (${expression}) return ${check}`);
    if (!error) return items;
    detail = `In the assertion: ${error.message}`;
    throw new EvaluationError(error.message);
  }
  const outcome = await judge(testCase.assertion, { ...result, evaluate });
  return { name: testCase.name, outcome, detail };
}

const [suite, ...setNames] = process.argv.slice(2);
if (!suite) {
  console.error('Usage: npm run conformance:qt3 -- FOLDER [TEST-SET...], where FOLDER is a copy of w3c/qt3tests');
  process.exit(2);
}

const known = readKnownFailures(new URL('known-failures.json', import.meta.url));
const { cases, leftOut } = readCatalog(suite, SUPPORTED, setNames);

// With the usual time limit, the outcome of a slow case would depend on how busy the machine is.
const server = await startServer({ initializationOptions: { settings: { query: { timeLimit: 120 } } } });
const emptyDocument = server.open('<empty/>');
const results = [];
for (const testCase of cases) {
  const failed = ({ message }) => ({ name: testCase.name, outcome: 'not judged', detail: message });
  results.push(await run(testCase, server, emptyDocument).catch(failed));
}
server.stop();

const outcomes = results.map(({ outcome }) => outcome);
const passed = outcomes.filter((outcome) => outcome === PASSED).length;
printCounts('Left out', leftOut);
printCounts('Run', outcomes);
if (passed > 0) console.log(`Passed: ${((100 * passed) / outcomes.length).toFixed(2)}%`);
process.exitCode = compareWithKnown(results, known, { isWholeSuite: setNames.length === 0 });
