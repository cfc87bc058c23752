// What a predicate's syntax says about the positions that can pass it.
import { XS } from '../model/types';
import type { Expr } from '../syntax/ast';

export function isNeverNumeric(expr: Expr): boolean {
  switch (expr.type) {
    case 'or':
    case 'and':
    case 'comparison':
    case 'quantified':
    case 'instance':
    case 'set':
      return true;
    case 'cast':
      return expr.onlyTests;
    case 'sequence':
      return expr.operands.every(isNeverNumeric);
    case 'filter':
      return isNeverNumeric(expr.operand);
    case 'path': {
      const last = expr.steps.at(-1);
      return !last || last.type === 'step' || isNeverNumeric(last);
    }
    case 'call': {
      const { item } = expr.definition.signature.returns;
      return item.is === 'node' || (item.is === 'atomic' && (item.type === XS.boolean || item.type === XS.string));
    }
    default:
      return false;
  }
}

/** No position past this one can pass the predicate, so a walk can stop there. */
export function lastPossiblePosition(condition: Expr): number {
  if (condition.type === 'literal') return integerIn(condition);
  if (condition.type !== 'comparison') return Infinity;
  const { operands, operators } = condition;
  const isPosition = operands[0].type === 'call' && operands[0].definition.label === 'position';
  return isPosition && ['=', '<', '<=', 'eq', 'lt', 'le'].includes(operators[0]) ? integerIn(operands[1]) : Infinity;
}

function integerIn(expr: Expr): number {
  return expr.type === 'literal' && typeof expr.value === 'bigint' ? Number(expr.value) : Infinity;
}
