// The names of types and members in code.
import type { TargetLanguage } from '../../languages/language';
import { capitalised, Names, plural, wordsIn } from '../../languages/names';
import { type DataType, fieldsOf, type Member } from './model';

/** `billTo` and `shipTo` have no noun in common. */
const NOT_NOUNS = /^(?:at|by|for|from|in|of|on|to|\d+)$/;
/** Groovy's targets give these names to variables of their own. */
const TARGETS_VARIABLES = /^(?:builder|root|writer|xml)$/i;

/** `types` has each type after those of its members. The outer ones get the plain names. */
export function nameTypes(types: DataType[], take: (hint: string, otherwise: string) => string): void {
  for (const type of types.filter(({ form }) => form === 'record').reverse()) {
    const hint = commonName(type.elementNames);
    type.name = take(hint, `${type.parentName} ${hint}${type.parentName ? '' : ' data'}`);
  }
}

/** `TaxAmount` and `PayableAmount` are an `Amount`. */
function commonName(names: string[]): string {
  const [first, ...others] = names.map(wordsIn);
  const endsAll = (length: number): boolean =>
    others.every((words) => words.slice(-length).join() === first.slice(-length).join());
  let length = 0;
  while (length < first.length && endsAll(length + 1)) length++;
  return length > 0 && !NOT_NOUNS.test(first.slice(-length).join()) ? first.slice(-length).join(' ') : names[0];
}

export function nameMembers(type: DataType, language: TargetLanguage): void {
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

export function hintFor({ xmlName: { local }, isList }: Member): string {
  return isList ? plural(local) : local;
}

export function variableFor(hint: string, names: Names, otherwise = `${hint} data`): string {
  return names.take(TARGETS_VARIABLES.test(hint) ? otherwise : hint, otherwise);
}
