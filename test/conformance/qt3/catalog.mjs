// Reads the QT3 catalog, whose format is described in the suite's catalog-schema.xsd.
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { parseXmlDocument } from 'slimdom';

/** What an environment may ask for that a query cannot be given, by the element that asks for it. */
const UNAVAILABLE = {
  schema: 'a schema',
  resource: 'other files',
  collection: 'other files',
  collation: 'a collation',
  'decimal-format': 'a decimal format',
  'static-base-uri': 'a base URI',
  'context-item': 'a context item that is no document',
};

const readRoot = (file) => parseXmlDocument(readFileSync(file, 'utf8')).documentElement;
const children = (element, name) => element.children.filter(({ localName }) => localName === name);
const attributes = (element) => Object.fromEntries(element.attributes.map(({ name, value }) => [name, value]));

/** A query or an expected result stands either in its element or in a file. */
function contentOf(element, folder) {
  const file = element.getAttribute('file');
  return file ? readFileSync(resolve(folder, file), 'utf8') : element.textContent;
}

function readAssertion(element, folder) {
  const operands = element.children.map((child) => readAssertion(child, folder));
  return { ...attributes(element), kind: element.localName, text: contentOf(element, folder), operands };
}

function readEnvironment(element, folder) {
  const all = (name) => children(element, name).map(attributes);
  return {
    sources: all('source').map((source) => ({ ...source, file: resolve(folder, source.file) })),
    params: all('param'),
    namespaces: Object.fromEntries(all('namespace').map(({ prefix, uri }) => [prefix, uri])),
    unavailable: UNAVAILABLE[Object.keys(UNAVAILABLE).find((name) => all(name).length > 0)],
  };
}

const namedEnvironments = (root, folder) =>
  children(root, 'environment').map((element) => [element.getAttribute('name'), readEnvironment(element, folder)]);

function isMet({ type, value, satisfied }, supported) {
  const isSupported = value.split(' ').some((alternative) => supported[type]?.includes(alternative));
  return isSupported !== (satisfied === 'false');
}

const examinesOutput = ({ kind, operands }) => kind.includes('serialization') || operands.some(examinesOutput);

/** Says why a case does not apply, from what it declares. Its name and its query play no part. */
function reasonToLeaveOut(dependencies, { sources, unavailable }, supported) {
  const unmet = dependencies.filter((dependency) => !isMet(dependency, supported));
  if (unmet.some(({ type }) => type === 'spec')) return 'dependency: another language or version';
  if (unmet.length > 0) {
    const [{ type, value, satisfied }] = unmet;
    return `dependency: ${satisfied === 'false' ? 'no ' : ''}${type} ${value}`;
  }
  if (unavailable) return `environment: ${unavailable}`;
  if (sources.some(({ validation = 'skip' }) => validation !== 'skip')) return `environment: ${UNAVAILABLE.schema}`;
  if (sources.length > 1 || sources.some(({ role }) => !role)) return `environment: ${UNAVAILABLE.resource}`;
  return undefined;
}

/**
 * Gives the cases that apply to a processor, and a reason for each of the others. `dialects` has the values that each
 * dialect supports, by type of dependency. A case goes to the first whose language it fits. Without `setNames`, all test
 * sets are read.
 */
export function readCatalog(suite, dialects, setNames = []) {
  const catalog = readRoot(resolve(suite, 'catalog.xml'));
  const shared = namedEnvironments(catalog, suite);
  const files = new Map(
    children(catalog, 'test-set')
      .map(attributes)
      .map(({ name, file }) => [name, file]),
  );
  const [cases, leftOut] = [[], []];

  for (const setName of setNames.length > 0 ? setNames : files.keys()) {
    if (!files.has(setName)) throw new Error(`The catalog has no test set ${setName}.`);
    const file = resolve(suite, files.get(setName));
    const [set, folder] = [readRoot(file), dirname(file)];
    const environments = new Map([...shared, ...namedEnvironments(set, folder)]);
    const setDependencies = children(set, 'dependency');

    for (const element of children(set, 'test-case')) {
      const [own] = children(element, 'environment');
      const environment =
        own && !own.hasAttribute('ref')
          ? readEnvironment(own, folder)
          : environments.get(own?.getAttribute('ref') ?? 'empty');
      const dependencies = [...setDependencies, ...children(element, 'dependency')].map(attributes);
      const fits = ([, supported]) => dependencies.every((each) => each.type !== 'spec' || isMet(each, supported));
      const [dialect, supported] = Object.entries(dialects).find(fits) ?? Object.entries(dialects)[0];
      const needsModule = children(element, 'module').length > 0;
      const reason = reasonToLeaveOut(dependencies, environment, supported) ?? (needsModule && 'environment: a module');
      const assertion = reason ? undefined : readAssertion(children(element, 'result')[0].firstElementChild, folder);
      if (reason || examinesOutput(assertion)) {
        leftOut.push({ dialect, reason: reason || 'result: serialized output' });
        continue;
      }
      cases.push({
        dialect,
        name: element.getAttribute('name'),
        query: contentOf(children(element, 'test')[0], folder),
        environment,
        assertion,
      });
    }
  }
  return { cases, leftOut };
}
