// switch and try.
import { LineIndex } from '../../../tree/line-index';
import { SourceText } from '../../../tree/source-text';
import { type Compiler, type Evaluator, optionalAtom } from '../../xpath31/compile/compiled';
import { collationNamed } from '../../xpath31/model/collations';
import { isSameValue } from '../../xpath31/model/comparison';
import { CodedError, located } from '../../xpath31/model/errors';
import { EMPTY, type Sequence } from '../../xpath31/model/items';
import { NAMESPACES, QName } from '../../xpath31/model/names';
import type { Syntax } from '../../xpath31/syntax/ast';

/** The code of Xen's limits. A query that caught one would answer differently on another machine. */
const LIMIT = 'XPDY0130';

export function compileSwitch(compiler: Compiler, { operands, cases }: Syntax<'switch'>): Evaluator {
  const collation = collationNamed(compiler.run.collation);
  const value = optionalAtom(compiler, operands[0]);
  const candidates = cases.map((values) => values.map((each) => optionalAtom(compiler, each)));
  const branches = operands.slice(1).map((result) => compiler.sequence(result));
  return (item, position, size) => {
    const wanted = value(item, position, size);
    const isWanted = (candidate: typeof value): boolean => {
      const found = candidate(item, position, size);
      return wanted === undefined || found === undefined ? wanted === found : isSameValue(wanted, found, collation);
    };
    // If none is found, -1 gives the default.
    return branches.at(candidates.findIndex((values) => values.some(isWanted)))!(item, position, size);
  };
}

export function compileTry(compiler: Compiler, { operands, catches }: Syntax<'try'>, expression: string): Evaluator {
  const { run } = compiler;
  const [evaluate, ...branches] = operands.map((operand) => compiler.sequence(operand));
  for (const { slot } of catches.flatMap(({ variables }) => Object.values(variables)))
    compiler.reads.slots.delete(slot);
  const lines = new LineIndex(new SourceText(expression));
  return (item, position, size) => {
    const { slots, callDepth } = run;
    try {
      return evaluate(item, position, size);
    } catch (thrown) {
      const error = located(thrown, operands[0]);
      if (!(error instanceof CodedError) || !error.cause || error.code === LIMIT) throw error;
      const { code, message, raised } = error.cause;
      const name = raised?.name ?? new QName(NAMESPACES.err, code, 'err');
      const at = catches.findIndex(({ names }) =>
        names.some(({ uri = name.uri, local = name.local }) => uri === name.uri && local === name.local),
      );
      if (at < 0) throw error;
      [run.slots, run.callDepth] = [slots, callDepth];
      const { line, character } = lines.locate(error.start);
      const values: Record<string, Sequence | undefined> = {
        code: [name],
        description: [message],
        value: raised?.value as Sequence | undefined,
        'line-number': [BigInt(line + 1)],
        'column-number': [BigInt(character + 1)],
      };
      for (const [local, { slot }] of Object.entries(catches[at].variables)) slots[slot] = values[local] ?? EMPTY;
      return branches[at](item, position, size);
    }
  };
}

/** An error in the value of a declared variable belongs to no `try`, though it arises where the variable is used. */
export function uncatchable(error: unknown): unknown {
  if (error instanceof CodedError) error.cause = undefined;
  return error;
}
