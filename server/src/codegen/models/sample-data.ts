// The sample as values of its types, with which a program calls the function.
import type { Doc } from '../../languages/writing/printer';
import { stringLiteral } from '../../languages/writing/strings';
import { formatCount } from '../../shared/counts';
import { XenError } from '../../tree/xen-error';
import { groupBySize } from '../builders/markup/groups';
import type { FunctionCoder } from './function-coder';
import { type DataType, fieldsOf, itemsOf, type Member, type Sample } from './model';
import { isSpread, type Types } from './types';

/** A method on the JVM holds 64 KB of code, so larger data is made in several. */
const MOST_IN_A_METHOD = 600;
/** A class holds 65,535 constants, and a text takes two. */
const MOST_IN_A_CLASS = 25_000;

interface Value {
  code: Doc;
  /** The values that its code holds. */
  size: number;
}

export class SampleData {
  private count = 0;

  constructor(
    private readonly types: Types,
    private readonly coder: FunctionCoder,
  ) {}

  argumentsFor(sample: Sample, type = this.types.top): Doc[] {
    return fieldsOf(type).flatMap((field) =>
      isSpread(field.content)
        ? this.argumentsFor(itemsOf(field, sample)[0] as Sample, field.content)
        : [this.valueOf(field, sample)!.code],
    );
  }

  private valueOf(member: Member, owner: Sample): Value | undefined {
    const { coder, types } = this;
    const { data } = coder.language;
    const items = itemsOf(member, owner).map((item) =>
      typeof item === 'string' ? this.scalar(member, item) : this.record(member.content as DataType, item),
    );
    if (!member.isList) return items[0];
    const list = (some: Value[]): Value => ({
      code: data.list(codesOf(some), types.nameOf(member.content), coder),
      size: sizeOf(some),
    });
    if (!data.joinLists || sizeOf(items) <= MOST_IN_A_METHOD) return list(items);
    const pieces = groupBySize(items, MOST_IN_A_METHOD, ({ size }) => size);
    const calls = pieces.map((piece) => this.inFunction(list(piece), types.typeOf(member)));
    return { code: data.joinLists(codesOf(calls), coder), size: calls.length };
  }

  private scalar({ content }: Member, text: string): Value {
    const { coder } = this;
    if (coder.language.data.joinLists && ++this.count > MOST_IN_A_CLASS) {
      const limit = `A program in ${coder.language.label} can hold ${formatCount(MOST_IN_A_CLASS)} values`;
      throw new XenError(`${limit}, and the sample has more. Select a part of it.`);
    }
    if (content === 'text') return { code: coder.string(text), size: 1 };
    const { literal, parse } = this.types.scalar(content);
    const isBare = content === 'integer' || content === 'boolean';
    return { code: literal?.(text) ?? (isBare ? text : parse!(stringLiteral(text, coder.language.quoting))), size: 1 };
  }

  private record(type: DataType, element: Sample): Value {
    const { coder } = this;
    const { data } = coder.language;
    const fields = fieldsOf(type);
    const values = fields.map((field) => this.valueOf(field, element));
    if (type.form === 'wrapper') return values[0]!;
    const named = fields.map(({ name }, at) => [name, values[at]?.code] as const);
    const value = { code: data.construct(type.name, named, coder), size: sizeOf(values) };
    return data.joinLists && value.size > MOST_IN_A_METHOD / 3 ? this.inFunction(value, type.name) : value;
  }

  private inFunction({ code }: Value, returns: string): Value {
    const { coder } = this;
    const declared = { parameters: [], returns, body: [coder.statement(['return ', code])] };
    return { code: `${coder.helper(`sample part ${coder.helpers.length + 1}`, declared)}()`, size: 1 };
  }
}

function codesOf(values: Value[]): Doc[] {
  return values.map(({ code }) => code);
}

function sizeOf(values: (Value | undefined)[]): number {
  return values.reduce((sum, value) => sum + (value?.size ?? 1), 1);
}
