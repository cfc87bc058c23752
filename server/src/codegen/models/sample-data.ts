// The sample as values of its types, with which a program calls the function.
import type { Doc } from '../../languages/writing/printer';
import { stringLiteral } from '../../languages/writing/strings';
import { formatCount } from '../../shared/text';
import { XenError } from '../../tree/errors';
import { groupBySize } from '../builders/markup/groups';
import type { FunctionCoder } from './function-coder';
import { type DataType, fieldsOf, itemsOf, type Member, type Sample } from './model';
import type { Types } from './types';

/** A method on the JVM holds 64 KB of code, so larger data is made in several. */
const MOST_IN_A_METHOD = 600;
/** A class holds 65,535 constants, and a text takes two. */
const MOST_IN_A_CLASS = 25_000;

interface Value {
  code: Doc;
  /** The values that its code holds. */
  size: number;
}

export function sampleArguments(types: Types, coder: FunctionCoder): Doc[] {
  const { data, label, quoting } = coder.language;
  let count = 0;

  const valueOf = (member: Member, owner: Sample): Value | undefined => {
    const { content } = member;
    const items = itemsOf(member, owner).map((item) =>
      typeof item === 'string' ? { code: scalar(content, item), size: 1 } : record(content as DataType, item),
    );
    if (!member.isList) return items[0];
    const list = (some: Value[]): Doc => data.list(some.map(codeOf), types.nameOf(content), coder);
    if (!data.joinLists || sizeOf(items) <= MOST_IN_A_METHOD) return { code: list(items), size: sizeOf(items) };
    const pieces = groupBySize(items, MOST_IN_A_METHOD, ({ size }) => size);
    const calls = pieces.map((piece) => inFunction(list(piece), types.typeOf(member)));
    return { code: data.joinLists(calls, coder), size: calls.length };
  };

  const scalar = (content: Member['content'], text: string): Doc => {
    if (data.joinLists && ++count > MOST_IN_A_CLASS) {
      const limit = `A program in ${label} can hold ${formatCount(MOST_IN_A_CLASS)} values`;
      throw new XenError(`${limit}, and the sample has more. Select a part of it.`);
    }
    if (content === 'text') return coder.string(text);
    const { literal, parse } = types.scalar(content);
    const isBare = content === 'integer' || content === 'boolean';
    return literal?.(text) ?? (isBare ? text : parse!(stringLiteral(text, quoting)));
  };

  const record = (type: DataType, element: Sample): Value => {
    const fields = fieldsOf(type);
    const values = fields.map((field) => valueOf(field, element));
    if (type.form === 'wrapper') return values[0]!;
    const named = fields.map(({ name }, at) => [name, values[at]?.code] as const);
    const [code, size] = [data.construct(type.name, named, coder), sizeOf(values)];
    const isLarge = data.joinLists && size > MOST_IN_A_METHOD / 3;
    return isLarge ? { code: inFunction(code, type.name), size: 1 } : { code, size };
  };

  const inFunction = (code: Doc, returns: string): Doc => {
    const declared = { parameters: [], returns, body: [coder.statement(['return ', code])] };
    return `${coder.helper(`sample part ${coder.helpers.length + 1}`, declared)}()`;
  };

  return types.parameters.map(({ member, element }) => valueOf(member, element)!.code);
}

const codeOf = ({ code }: Value): Doc => code;

function sizeOf(values: (Value | undefined)[]): number {
  return values.reduce((sum, value) => sum + (value?.size ?? 1), 1);
}
