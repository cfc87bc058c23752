// Copy as code: a program that prints what a query, or a node, holds.
import { gpathVariable } from '../../languages/gpath';
import { PathWriter } from '../../paths/path-writer';
import type { CodeResult, CodeTarget, PortableResult } from '../../protocol';
import { isNode, type Query, QueryError } from '../../query/engine';
import { declaredPrefixes } from '../../query/namespaces';
import { type DialectQuery, type Outcome, runQuery } from '../../query/run-query';
import { XML_NAMESPACE } from '../../tree/names';
import { DOCUMENT, Flag, type NodeId, NONE } from '../../tree/node';
import type { Tree } from '../../tree/tree';
import { XenError } from '../../tree/xen-error';
import { groovyWithSlurper, groovyWithXPath, java } from './jvm';
import { csharp, javascript, python, xmllint } from './other-languages';
import type { ProgramSpec } from './program';
import { type GPathScript, toGPath } from './to-gpath';
import { toStandardXPath } from './to-xpath';

const WRITERS: Record<CodeTarget, (spec: ProgramSpec) => string> = {
  groovy: groovyWithXPath,
  java,
  python,
  csharp,
  javascript,
  xmllint,
};
/** The other targets know the prefix `xml` without being told. */
const BINDS_XML: CodeTarget[] = ['groovy', 'java', 'csharp', 'javascript'];

export function codeForQuery(query: DialectQuery, target: CodeTarget, file: string): CodeResult {
  const outcome = outcomeOf(query);
  const script = target === 'groovy' ? toGPath(query, outcome) : undefined;
  if (!script) return withXPath(query, outcome, target, file, false);
  const isList = script.isList || !isScalar(outcome);
  const own = ownPrefixes(query, script.gpath);
  const namespaces = {
    ...Object.fromEntries(own.map(([prefix, uris]) => [prefix, uris.at(-1)!])),
    ...query.namespaces,
  };
  const ambiguities = own
    .filter(([, uris]) => uris.length > 1)
    .map(([prefix]) => `The prefix ${prefix} has several meanings, and the code knows only one.`);
  return withSlurper(
    { ...query, namespaces },
    { ...script, isList, warnings: [...(script.warnings ?? []), ...ambiguities] },
    file,
  );
}

/** The document's prefixes in the steps to elements. Xen knows them without being told, and Groovy does not. */
function ownPrefixes({ tree, namespaces = {} }: Query, gpath: string): [string, string[]][] {
  const used = Array.from(gpath.matchAll(/(?<!@)['"]([^\s'":@]+):[^\s/]/g), ([, prefix]) => prefix);
  return [...tree.derived(declaredPrefixes)].filter(
    ([prefix]) => used.includes(prefix) && !Object.hasOwn(namespaces, prefix),
  );
}

export function codeForNode(
  base: Omit<Query, 'expression'>,
  node: NodeId,
  target: CodeTarget,
  file: string,
): CodeResult {
  const { tree } = base;
  const paths = new PathWriter(tree, base);
  const query = { ...base, expression: paths.writeOrXPath(node, 'xpath'), dialect: 'xpath' as const };
  const outcome = outcomeOf(query);
  const gpath = target === 'groovy' ? paths.write(node, 'gpath') : undefined;
  if (!gpath) return withXPath(query, outcome, target, file, true);
  return withSlurper(query, { gpath, variable: gpathVariable(tree.name(tree.rootElement).local) }, file);
}

export function portableXPath(query: DialectQuery): PortableResult {
  const { xpath, warning } = toStandardXPath(query, outcomeOf(query), false);
  return { expression: xpath, ...(warning && { warning }) };
}

function outcomeOf(query: DialectQuery): Outcome {
  const outcome = runQuery(query);
  const { message, start = 0, end } = outcome.error ?? {};
  if (message) throw new QueryError(message, start, end);
  if (query.tree.rootElement === NONE) throw new XenError('The document has no element to read.');
  return outcome;
}

function isScalar({ matches }: Outcome): boolean {
  return matches.length === 1 && !isNode(matches[0]) && matches[0].kind !== 'namespace';
}

function warningsOf({ wellFormed, readAs }: Tree): string[] {
  if (readAs === 'html') return ['The code reads XML. For this page, put an HTML parser in its place.'];
  return wellFormed ? [] : ['The XML is not well-formed, so the code cannot read it until it is mended.'];
}

function withSlurper({ tree, namespaces = {} }: Query, script: GPathScript, file: string): CodeResult {
  const bindings = Object.entries(namespaces).filter(([prefix]) => script.gpath.includes(`${prefix}:`));
  const code = groovyWithSlurper(script, { file, bindings, hasDoctype: tree.dtd.doctype !== undefined });
  return { code, warnings: warningsOf(tree).concat(script.warnings ?? []) };
}

function withXPath(query: Query, outcome: Outcome, target: CodeTarget, file: string, isOneNode: boolean): CodeResult {
  const { tree } = query;
  const matches = Array.from(outcome.matches);
  const { doctype } = tree.dtd;
  const { xpath, bindings, warning } = toStandardXPath(query, outcome, target !== 'xmllint', target === 'groovy');
  if (BINDS_XML.includes(target) && /\bxml:/.test(xpath)) bindings.set('xml', XML_NAMESPACE);
  // xmllint prints several nodes as XML, so for one its value is the better answer.
  const isOne = isOneNode || (matches.length === 1 && (target === 'xmllint' || matches[0] === DOCUMENT));
  const subset = doctype?.internalSubset;
  const code = WRITERS[target]({
    file,
    xpath,
    bindings: [...bindings],
    returns: isScalar(outcome) ? 'scalar' : isOne ? 'node' : 'nodes',
    kinds: new Set(matches.filter(isNode).map((node) => tree.kind(node))),
    hasDoctype: doctype !== undefined,
    hasEntities: subset !== undefined && tree.source.slice(subset.start, subset.end).includes('<!ENTITY'),
    hasAttributeDefaults: tree.columns.flags.subarray(0, tree.size).some((flags) => flags & Flag.Defaulted),
  });
  return { code, warnings: warningsOf(tree).concat(warning ?? []) };
}
