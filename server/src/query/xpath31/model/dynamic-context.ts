// The state of one evaluation.
import { formatMegabytes, memoryWatch, unlessThrown } from '../../../tree/errors';
import type { Hint } from '../../engine';
import type { QName, Resolver } from './atomics';
import { CODEPOINT_URI, collationNamed, type Collation } from './collations';
import { dateTimeAt, type DateTime } from './date-times';
import { checkLength, fail, LIMITS_31 } from './errors';
import type { Forest } from './forest';
import type { FunctionItem, Item, Sequence } from './items';

/** Memory use is checked each time that this many items have been made. */
const ITEMS_BETWEEN_CHECKS = 500_000;
const CHARACTERS_IN_AN_ITEM = 64;

export interface Focus {
  /** Undefined inside a function's body. */
  item: Item | undefined;
  position: number;
  size: number;
}

/** The properties that differ from the standard's, such as `decimal-separator`. */
export type DecimalFormat = Record<string, string>;

export class DynamicContext {
  /** The values of the variables, by the numbers that the parser has given them. */
  slots: Sequence[] = [];
  /** How deep the calls of XQuery's functions are nested. */
  callDepth = 0;
  /** Set before a call of a function that reads it. */
  focus!: Focus;
  /** About the first comparison that ordered two numbers the wrong way round, because both were text. */
  orderHint?: string;
  /** About the first text that `number()` could not read. */
  causeOfNaN?: Hint;
  /** The URI of the default collation. */
  collation = CODEPOINT_URI;
  /** What XQuery's prolog declares in place of the document's address. */
  baseUri?: string;
  /** Those of XQuery's prolog, by their expanded names. The default has the empty name. */
  decimalFormats?: Map<string, DecimalFormat>;
  private started?: DateTime;
  private untilNextCheck = ITEMS_BETWEEN_CHECKS;
  private readonly hasMemory = memoryWatch(LIMITS_31.memoryBytes);

  constructor(
    readonly forest: Forest,
    public resolve: Resolver,
    public lookUp: (name: QName, arity: number, run: DynamicContext) => FunctionItem | undefined,
    private readonly time?: number,
  ) {}

  /** The same throughout the query. */
  get now(): DateTime {
    return (this.started ??= dateTimeAt(this.time ?? Date.now()));
  }

  /** For a function's optional argument. */
  collationFor(uri: string | undefined): Collation {
    return collationNamed(uri ?? this.collation);
  }

  /** For work that the query may not need. Gives undefined if it throws. */
  attempt<T>(work: () => T): T | undefined {
    const { slots, callDepth } = this;
    const result = unlessThrown(work);
    if (result === undefined) Object.assign(this, { slots, callDepth });
    return result;
  }

  append(target: Item[], items: Sequence): void {
    checkLength(target.length + items.length);
    for (let at = 0; at < items.length; at++) target.push(items[at]);
    this.spend(items.length);
  }

  /** All that `each` gives for these inputs, in order. */
  gather<T>(inputs: readonly T[], each: (input: T, index: number) => Sequence): Sequence {
    if (inputs.length === 1) return each(inputs[0], 0);
    const gathered: Item[] = [];
    for (let at = 0; at < inputs.length; at++) this.append(gathered, each(inputs[at], at));
    return gathered;
  }

  /** A long text weighs as much as many items. */
  spendOnText({ length }: string): void {
    this.spend(Math.floor(length / CHARACTERS_IN_AN_ITEM));
  }

  /** Notes that items were made, so that the query ends with a message before the process runs out of memory. */
  spend(items: number): void {
    if ((this.untilNextCheck -= items) > 0) return;
    this.untilNextCheck = ITEMS_BETWEEN_CHECKS;
    if (this.hasMemory()) return;
    fail('XPDY0130', `Stopped at the memory limit of ${formatMegabytes(LIMITS_31.memoryBytes)}.`);
  }
}

export function contextItem(item: Item | undefined): Item {
  return item ?? fail('XPDY0002', "There is no context item inside a function's body. Pass it as an argument.");
}
