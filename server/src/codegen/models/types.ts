// The model's types in one language: their names and their declarations.
import type { RecordType, Scalar, ScalarSyntax } from '../../languages/data/syntax';
import type { Names } from '../../languages/names';
import type { Doc } from '../../languages/writing/printer';
import type { FunctionCoder } from './function-coder';
import { type DataType, fieldsOf, type Member, usesOfTypes } from './model';
import { hintFor, nameMembers, nameTypes, variableFor } from './naming';
import type { Scalars } from './scalars';

type Content = Member['content'];

export class Types {
  /** Each type after those of its members, with the number of places that build it. */
  readonly uses: Map<DataType, number>;
  readonly records: DataType[];
  /** The members that are the function's parameters. */
  readonly parameters: Member[];

  constructor(
    readonly top: DataType,
    readonly scalars: Scalars,
    private readonly coder: FunctionCoder,
  ) {
    this.uses = usesOfTypes(top);
    this.records = [...this.uses.keys()].filter(({ form }) => form === 'record');
    this.parameters = parametersOf(top);
    nameTypes(this.records, coder.outer);
    for (const type of this.records) nameMembers(type, coder.language);
  }

  nameParameters(names: Names, type = this.top): void {
    for (const field of fieldsOf(type)) {
      const { content, role } = field;
      if (isSpread(content)) this.nameParameters(names, content);
      else {
        const hint = hintFor(this.innermost(field));
        const isTop = type === this.top || role === 'text';
        field.name = variableFor(hint, names, isTop ? `${hint} data` : `${type.elementNames[0]} ${hint}`);
      }
    }
  }

  scalar(content: Content): ScalarSyntax {
    return this.scalars[content as Scalar]!;
  }

  /** What a wrapper holds in the end, or the items of its list. */
  unwrapped(content: Content): Content {
    return isWrapper(content) ? this.unwrapped(fieldsOf(content)[0].content) : content;
  }

  nameOf(content: Content): string {
    if (typeof content === 'string') return this.scalar(content).type();
    return isWrapper(content) ? this.typeOf(fieldsOf(content)[0]) : content.name;
  }

  typeOf({ content, isList, isOptional }: Member): string {
    const { data } = this.coder.language;
    if (isList) return data.listOf(this.nameOf(content), this.coder);
    return isOptional ? data.nullable(this.nameOf(content)) : this.nameOf(content);
  }

  /** The code of a member's value, given that of its owner. */
  access({ form }: DataType, owner: string, { name }: Member): string {
    if (form !== 'record') return form === 'wrapper' ? owner : name;
    return this.coder.language.data.access?.(owner, name) ?? `${owner}.${name}`;
  }

  declarations(readingOf?: (type: DataType) => RecordType['reading']): Doc[] {
    const { coder, records } = this;
    return records.map((type, at) => {
      const members = fieldsOf(type).map((field) => ({
        ...field,
        type: this.typeOf(field),
        isList: this.innermost(field).isList,
        isDeclaredLater: records.includes(this.unwrapped(field.content) as DataType, at),
      }));
      return coder.language.data.record({ name: type.name, members, reading: readingOf?.(type) }, coder);
    });
  }

  private innermost(member: Member): Member {
    return isWrapper(member.content) ? this.innermost(fieldsOf(member.content)[0]) : member;
  }
}

export function isWrapper(content: Content): content is DataType & { form: 'wrapper' } {
  return typeof content !== 'string' && content.form === 'wrapper';
}

export function isSpread(content: Content): content is DataType & { form: 'parameters' } {
  return typeof content !== 'string' && content.form === 'parameters';
}

function parametersOf(type: DataType): Member[] {
  return fieldsOf(type).flatMap((field) => (isSpread(field.content) ? parametersOf(field.content) : [field]));
}
