// The type in code for the values that the summary has typed.
import type { Scalar, ScalarSyntax } from '../../languages/data/syntax';
import type { ValueType } from '../../protocol';

export type Scalars = Partial<Record<Scalar, ScalarSyntax>>;

const DATE = '[0-9]{4}-[0-9]{2}-[0-9]{2}';
const TIME = 'T[0-9]{2}:[0-9]{2}:[0-9]{2}([.][0-9]{1,6})?';

/** The texts that each type holds in any language. Generated readers check them too, so they suit every regex dialect. */
const PATTERNS: Record<Scalar, string> = {
  text: '',
  integer: '0|-?[1-9][0-9]{0,17}',
  decimal: '-?(?=.{1,28}$)(0|[1-9][0-9]*)([.][0-9]+)?',
  boolean: 'true|false',
  date: DATE,
  dateTime: DATE + TIME,
  offsetDateTime: `${DATE}${TIME}(Z|[+-][0-9]{2}:[0-9]{2})`,
};

/** These are not quantities, even where the samples have only digits. Each matches words in lower case. */
const IDENTIFIER =
  /(?:\b(?:id|ids|nb|no|nr|ref|key|cd|pin|sku|isbn|fax|tel)|version|code|number|password|phone|token|zip|zone)$/;
const MONEY = /\b(?:amt|ccy|fee|sum|tax|vat)\b|amount|balance|cost|currency|discount|price|salary|total/;

export function patternOf(scalar: Scalar, scalars: Scalars): string {
  return scalars[scalar]?.pattern ?? PATTERNS[scalar];
}

/** `names` has that of the value, and then those of the attributes beside it. */
export function scalarFor(type: ValueType | undefined, values: string[], names: string[], scalars: Scalars): Scalar {
  const inWords = (text: string): string => text.replace(/(?<=[a-z])(?=[A-Z])|[\W_]+/g, ' ').toLowerCase();
  const holdsAll = (scalar: Scalar): boolean => {
    const [syntax, pattern] = [scalars[scalar], new RegExp(`^(?:${patternOf(scalar, scalars)})$`)];
    return syntax !== undefined && values.every((value) => pattern.test(value) && !syntax.respells?.test(value));
  };
  if (type === undefined || type === 'string') return 'text';
  if ((type === 'integer' || type === 'decimal') && IDENTIFIER.test(inWords(names[0]))) return 'text';
  const isMoney = type === 'integer' && MONEY.test(inWords(names.join(' ')));
  const candidates: Scalar[] = type === 'dateTime' ? [type, 'offsetDateTime'] : [isMoney ? 'decimal' : type];
  return candidates.find(holdsAll) ?? 'text';
}
