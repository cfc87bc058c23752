// The values that were interpolated or joined into a string of XML. They become the parameters of a function.
import { isIdentifier } from '../../languages/names';
import { PLACEHOLDER } from '../../languages/reading/templates';
import { XenError } from '../../tree/errors';
import type { Coder } from '../builders/coder';
import { everyNode, type Markup } from '../builders/markup/model';
import type { Target } from '../builders/target';

export const ONLY_TEXT = 'A builder takes a value only as text or as the value of an attribute.';

/** Throws a XenError if a value stands where a builder cannot escape it. CDATA with a value becomes text. */
export function checkPlaceholders(markup: Markup<string>): void {
  for (const node of everyNode(markup)) {
    if (node.kind === 'cdata' && (node.value as string).includes(PLACEHOLDER)) node.kind = 'text';
    const unescaped = node.kind === 'element' ? node.attributes.filter(({ declares }) => declares !== undefined) : node;
    if (node.kind === 'text' || !JSON.stringify(unescaped).includes(PLACEHOLDER)) continue;
    const place = node.kind === 'element' ? 'a namespace' : `the ${node.kind}`;
    throw new XenError(`A value stands in ${place}. ${ONLY_TEXT}`);
  }
}

/** Names the parameters, and tells the coder what to write for each text that holds one. Gives each one's argument. */
export function bindValues(coder: Coder, target: Target, values: string[]): Map<string, string> {
  const { language, destination, markup } = coder;
  const args = new Map<string, string>();
  const parameters = values.map((value) => {
    // A variable is passed once, under its own name. Other code is passed each time, since it may give another value.
    const isFree = ![...language.keywords, ...language.reserved].includes(value) && destination.names.has(value);
    const name = isIdentifier(value) && isFree ? value : coder.name(hintFor(value));
    args.set(name, value);
    return name;
  });
  const bind = ({ value }: { value: unknown }, inAttribute: boolean): void => {
    const pieces = typeof value === 'string' ? value.split(PLACEHOLDER) : [];
    if (pieces.length < 2) return;
    const texts = pieces.filter((_, at) => at % 2 === 0);
    const variables = pieces.filter((_, at) => at % 2 === 1).map((at) => parameters[Number(at)]);
    const expression = language.interpolate(texts, variables);
    coder.computed.set(value as string, target.escapeAtRunTime?.(expression, inAttribute) ?? expression);
  };
  for (const node of values.length > 0 ? everyNode(markup) : []) {
    if (node.kind === 'text') bind(node, false);
    else if (node.kind === 'element') for (const attribute of node.attributes) bind(attribute, true);
  }
  return args;
}

/** `order.getTotal()` gives `order Total`, and `f"{self.price:.2f}"` gives `price`. */
function hintFor(value: string): string {
  const code = value.replace(/^\w*\W*["'`]+\$?\{|[:!][^]*|["'][^]*/g, '').replace(/\bget(?=[A-Z])/g, '');
  const words = code.match(/[A-Za-z]\w*/g)?.filter((word) => !/^(?:it|self|str|this|toString)$/.test(word));
  return words?.slice(0, 2).join(' ') || 'value';
}
