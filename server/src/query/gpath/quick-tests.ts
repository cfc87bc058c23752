// The commonest filters, such as `it.@id == 'a'` and `it.price.toInteger() > 5`, judged on node ids without making values.
import type { NodeId } from '../../tree/node';
import { isStep } from './access';
import type { Slurper } from './slurper';
import type { ClosureLiteral, Expression, Link } from './syntax/ast';
import { smallInteger } from './values/conversions';
import { toText } from './values/value';

/** Undefined where only the closure itself can tell. */
export type QuickTest = (node: NodeId) => boolean | undefined;

const CONVERSIONS = ['toInteger', 'toLong', 'toBigInteger', 'toBigDecimal', 'toDouble'];
const HOLDS = new Map<string, (a: number, b: number) => boolean>([
  ['==', (a, b) => a === b],
  ['!=', (a, b) => a !== b],
  ['<', (a, b) => a < b],
  ['<=', (a, b) => a <= b],
  ['>', (a, b) => a > b],
  ['>=', (a, b) => a >= b],
]);

export function compileQuickTest(slurper: Slurper, { parameters, body }: ClosureLiteral): QuickTest | undefined {
  return parameters.length === 1 && body.statements.length === 0
    ? compile(slurper, body.result, parameters[0])
    : undefined;
}

function compile(slurper: Slurper, test: Expression, parameter: string): QuickTest | undefined {
  if (test.type !== 'operation') return undefined;
  const { first, rest } = test;
  const [{ operator, operand }] = rest;
  if (operator === '&&' || operator === '||') {
    const parts = [first, ...rest.map((it) => it.operand)].map((part) => compile(slurper, part, parameter));
    const goesOn = operator === '&&';
    const judge: QuickTest = (node) => {
      for (const part of parts) {
        const tryTest = part?.(node);
        if (tryTest !== goesOn) return tryTest;
      }
      return goesOn;
    };
    return parts[0] && judge;
  }
  const startsAtParameter = first.type === 'chain' && first.head.type === 'variable' && first.head.name === parameter;
  if (rest.length > 1 || operand.type !== 'literal' || !startsAtParameter || !HOLDS.has(operator)) return undefined;
  const { select, calls } = readPath(slurper, first.links);
  const { value } = operand;
  if (typeof value === 'number' && CONVERSIONS.includes(calls.replace(/^text /, ''))) {
    const holds = HOLDS.get(operator)!;
    return (node) => {
      const nodes = select(node);
      const number = nodes.length === 1 ? smallInteger(slurper.text(nodes[0])) : undefined;
      return number === undefined ? undefined : holds(number, value);
    };
  }
  if (operator !== '==' && operator !== '!=') return undefined;
  const isEqual = operator === '==';
  if (calls === 'name' && first.links.length === 1 && typeof value === 'string') {
    return (node) => (slurper.tree.name(node).local === value) === isEqual;
  }
  if (calls === 'text' ? typeof value !== 'string' : calls !== '' || value === null) return undefined;
  const text = toText(value);
  return (node) => {
    const nodes = select(node);
    return nodes.length > 1
      ? undefined
      : (nodes.length === 0 ? text === '' : slurper.hasText(nodes[0], text)) === isEqual;
  };
}

/** The leading steps, and the names of the calls after them, with `?` for any other link. */
function readPath(slurper: Slurper, links: Link[]): { select: (node: NodeId) => NodeId[]; calls: string } {
  const names = links.map((link) =>
    link.type === 'property' && link.dot === '.' && isStep(link.name) ? link.name : ':',
  );
  const end = [...names, ':'].findIndex((name) => name.includes(':'));
  const steps = names.slice(0, end).map((name) => slurper.step(name));
  const calls = links
    .slice(end)
    .map((link) => (link.type === 'call' && link.dot === '.' && link.args.length === 0 ? link.name : '?'));
  const origin = [0];
  const select = (node: NodeId): NodeId[] => {
    origin[0] = node;
    let nodes = origin;
    for (const step of steps) nodes = step.walk(nodes);
    return nodes;
  };
  return { select, calls: calls.join(' ') };
}
