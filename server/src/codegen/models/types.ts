// The model's types in one language: their names and their declarations.
import type { RecordType, Scalar, ScalarSyntax } from '../../languages/data/syntax';
import type { TargetLanguage } from '../../languages/language';
import { capitalised, Names, plural, wordsIn } from '../../languages/names';
import type { Doc } from '../../languages/writing/printer';
import type { FunctionCoder } from './function-coder';
import { inferTypes } from './infer';
import { type DataType, fieldsOf, itemsOf, type Member, type Sample, usesOfTypes } from './model';

/** `billTo` and `shipTo` have no noun in common. */
const NOT_NOUNS = /^(?:at|by|for|from|in|of|on|to|\d*)$/;
/** Without a capital, a type has the name of its member, and Groovy does not see that it is a type. */
const CASELESS = /^\P{L}*[\p{Lo}\p{Lm}]/u;
/** Groovy's targets give these names to variables of their own. */
const TARGETS_VARIABLES = /^(?:builder|root|writer|xml)$/i;

type Content = Member['content'];

/** A parameter of the function: a member, its type, and that type's element in the sample. */
type Argument = { member: Member; owner: DataType; element: Sample };

export class Types {
  readonly top: DataType;
  /** Each type after those of its members, with the number of places that build it. */
  readonly uses: Map<DataType, number>;
  readonly records: DataType[];
  readonly parameters: Argument[];

  constructor(
    readonly sample: Sample,
    private readonly coder: FunctionCoder,
  ) {
    this.top = inferTypes(sample, coder);
    this.uses = usesOfTypes(this.top);
    this.records = [...this.uses.keys()].filter(({ form }) => form === 'record');
    this.parameters = parametersOf(this.top, sample);
    nameTypes(this.records, coder.outer);
    for (const type of this.records) nameMembers(type, coder.language);
  }

  nameParameters(names: Names): void {
    for (const { member, owner } of this.parameters) {
      const hint = hintFor(innermost(member));
      const isTop = owner === this.top || member.role === 'text';
      member.name = variableFor(hint, names, isTop ? `${hint} data` : `${owner.elementNames[0]} ${hint}`);
    }
  }

  scalar(content: Content): ScalarSyntax {
    return this.coder.scalars[content as Scalar]!;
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
        isList: innermost(field).isList,
        isDeclaredLater: records.includes(innermost(field).content as DataType, at),
      }));
      return coder.language.data.record({ name: type.name, members, reading: readingOf?.(type) }, coder);
    });
  }
}

/** The member that a wrapper stands for in the end. */
export function innermost(member: Member): Member {
  return isWrapper(member.content) ? innermost(fieldsOf(member.content)[0]) : member;
}

export function isWrapper(content: Content): content is DataType & { form: 'wrapper' } {
  return typeof content !== 'string' && content.form === 'wrapper';
}

function parametersOf(owner: DataType, element: Sample): Argument[] {
  return fieldsOf(owner).flatMap((member) => {
    if (typeof member.content === 'string' || member.content.form !== 'parameters') return { member, owner, element };
    return parametersOf(member.content, itemsOf(member, element)[0] as Sample);
  });
}

/** `types` has each type after those of its members. Those of one element, and then the outer ones, get the plain names. */
function nameTypes(types: DataType[], names: Names): void {
  const isShared = ({ elementNames }: DataType): number => Number(new Set(elementNames).size > 1);
  for (const type of types.toReversed().sort((a, b) => isShared(a) - isShared(b))) {
    const hint = commonName([...new Set(type.elementNames)]);
    const hints = [hint, type.parentName ? `${type.parentName} ${hint}` : `${hint} data`];
    const [first, second] = hints.map((each) => (CASELESS.test(each) ? `type ${each}` : each));
    type.name = names.takeCapitalised(first, second);
  }
}

/** `TaxAmount` and `PayableAmount` are an `Amount`. */
function commonName(names: string[]): string {
  const [first, ...others] = names.map(wordsIn);
  const common = first.filter((word) => others.every((words) => words.includes(word))).join(' ');
  if (others.length > 0 && !NOT_NOUNS.test(common)) return common;
  return names.length === 2 ? names.join(' or ') : names[0];
}

function nameMembers(type: DataType, language: TargetLanguage): void {
  const { capitalisesFunctions: capitalises, keywords, data, naming } = language;
  const reserved = [...keywords, ...data.notMembers, ...(capitalises ? [type.name] : [])];
  const names = new Names(naming, reserved, { capitalises, keepsLetters: true });
  // Where an attribute and an element have one name, the element keeps it.
  const fields = fieldsOf(type).sort((a, b) => Number(a.role !== 'element') - Number(b.role !== 'element'));
  for (const field of fields) {
    const { role, xmlName } = field;
    const hint = role === 'text' ? (field.own ? 'text' : 'value') : hintFor(field);
    const isReserved = reserved.some((word) => capitalised(word) === capitalised(hint));
    const other = xmlName.prefix ? `${xmlName.prefix} ${hint}` : role === 'attribute' ? `${hint} attribute` : hint;
    field.name = names.take(hint, isReserved ? `${hint} value` : other);
  }
}

function hintFor({ xmlName: { local }, isList }: Member): string {
  return isList ? plural(local) : local;
}

export function variableFor(hint: string, names: Names, otherwise = `${hint} data`): string {
  return names.take(TARGETS_VARIABLES.test(hint) ? otherwise : hint, otherwise);
}
