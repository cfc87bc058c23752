// For writing a grammar of random texts.
import fc from 'fast-check';

export const pick = <T>(...values: T[]) => fc.constantFrom(...values);

/** A template whose holes are filled at random. */
export const t = (texts: TemplateStringsArray, ...holes: fc.Arbitrary<unknown>[]) =>
  fc.tuple(...holes).map((values) => String.raw({ raw: texts }, ...values));

/** The deeper it is, the likelier the first choice, which must not recurse. */
export const oneOf = (...choices: fc.Arbitrary<string>[]) =>
  fc.oneof({ depthSize: 'large', maxDepth: 4, depthIdentifier: 'grammar' }, ...choices);

/** An element with `depth` levels of elements and text inside it. */
export function elements(
  names: string[],
  attributes: fc.Arbitrary<string>,
  text: fc.Arbitrary<string>,
  depth: number,
): fc.Arbitrary<string> {
  const inner = depth === 0 ? undefined : elements(names, attributes, text, depth - 1);
  const content = inner
    ? fc.array(fc.oneof(text, inner, inner), { minLength: 1, maxLength: 4 }).map((parts) => parts.join(''))
    : text;
  return fc
    .tuple(pick(...names), attributes, content)
    .map(([name, rest, inside]) => `<${name}${rest}>${inside}</${name}>`);
}
