// Copy as code: a program that prints what a query, or a node, holds.
import { gpathVariable } from '../../languages/gpath';
import { PathWriter } from '../../paths/path-writer';
import type { CodeResult, CodeTarget, PortableResult } from '../../protocol';
import { isNode, type Query, QueryError } from '../../query/engine';
import { declaredPrefixes } from '../../query/namespaces';
import { runWithRounding, withoutRoundingError } from '../../query/rounding';
import { type DialectQuery, type Outcome, runQuery } from '../../query/run-query';
import { typeOf } from '../../query/xpath/analysis';
import { readXPath } from '../../query/xpath/evaluate';
import { XenError } from '../../tree/errors';
import { DOCUMENT, Flag, type NodeId, NONE, XML_NAMESPACE } from '../../tree/node';
import { groovyWithSlurper, groovyWithXPath, java } from './jvm';
import { csharp, javascript, python, xmllint } from './other-languages';
import { type Input, planInput, type ProgramSpec } from './program';
import { type GPathScript, toGPath } from './to-gpath';
import { numberIn, toStandardXPath } from './to-xpath';

type BaseQuery = Omit<Query, 'expression'>;

const WRITERS = { groovy: groovyWithXPath, java, python, csharp, javascript, xmllint };
/** The other targets know the prefix `xml` without being told. */
const BINDS_XML: CodeTarget[] = ['groovy', 'java', 'csharp', 'javascript'];

export function codeForQuery(query: DialectQuery, target: CodeTarget, input: Input): CodeResult {
  const outcome = outcomeOf(query);
  const script = target === 'groovy' ? toGPath(query, outcome) : undefined;
  if (!script) return withXPath(query, asShown(query, outcome), target, input, false);
  // Xen knows the document's prefixes in steps to elements without being told, and Groovy does not.
  const used = Array.from(script.gpath.matchAll(/(?<!@)['"]([^\s'":@]+):[^\s/]/g), ([, prefix]) => prefix);
  const { tree, namespaces = {} } = query;
  const found = new Map<string, string>();
  const warnings = [...(script.warnings ?? [])];
  for (const [prefix, uris] of tree.derived(declaredPrefixes)) {
    if (!used.includes(prefix) || Object.hasOwn(namespaces, prefix)) continue;
    found.set(prefix, uris.at(-1)!);
    if (uris.length > 1) warnings.push(`The prefix ${prefix} has several meanings, and the code knows only one.`);
  }
  const bound = { ...query, namespaces: { ...Object.fromEntries(found), ...namespaces } };
  return withSlurper(bound, { ...script, warnings, isList: script.isList || !isScalar(outcome) }, input);
}

export function codeForNode(base: BaseQuery, node: NodeId, target: CodeTarget, input: Input): CodeResult {
  const { tree } = base;
  const paths = new PathWriter(tree, base);
  const query = { ...base, expression: paths.writeOrXPath(node, 'xpath'), dialect: 'xpath' as const };
  const outcome = outcomeOf(query);
  const gpath = target === 'groovy' ? paths.write(node, 'gpath') : undefined;
  if (!gpath) return withXPath(query, outcome, target, input, true);
  return withSlurper(query, { gpath, variable: gpathVariable(tree.name(tree.rootElement).local) }, input);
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

/** The query box shows a number without the rounding error of doubles. */
function asShown(query: DialectQuery, outcome: Outcome): Outcome {
  if (numberIn(outcome.matches) === undefined) return outcome;
  return { ...outcome, matches: Array.from(runWithRounding(query).matches, withoutRoundingError) };
}

function isScalar({ matches }: Pick<Outcome, 'matches'>): boolean {
  return matches.length === 1 && !isNode(matches[0]) && matches[0].kind !== 'namespace';
}

function withSlurper({ tree, namespaces = {} }: Query, script: GPathScript, input: Input): CodeResult {
  const bindings = Object.entries(namespaces).filter(([prefix]) => script.gpath.includes(`${prefix}:`));
  const { spec, warnings } = planInput(tree, input, 'groovy');
  const code = groovyWithSlurper(script, { ...spec, bindings: new Map(bindings) });
  return { code, warnings: warnings.concat(script.warnings ?? []) };
}

function withXPath(query: Query, outcome: Outcome, target: CodeTarget, input: Input, isOneNode: boolean): CodeResult {
  const { tree } = query;
  const standard = toStandardXPath(query, outcome, target !== 'xmllint', target === 'groovy');
  const { xpath, bindings, warning } = standard;
  const matches = Array.from(standard.matches);
  const { spec, warnings } = planInput(tree, input, target);
  if (BINDS_XML.includes(target) && /\bxml:/.test(xpath)) bindings.set('xml', XML_NAMESPACE);
  // xmllint prints several nodes as XML, so for one its value is the better answer.
  const isOne = isOneNode || (matches.length === 1 && (target === 'xmllint' || matches[0] === DOCUMENT));
  const subset = tree.dtd.doctype?.internalSubset;
  const code = WRITERS[target]({
    ...spec,
    xpath,
    bindings,
    returns: isScalar(standard) ? scalarType(xpath, target) : isOne ? 'value' : 'nodes',
    kinds: new Set(matches.filter(isNode).map((node) => tree.kind(node))),
    hasEntities: subset !== undefined && tree.source.slice(subset.start, subset.end).includes('<!ENTITY'),
    hasAttributeDefaults: tree.columns.flags.subarray(0, tree.size).some((flags) => flags & Flag.Defaulted),
  });
  return { code, warnings: warnings.concat(warning ?? [], digitsWarning(numberIn(matches), target) ?? []) };
}

function scalarType(xpath: string, target: CodeTarget): ProgramSpec['returns'] {
  const expr = readXPath(xpath);
  if (typeOf(expr) === 'string') return 'string';
  const isCount = expr.type === 'call' && expr.name === 'count';
  // Python and JavaScript can write a number better than their XPath does.
  return typeOf(expr) === 'number' && !isCount && (target === 'python' || target === 'javascript') ? 'number' : 'value';
}

function digitsWarning(text: string | undefined, target: CodeTarget): string | undefined {
  const size = Math.abs(Number(text));
  if (text === undefined || target === 'python' || size === 0 || !Number.isFinite(size)) return undefined;
  const isRounded = (target === 'xmllint' || target === 'csharp') && Number(size.toPrecision(15)) !== size;
  const isExtreme = size < 1e-4 || size >= (target === 'xmllint' ? 1e9 : 1e15);
  return isRounded || isExtreme ? `The code may print ${text} with other last digits, or with an exponent.` : undefined;
}
