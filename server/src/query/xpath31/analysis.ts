// What can be known of an expression without a document. Each answer errs on the side that rules a shortcut out.
import { operandsOf, type AxisStep, type Expression } from './syntax/ast';

const COMPARISONS = ['=', '!=', '<', '<=', '>', '>=', 'eq', 'ne', 'lt', 'le', 'gt', 'ge', 'is', '<<', '>>'];
export const SET_OPERATORS = ['|', 'intersect', 'except'];
const BOOLEAN_FUNCTIONS = new Set(
  `not boolean true false exists empty contains starts-with ends-with matches contains-token deep-equal has-children lang
  codepoint-equal map:contains`.split(/\s+/),
);
const READ_FOCUS = ['id', 'element-with-id', 'lang', 'function-lookup'];
const ATOMIC_FUNCTIONS =
  /^(xs:.*|string.*|.*name|data|number|count|sum|avg|normalize-space|.*-case|concat|path|substring.*)$/;

export const isPlaceholder = (argument: Expression): boolean =>
  argument.type === 'verbatim' && argument.pieces[0] === '?' && argument.pieces.length === 1;

/** Without the brackets around it. */
export function bare(expression: Expression): Expression {
  while (expression.type === 'sequence' && expression.members.length === 1) expression = expression.members[0];
  return expression;
}

export function yieldsNodes(part: Expression | AxisStep): boolean {
  switch (part.type) {
    case 'step':
      return true;
    case 'path':
      return part.steps.length === 0 || yieldsNodes(part.steps.at(-1)!);
    case 'filter':
      return yieldsNodes(part.base);
    case 'sequence':
      return part.members.every(yieldsNodes);
    case 'operation':
      return SET_OPERATORS.includes(part.operators[0]);
    default:
      return false;
  }
}

export function yieldsNoNodes(expression: Expression): boolean {
  const part = bare(expression);
  return isBoolean(part) || part.type === 'literal' || (part.type === 'call' && ATOMIC_FUNCTIONS.test(part.name));
}

function isBoolean(part: Expression): boolean {
  if (part.type === 'call') return BOOLEAN_FUNCTIONS.has(part.name);
  if (part.type === 'operation') return ['and', 'or', ...COMPARISONS].includes(part.operators[0]);
  return part.type === 'verbatim' && part.isBoolean === true;
}

function readsPosition(part: Expression): boolean {
  const isNamed = part.type === 'call' || part.type === 'reference';
  return (
    (isNamed && ['position', 'last', 'function-lookup'].includes(part.name)) || operandsOf(part).some(readsPosition)
  );
}

/** Whether a predicate's verdict on a node may depend on the nodes beside it. */
export function mayBePositional(condition: Expression): boolean {
  return !(isBoolean(bare(condition)) || yieldsNodes(condition)) || readsPosition(condition);
}

/** With `mayReadRoot`, the value may depend on which document the focus is in. */
export function isFocusFree(part: Expression, mayReadRoot = false): boolean {
  if (part.type === 'context' || part.type === 'reference') return false;
  if (part.type === 'path' && part.isAbsolute) return mayReadRoot;
  if (part.type === 'path' && part.steps[0].type === 'step') return false;
  if (part.type === 'call' && (part.args.length === 0 || READ_FOCUS.includes(part.name))) return false;
  if (part.type === 'verbatim' && part.pieces[0] === '?') return false;
  return operandsOf(part).every((operand) => isFocusFree(operand, mayReadRoot));
}

const hasPath = (part: Expression): boolean => part.type === 'path' || operandsOf(part).some(hasPath);

/** The largest parts of a condition that select nodes and are the same for every item, as in `[. = max(//a)]`. */
export function invariantsOf(part: Expression, mayReadRoot: boolean): Expression[] {
  if (isFocusFree(part, mayReadRoot)) return hasPath(part) ? [bare(part)] : [];
  // A branch may not be taken, and a part may read a variable that is bound here.
  return part.type === 'verbatim' ? [] : operandsOf(part).flatMap((operand) => invariantsOf(operand, mayReadRoot));
}
