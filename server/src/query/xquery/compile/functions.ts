// Declared and inline functions. A tail call is not made but returned, and the function's caller then makes it.
import { formatCount } from '../../../shared/counts';
import { compileClosure, compileDynamicCall, signatureOfSyntax } from '../../xpath31/compile/calls';
import type { Compiler, Evaluator } from '../../xpath31/compile/compiled';
import { type Converter, converterTo } from '../../xpath31/model/coercion';
import type { DynamicContext } from '../../xpath31/model/dynamic-context';
import { fail } from '../../xpath31/model/errors';
import { FunctionItem, type Sequence } from '../../xpath31/model/items';
import { LIMITS_31 } from '../../xpath31/model/limits';
import type { QName } from '../../xpath31/model/names';
import type { Signature } from '../../xpath31/model/sequence-types';
import type { Syntax } from '../../xpath31/syntax/ast';

/** The closure of a function, and its conversions. One that declares no type needs none. */
interface Code {
  closure: FunctionItem['call'];
  toParameters: (Converter | undefined)[];
  toResult: Converter | undefined;
}

/** It passes for a sequence on its way out of the function. */
class TailCall {
  readonly args: Sequence[];

  constructor(
    readonly code: Code,
    given: Sequence[],
  ) {
    this.args = given.map((arg, at) => code.toParameters[at]?.(arg) ?? arg);
  }
}

class UserFunction extends FunctionItem {
  constructor(
    signature: Signature,
    readonly code: Code,
    stack: CallStack,
    name?: QName,
  ) {
    super(signature, (...args) => stack.call(code, args), name);
  }
}

export class CallStack {
  constructor(private readonly run: DynamicContext) {}

  call(first: Code, args: Sequence[]): Sequence {
    if (++this.run.callDepth > LIMITS_31.callDepth) {
      const limit = formatCount(LIMITS_31.callDepth);
      fail('XPDY0130', `Calls are nested deeper than the limit of ${limit}. A recursion may lack its end.`);
    }
    let result: Sequence | TailCall = new TailCall(first, args);
    // The last function's comes first. Converting to a type twice does no more than once.
    const conversions: Converter[] = [];
    while (result instanceof TailCall) {
      const { closure, toResult }: Code = result.code;
      if (toResult && !conversions.includes(toResult)) conversions.unshift(toResult);
      result = closure(...result.args);
    }
    this.run.callDepth--;
    for (const convert of conversions) result = convert(result);
    return result;
  }
}

export function compileFunction(compiler: Compiler, syntax: Syntax<'function'>, stack: CallStack): Evaluator {
  const { parameters, returns, name } = syntax;
  const { forest } = compiler.run;
  const label = name ? `${name}()` : 'the function';
  const toParameters = parameters.map(
    ({ type }, at) => type && converterTo(type, forest, `argument ${at + 1} of ${label}`),
  );
  const toResult = returns && converterTo(returns, forest, `the result of ${label}`);
  const [capture, signature] = [compileClosure(compiler, syntax), signatureOfSyntax(syntax)];
  return () => [new UserFunction(signature, { closure: capture(), toParameters, toResult }, stack, name)];
}

export function compileTailCall(compiler: Compiler, call: Syntax<'dynamicCall'>): Evaluator {
  return compileDynamicCall(compiler, call, (target, args) =>
    target instanceof UserFunction ? (new TailCall(target.code, args) as unknown as Sequence) : target.call(...args),
  );
}
