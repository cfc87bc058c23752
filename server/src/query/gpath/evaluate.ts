import { gpathVariable } from '../../languages/gpath';
import { attempt, type Query, QueryError, reused, type Variables } from '../engine';
import { BlockCompiler, USUAL_VARIABLES } from './compiler';
import { Evaluation } from './evaluation';
import { hasRunOut, unknownMethod } from './explain';
import { METHOD_NAMES } from './methods';
import { Notes, replacing } from './notes';
import { localPart } from './root-variable';
import { type Block, type Chain, type Script, withAllParts } from './syntax/ast';
import { parseGPath } from './syntax/script';

const READS_VALUE = /^\??\.(text|size|isEmpty|to[A-Z]\w*)\(/;

/** Throws a QueryError for bad syntax, and for a method that no value has. */
export function readGPath(expression: string, variables?: Variables): Script {
  const script = parseGPath(expression, variables);
  for (const part of withAllParts(script)) {
    if (part.type === 'chain') refuseStaticCall(part);
    if (part.type === 'call' && !METHOD_NAMES.has(part.name))
      throw unknownMethod(new Notes(expression), part, `There is no method ${part.name}().`, [...METHOD_NAMES]);
  }
  return script;
}

function refuseStaticCall({ head, links: [link] }: Chain): void {
  const isClass = head.type === 'variable' && /^(Math|Integer|Long|Float|Double|BigDecimal|String)$/.test(head.name);
  if (!isClass || link?.type !== 'call' || !link.args.some(({ type }) => type !== 'closure' && type !== 'map')) return;
  const message = 'There are no classes here. Use a method of the value, such as toInteger(), abs() or [a, b].max().';
  throw new QueryError(message, head.start, link.end);
}

/** Reads the first name as a variable and, if that finds nothing, as a child. */
export function evaluate(block: Block, query: Query, cursor?: number): Evaluation {
  const asVariable = run(block, query, false, cursor);
  const { variable, context, start: root } = asVariable;
  if (!variable) return asVariable;
  const namesRoot = query.tree.roots.some((each) => query.tree.name(each).local === localPart(variable));
  const isUnusual = !namesRoot && !USUAL_VARIABLES.includes(localPart(variable));
  const places = asVariable.rootNames.filter(({ name }) => name === variable);
  if (query.reuse && isUnusual && variable !== 'it') {
    // A row that lacks the child must not get the root element in its place.
    const readsValue = places.some(({ end }) => READS_VALUE.test(query.expression.slice(end)));
    if (readsValue || root.slurper.step(variable).all.length > 0) return run(block, query, true);
  }
  if (context.step(variable).length === 0) return asVariable;
  const isIndexed = query.expression.trimStart().startsWith(`${variable}[`);
  const isBeingTyped = cursor !== undefined;
  const prefersChild = isUnusual && (places[0].isQuoted === true || isIndexed || context !== root || isBeingTyped);
  const owner = context !== root ? '' : gpathVariable(root.name());
  const asStep = places.map(({ start }) => replacing({ start, end: start }, `${owner}.`));
  const asRootHint = `${variable} is read as a variable for the root element, not as its child.`;
  if (isUnusual) asVariable.notes.hint('pitfall', asRootHint, ...asStep);
  if (!prefersChild && failureRank(asVariable) === 0) return asVariable;
  const asChild = run(block, query, true, cursor);
  if (failureRank(asChild) >= failureRank(asVariable) + Number(prefersChild) && !gotFurther(asChild, asVariable))
    return asVariable;
  const asChildHint = `${variable} is read as a child. In Groovy, the first name is a variable for the root element.`;
  asChild.notes.hint('groovy', asChildHint, ...asStep);
  return asChild;
}

function run(block: Block, query: Query, variableIsChild: boolean, cursor?: number): Evaluation {
  const create = (): Evaluation => new Evaluation(query, block, variableIsChild, cursor);
  const evaluation = reused(query, `run ${variableIsChild}`, create);
  evaluation.begin(query);
  const value = attempt(() => reused(query, evaluation, () => new BlockCompiler(evaluation).script(block))());
  evaluation.result = evaluation.effects.prints && !(value instanceof QueryError) ? evaluation.printout.lines : value;
  return evaluation;
}

function failureRank(evaluation: Evaluation): number {
  if (hasRunOut(evaluation)) return 3;
  return evaluation.result instanceof QueryError ? 2 : Number(evaluation.tookAttributeForChild);
}

/** If both interpretations find nothing, the one in which more steps matched gives the better explanation. */
function gotFurther(one: Evaluation, other: Evaluation): boolean {
  const successes = ({ records }: Evaluation): number => [...records.values()].filter((it) => it.hasSucceeded).length;
  return failureRank(other) === 3 && successes(one) >= successes(other) && one.variable !== one.start.name();
}
