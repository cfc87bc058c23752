// The names of types and members in code.
import type { TargetLanguage } from '../../languages/language';
import { capitalised, Names, plural, wordsIn } from '../../languages/names';
import { type DataType, fieldsOf, type Member } from './model';

/** `billTo` and `shipTo` have no noun in common. */
const NOT_NOUNS = /^(?:at|by|for|from|in|of|on|to|\d*)$/;
/** Without a capital, a type has the name of its member, and Groovy does not see that it is a type. */
const CASELESS = /^\P{L}*[\p{Lo}\p{Lm}]/u;
/** Groovy's targets give these names to variables of their own. */
const TARGETS_VARIABLES = /^(?:builder|root|writer|xml)$/i;

/** `types` has each type after those of its members. Those of one element, and then the outer ones, get the plain names. */
export function nameTypes(types: DataType[], names: Names): void {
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
