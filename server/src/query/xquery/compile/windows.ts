// The windows of `for tumbling window` and `for sliding window`.
import type { Compiler, Evaluator } from '../../xpath31/compile/compiled';
import { ArrayItem, EMPTY, type Sequence } from '../../xpath31/model/items';
import type { Syntax, WindowCondition } from '../../xpath31/syntax/ast';

const OFFSETS = { current: 0, previous: -1, next: 1 };

export function compileWindows(compiler: Compiler, syntax: Syntax<'windows'>): Evaluator {
  const { operand, isSliding, opens, closes, mustClose } = syntax;
  const { run } = compiler;
  const input = compiler.sequence(operand);
  const conditions = closes ? [opens, closes] : [opens];
  const variables = conditions.flatMap((condition) => Object.values(condition.variables));
  const [startsHere, endsHere] = compiler.repeated(variables[0], () =>
    conditions.map(({ when }) => compiler.boolean(when)),
  );
  for (const { slot } of variables) compiler.reads.slots.delete(slot);

  return (item, position, size) => {
    const items = input(item, position, size);
    const bind = (condition: WindowCondition, index: number): void => {
      for (const [role, { slot }] of Object.entries(condition.variables)) run.slots[slot] = valueOf(role, items, index);
    };
    const startsAt = (index: number): boolean => (bind(opens, index), startsHere(item, position, size));
    /** The index of the window's last item, or the length if the items end first. */
    const endFrom = (first: number): number => {
      let last = first;
      if (closes) while (last < items.length && !(bind(closes, last), endsHere(item, position, size))) last++;
      else while (last + 1 < items.length && !startsAt(last + 1)) last++;
      return last;
    };
    const windows: ArrayItem[] = [];
    for (let first = 0; first < items.length; first++) {
      if (!startsAt(first)) continue;
      const last = endFrom(first);
      bind(opens, first);
      if (last < items.length || !mustClose) {
        windows.push(new ArrayItem([items.slice(first, last + 1), ...variables.map(({ slot }) => run.slots[slot])]));
        run.spend(last - first + variables.length);
      }
      if (!isSliding) first = last;
    }
    return windows;
  };
}

function valueOf(role: string, items: Sequence, index: number): Sequence {
  if (role === 'at') return [BigInt(index + 1)];
  const item = items[index + OFFSETS[role as keyof typeof OFFSETS]];
  return item === undefined ? EMPTY : [item];
}
