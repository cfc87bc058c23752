// Corrects a query for XML that the document holds only as text, such as a SOAP payload. Each correction is run first.
import { xpathLiteral } from '../../languages/xpath';
import type { Dialect } from '../../protocol';
import { NC_NAME } from '../../tree/characters';
import { getOrInsert } from '../../tree/collections';
import { Flag, Kind, type NodeId } from '../../tree/node';
import type { Tree } from '../../tree/tree';
import { type Finding, hopsOf } from '../assist/probe';
import { attempt, type Query, QueryError, replaceSpan } from '../engine';
import { applyReplacements, replacing } from '../gpath/notes';
import { parseGPath } from '../gpath/syntax/script';
import { hasName } from '../namespaces';
import { parseXenPath } from '../xen/parser';
import { containsExpr, type Expr, type Path, type Step } from '../xpath/ast';
import { parseXPath } from '../xpath/parser';

/** Runs a candidate correction, by default in the dialect that was asked for. */
export type TryExpression = (expression: string, dialect?: Dialect) => 'finds' | 'empty' | 'fails';

interface RouteStep {
  /** The local name, with `@` for an attribute's. */
  name?: string;
  /** With its slashes. */
  written: string;
  /** The same, for names in any namespace. */
  loose: string;
}

/** A query's first path as XPath's steps, so that parse-xml can be put between two of them. */
interface Route {
  /** What stands before the first slash. */
  origin: string;
  steps: RouteStep[];
  /** The whole query, with another path in place of this one. */
  around(path: string): string;
}

/** The names in an expression. The second pattern ends a name at a dot, as dot paths and GPath do. */
const WORDS = [new RegExp(`@?${NC_NAME}`, 'gu'), /@?[\p{L}_][\p{L}\p{N}_-]*/gu];
/** The name of a function or method, which must not be taken for an element's. */
const CALLED_NAME = /(?<![\w-])[\w-]+(?=\s*[({])/g;
const MAX_HOLDERS = 5;
const MAX_SPLITS = 2;
const LOOKS_LIKE_XML = /^[\s\uFEFF]*<[?!\p{L}_]/u;
const NAME_IN_TAG = new RegExp(`<(?:${NC_NAME}:)?(${NC_NAME})(?=[\\s/>])|\\s(?:${NC_NAME}:)?(${NC_NAME})=["']`, 'gu');
/** A bound on the work, which a feed full of escaped HTML would otherwise make long. */
const MAX_CHARACTERS = 4_000_000;
const MAX_PER_PAYLOAD = 500_000;

export function findEscapedXml(query: Query, dialect: Dialect, tryExpression: TryExpression): Finding | undefined {
  const { tree, expression } = query;
  const payloads = tree.derived(payloadsByName);
  if (payloads.size === 0) return undefined;
  const holdersOf = (name: string): NodeId[] => [...payloads.get(name)!.values()].slice(0, MAX_HOLDERS);
  const hintFor = (name: string): string => {
    const { kind, qualified } = tree.name(holdersOf(name)[0]);
    const holder = kind === Kind.Attribute ? `@${qualified}` : qualified;
    return `The XML with ${name} is escaped: it is only text in ${holder}. XPath 3.1 reads it with parse-xml.`;
  };
  /** Combines each way to parse `holders` with each writer, and gives the first expression that finds something. */
  const working = (holders: string, name: string, writers: ((parsed: string) => string)[]): string | undefined => {
    for (const parsed of parsings(holders, name)) {
      const results = new Set<string>();
      for (const candidate of new Set(writers.map((write) => write(parsed)))) {
        const result = tryExpression(candidate, 'xpath31');
        if (result === 'finds') return candidate;
        results.add(result);
      }
      if (results.has('empty')) break;
    }
    return undefined;
  };

  const occursOutside = (name: string): boolean =>
    hasName(tree, ({ kind, local }) => name === (kind === Kind.Attribute ? `@${local}` : local));
  const pathOf = (steps: RouteStep[], form: 'written' | 'loose'): string => steps.map((step) => step[form]).join('');
  const route = routeOf(query, dialect);
  const splits = route?.steps.flatMap(({ name }, at) => (name && payloads.has(name) ? { name, at } : [])) ?? [];
  // A name that also occurs outside the payloads is less likely to be where the payload starts.
  splits.sort((a, b) => Number(occursOutside(a.name)) - Number(occursOutside(b.name)));
  for (const { name, at } of splits.slice(0, MAX_SPLITS)) {
    const { origin, steps, around } = route!;
    const before = pathOf(steps.slice(0, at), 'written');
    const rests = [pathOf(steps.slice(at), 'written'), pathOf(steps.slice(at), 'loose')];
    // The query may leave out the payload's root element.
    const anywhere = rests.map((rest) => rest.replace(/^\/+/, '//'));
    const writers = [...rests, ...anywhere].map((rest) => (parsed: string) => around(parsed + rest));
    const below = pathTo(query, holdersOf(name));
    for (const holders of before ? [origin + before, origin + before + below] : [below]) {
      const correction = working(holders, name, writers);
      if (correction) return { hint: hintFor(name), correction };
    }
  }

  const withoutCalls = expression.replace(CALLED_NAME, '');
  const words = WORDS.flatMap((pattern) => withoutCalls.match(pattern) ?? []);
  const name = words.find((word) => payloads.has(word) && !occursOutside(word));
  if (name === undefined) return undefined;
  const holders = pathTo(query, holdersOf(name));
  const whole =
    dialect.startsWith('xpath') && !route && working(holders, name, [(parsed) => `${parsed} ! (${expression})`]);
  if (whole) return { hint: hintFor(name), correction: whole };
  const correction = working(holders, name, [(parsed) => `${parsed}//${name.replace(/^@?/, '$&*:')}`]);
  return { hint: `${hintFor(name)}${correction ? ` The correction finds every ${name} there.` : ''}`, correction };
}

/**
 * Maps each local name in escaped XML (with `@` for an attribute) to the elements and attributes that hold it. Of
 * holders with the same name, only one is kept.
 */
function payloadsByName(tree: Tree): Map<string, Map<number, NodeId>> {
  const { kinds, flags, size } = tree.columns;
  const payloads = new Map<string, Map<number, NodeId>>();
  for (let node = 0, read = 0; node < size && read < MAX_CHARACTERS; node++) {
    // Only a value with references or CDATA in its source can contain a `<`.
    if (!(flags[node] & (Flag.Encoded | Flag.Stored)) || (kinds[node] !== Kind.Text && kinds[node] !== Kind.Attribute))
      continue;
    const value = tree.value(node).slice(0, MAX_PER_PAYLOAD);
    if (!LOOKS_LIKE_XML.test(value)) continue;
    read += value.length;
    const holder = kinds[node] === Kind.Text ? tree.parent(node) : node;
    for (const [, element, attribute] of value.matchAll(NAME_IN_TAG)) {
      getOrInsert(payloads, element ?? `@${attribute}`, () => new Map()).set(tree.name(holder).id, holder);
    }
  }
  return payloads;
}

/** A `//` path to the text of these holders. It also selects that of others with the same names. */
function pathTo({ tree, strictNamespaces }: Query, holders: NodeId[]): string {
  const steps = holders.map((holder) => {
    const { kind, prefix, uri, local } = tree.name(holder);
    const name = prefix || (uri && strictNamespaces) ? `*:${local}` : local;
    if (kind === Kind.Attribute) return `@${name}`;
    return tree.childElements(holder).length > 0 ? `${name}/text()` : name;
  });
  return steps.length === 1 ? `//${steps[0]}` : `//(${steps.join(' | ')})`;
}

/** Ways to parse the holders, simplest first. The others allow for non-XML text, leading space and several roots. */
function parsings(holders: string, name: string): string[] {
  const chosen = `${holders}[contains(substring-after(., '<'), '${name.replace('@', '')}')]`;
  return [
    `${holders}/parse-xml(.)`,
    `${chosen}/parse-xml(replace(., '^[^<]+', ''))`,
    `${chosen}/parse-xml-fragment(replace(., '<\\?xml\\s.*?\\?>', '', 's'))`,
  ];
}

function routeOf(query: Query, dialect: Dialect): Route | undefined {
  const read = dialect === 'xen' ? xenRoute : dialect === 'gpath' ? gpathRoute : xpathRoute;
  const route = attempt(() => read(query));
  return route instanceof QueryError ? undefined : route;
}

function xpathRoute({ expression, variables }: Query): Route | undefined {
  const paths: Path[] = [];
  containsExpr(parseXPath(expression, variables), (part) => (part.type === 'path' && paths.push(part), false));
  const outermost = paths.filter((path) => typeof path.from === 'string' && path.steps.length > 0);
  const path = outermost.sort((a, b) => a.start - b.start).at(0);
  // Another path outside it would still look in the outer document.
  if (!path || outermost.some(({ start }) => start >= path.end)) return undefined;
  const tests = paths.flatMap(({ steps }) => steps.map(({ test }) => test)).filter(({ type }) => type === 'name');
  const write = ({ start, end }: Step, isLoose: boolean): string => {
    const inside = isLoose ? tests.filter((test) => test.start >= start && test.end <= end) : [];
    const replacements = inside.map((test) =>
      replacing({ start: test.start - start, end: test.end - start }, loosely(expression.slice(test.start, test.end))),
    );
    return applyReplacements(expression.slice(start, end), replacements);
  };
  const around = (other: string): string => replaceSpan(expression, path, other);
  return { origin: path.from === 'context' ? '.' : '', steps: stepsOf(path, write), around };
}

function xenRoute({ expression, variables, context }: Query): Route {
  const { path, isAbsolute } = parseXenPath(expression, variables);
  const writeStep = ({ axis, test, predicates }: Step, isLoose: boolean): string => {
    const name = test.type === 'written' ? (isLoose ? loosely(test.name) : test.name) : '*';
    const tests = predicates.map(({ condition }) => `[${writeTest(condition, isLoose)}]`);
    const prefix = axis === 'child' ? '' : axis === 'attribute' ? '@' : `${axis}::`;
    return (test.type === 'node' ? '.' : prefix + name) + tests.join('');
  };
  const writeTest = (test: Expr, isLoose: boolean): string => {
    if (test.type === 'number') return String(test.value);
    if (test.type === 'path') return writeStep(test.steps[0], isLoose);
    if (test.type === 'arithmetic') return `last() - ${writeTest(test.operands[1], isLoose)}`;
    if (test.type !== 'ownText') return 'false()';
    const [subject, { value }] = [writeTest(test.subject, isLoose), test.expected];
    if (test.pattern) return `${subject}[matches(., ${xpathLiteral(`^(${value})$`)})]`;
    return `${subject} = ${xpathLiteral(value)}`;
  };
  return { origin: context && !isAbsolute ? '.' : '/*', steps: stepsOf(path, writeStep), around: (other) => other };
}

/** Only for plain steps, and the `text()` or `size()` after them. */
function gpathRoute({ expression, variables }: Query): Route | undefined {
  const { statements, result } = parseGPath(expression, variables);
  if (statements.length > 0 || result.type !== 'chain') return undefined;
  const last = result.links.at(-1);
  const method = last?.type === 'call' && ['text', 'size'].includes(last.name) ? last.name : undefined;
  const steps: RouteStep[] = [];
  for (const link of method ? result.links.slice(0, -1) : result.links) {
    if ((link.type !== 'property' && link.type !== 'descendants') || /^(?:\*\*|\.\.)$/.test(link.name))
      return undefined;
    const loose = (link.type === 'descendants' ? '//' : '/') + loosely(link.name);
    steps.push({ name: link.name.replace(/[^@]*:/, ''), written: loose, loose });
  }
  return { origin: '/*', steps, around: (path) => (method === 'size' ? `count(${path})` : path) };
}

function stepsOf(path: Path, write: (step: Step, isLoose: boolean) => string): RouteStep[] {
  return hopsOf(path).map(({ anyDepth, step }) => {
    const slashes = anyDepth ? '//' : '/';
    return { name: nameOf(step), written: slashes + write(step, false), loose: slashes + write(step, true) };
  });
}

function nameOf({ axis, test }: Step): string | undefined {
  const name = test.type === 'written' ? test.name.replace(/.*:/, '') : test.type === 'name' ? test.local : undefined;
  return name && (axis === 'attribute' ? `@${name}` : name);
}

const loosely = (name: string): string => (name.endsWith('*') ? name : name.replace(/^(@?)(?:.*:)?/, '$1*:'));
