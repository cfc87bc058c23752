import { isIdentifier } from '../languages/names';
import type { Dialect } from '../protocol';
import { NAME } from '../tree/characters';
import { elementsWrittenAs } from '../tree/name-index';
import { DOCUMENT, NONE } from '../tree/node';
import type { Tree } from '../tree/tree';
import { attempt, type Query, QueryError } from './engine';
import { ENGINES } from './engines';
import { keepingRecent } from './expression-reader';
import { rootVariable } from './gpath/root-variable';
import { NamespaceRules } from './namespaces';
import { isDotPath, parseXenPath } from './xen/parser';
import { ordersStrings } from './xpath/analysis';
import { parseXPath } from './xpath/parser';

const LEADING_NAME = new RegExp(`^\\s*(${NAME})`, 'u');
/** Such as `r[0].a`, `r?.a` or `r.a.size() / 2`. */
const NAVIGATES_WITH_DOTS = /^[^/]*?[\p{L}\])}'"?*]\s*\.[\p{L}_'"@*]/u;
/** Such as `def a`, `import groovy.xml`, `new XmlSlurper()`, `(r.a` or `[r.a`. */
const OPENS_LIKE_GROOVY = /^\s*(?:def\s|import\s+\w+\.|new\s+[\w.]+\(|[([][\s([]*[\p{L}\d_]*\.\.?[\p{L}_'"@*])/u;
/** Such as `println a`, `for (a in b)` or a `def` after a comment. */
const HAS_STATEMENT = /(?:^|[;{\n])\s*(?:(?:def|var|final)\s+\p{L}|print(?:ln)?[\s('"]|for\s*\()|\bprintln\b/u;
/** Such as `'x:resp'..item`. */
const DESCENDS_WITH_DOTS = /^[^/]*?[\p{L}\])}'"]\.\.[\p{L}_'"@*]/u;

/** The expression without what stands inside quotes, brackets and braces, and how deep those nest. */
export const outlineOf = keepingRecent((expression): { outline: string; depth: number } => {
  let outline = '';
  let [depth, deepest] = [0, 0];
  let quote = '';
  for (const character of expression) {
    const wasOutside = depth === 0 && !quote;
    if (quote) quote = character === quote ? '' : quote;
    else if (`'"`.includes(character)) quote = character;
    else if ('([{'.includes(character)) deepest = Math.max(deepest, ++depth);
    else if (')]}'.includes(character) && depth > 0) depth--;
    if (wasOutside || (depth === 0 && !quote)) outline += character;
  }
  return { outline, depth: deepest };
});

/** Like `chooseDialect`, but undefined if the choice depends on more than the root's name, so an edit may alter it. */
export function chooseByRootAlone(query: Query): Dialect | undefined {
  let hasLookedInside = false;
  const dialect = chooseDialect(query, () => ((hasLookedInside = true), query.tree));
  return hasLookedInside ? undefined : dialect;
}

/** Gives the tree. Call it to read more than the root's name, so that `chooseByRootAlone` can notice. */
type LookInside = () => Tree;

/** The dialect that `auto` stands for. If none accepts the expression, the one whose error says most. */
export function chooseDialect(query: Query, inside: LookInside = () => query.tree): Dialect {
  const { expression } = query;
  const failureIn = (dialect: Dialect): QueryError | void =>
    attempt(() => ENGINES[dialect].check(expression, dialect === 'gpath' ? query.variables : undefined));
  if (isDotPath(expression)) {
    const inXen = failureIn('xen');
    return inXen && inXen.start <= (failureIn('gpath')?.start ?? Infinity) ? 'gpath' : 'xen';
  }

  const { outline } = outlineOf(expression);
  const name = LEADING_NAME.exec(expression)?.[1];
  if (name?.includes('.') && !name.includes('::') && !outline.includes('/') && !hasElement(inside, name))
    return 'gpath';
  if ((name === 'println' && !hasElement(inside, name) && outline.trim() !== name) || isRootVariable(query, inside))
    return 'gpath';
  if (onlyXenCanMatch(query, inside)) return 'xen';

  const failures = new Map<Dialect, QueryError>();
  const dialects: Dialect[] = ['xpath', 'xpath31', 'xen'];
  const navigates = NAVIGATES_WITH_DOTS.test(outline) || DESCENDS_WITH_DOTS.test(outline);
  if (navigates || OPENS_LIKE_GROOVY.test(expression) || HAS_STATEMENT.test(expression)) dialects.push('gpath');
  for (const dialect of dialects) {
    const failure = failureIn(dialect);
    if (!failure) return dialect === 'xpath' && needsStringOrder(query) && !failureIn('xpath31') ? 'xpath31' : dialect;
    failures.set(dialect, failure);
  }
  if (failures.get('xpath31')!.kind === 'xquery' || !failureIn('xquery')) return 'xquery';
  // A dialect that can correct the wrong part has understood it.
  const understands = (dialect: Dialect): boolean =>
    Boolean(failures.get(dialect)!.correction) || failures.get(dialect)!.isUnderstood;
  // With its syntax right, the expression has a wrong call; only XPath 3.1 may know the function that was meant.
  if (!(attempt(() => parseXPath(expression)) instanceof QueryError) && !failures.has('gpath')) {
    return understands('xpath31') && !understands('xpath') ? 'xpath31' : 'xpath';
  }
  const reach = (dialect: Dialect): number => failures.get(dialect)![understands(dialect) ? 'end' : 'start'];
  return dialects.reduce((best, dialect) => (reach(dialect) > reach(best) ? dialect : best));
}

function needsStringOrder({ expression, variables = {} }: Query): boolean {
  const parsed = attempt(() => parseXPath(expression, variables));
  return !(parsed instanceof QueryError) && ordersStrings(parsed);
}

function hasElement(inside: LookInside, qualified: string): boolean {
  return elementsWrittenAs(inside(), qualified).length > 0;
}

/** Whether the expression is just GPath's variable for the root element, and XPath would not find the root by it. */
function isRootVariable({ expression, tree, context, strictNamespaces }: Query, inside: LookInside): boolean {
  const word = expression.trim();
  if (context !== undefined || tree.rootElement === NONE || !isIdentifier(word)) return false;
  const { qualified, uri } = tree.name(tree.rootElement);
  return (word !== qualified || (uri !== '' && strictNamespaces === true)) && word === inside().derived(rootVariable);
}

/** Whether it is a slash path whose first step matches nothing in XPath, which starts above the root element. */
function onlyXenCanMatch(query: Query, inside: LookInside): boolean {
  const { expression, tree, context } = query;
  const parsed = attempt(() => parseXenPath(expression));
  if (parsed instanceof QueryError || (context !== undefined && !parsed.isAbsolute)) return false;
  const [{ axis, test }, ...rest] = parsed.path.steps;
  if (axis === 'attribute') return true;
  if (test.type !== 'written') return false;
  if (/['"]/.test(expression[test.start])) {
    const isLoneString = rest.length === 0 && !parsed.isAbsolute;
    return !isLoneString || (test.name.includes('.') && hasElement(inside, test.name));
  }
  const colon = test.name.indexOf(':');
  const prefix = test.name.slice(0, Math.max(colon, 0));
  const inNamespace = new NamespaceRules(prefix ? inside() : tree, { namespaces: query.namespaces }).matcher(prefix);
  return !tree.childElements(DOCUMENT).some((root) => {
    const name = tree.name(root);
    const written = tree.readAs === 'html' ? test.name.toLowerCase() : test.name;
    return name.qualified === written || (name.local === test.name.slice(colon + 1) && inNamespace?.(name));
  });
}
