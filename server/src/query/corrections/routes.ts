// A query's first path as XPath's steps, so that parse-xml can be put between two of them.
import { xpathLiteral } from '../../languages/xpath';
import type { Dialect } from '../../protocol';
import { attempt, type Query, QueryError, replaceSpan } from '../engine';
import { applyReplacements, replacing } from '../gpath/notes';
import { parseGPath } from '../gpath/syntax/script';
import { parseXenPath } from '../xen/parser';
import { containsExpr, type Expr, isAnyDepthStep, type Path, type Step } from '../xpath/ast';
import { parseXPath } from '../xpath/parser';

export interface RouteStep {
  /** The local name, with `@` for an attribute's. */
  name?: string;
  /** With its slashes. */
  written: string;
  /** The same, for names in any namespace. */
  loose: string;
}

export interface Route {
  /** What stands before the first slash. */
  origin: string;
  steps: RouteStep[];
  /** The whole query, with another path in place of this one. */
  around(path: string): string;
}

export function routeOf(query: Query, dialect: Dialect): Route | undefined {
  const read = dialect === 'xen' ? xenRoute : dialect === 'gpath' ? gpathRoute : xpathRoute;
  const route = attempt(() => read(query));
  return route instanceof QueryError ? undefined : route;
}

const loosely = (name: string): string => (name.endsWith('*') ? name : name.replace(/^(@?)(?:.*:)?/, '$1*:'));

function nameOf({ axis, test }: Step): string | undefined {
  const name = test.type === 'written' ? test.name.replace(/.*:/, '') : test.type === 'name' ? test.local : undefined;
  return name && (axis === 'attribute' ? `@${name}` : name);
}

function stepsOf(path: Path, write: (step: Step, isLoose: boolean) => string): RouteStep[] {
  return path.steps.flatMap((step, at) => {
    if (isAnyDepthStep(step)) return [];
    const slashes = at > 0 && isAnyDepthStep(path.steps[at - 1]) ? '//' : '/';
    return { name: nameOf(step), written: slashes + write(step, false), loose: slashes + write(step, true) };
  });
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
    return test.pattern
      ? `${subject}[matches(., ${xpathLiteral(`^(${value})$`)})]`
      : `${subject} = ${xpathLiteral(value)}`;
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
