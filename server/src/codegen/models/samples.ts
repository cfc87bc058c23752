// The XML that types are made from.
import { formatCount } from '../../shared/counts';
import { XenError } from '../../tree/xen-error';
import { elementsOf, isText, type Markup } from '../builders/markup/model';
import { childElements, keyOf } from './groups';
import { NO_NAME, type Sample } from './model';

/** Python's parser takes 200 levels of brackets, and the sample's data needs two for each level of elements. */
const DEEPEST = 80;

/** An element that has the nodes of all samples as its children. */
export function topOf(samples: Markup<string>[], reads: boolean): Sample {
  const children = samples.flatMap(({ nodes }) => nodes);
  const top: Sample = { kind: 'element', ...NO_NAME, attributes: [], children, scope: new Map() };
  const roots = childElements(top);
  const other = roots.find((root) => keyOf(root) !== keyOf(roots[0]));
  if (roots.length === 0) throw new XenError('The selection holds no element.');
  if (reads && other)
    throw new XenError(`Classes need samples of one kind, not <${roots[0].name}> and <${other.name}>.`);
  let depth = 0;
  for (let level = roots; level.length > 0; level = level.flatMap(childElements)) depth++;
  if (depth > DEEPEST)
    throw new XenError(`A sample may be ${DEEPEST} levels deep, and this one has ${formatCount(depth)}.`);
  return top;
}

/** The control characters in texts and in attributes, which some libraries lose. */
export function awkwardCharacters(top: Sample): { text: string; attribute: string } {
  const elements = elementsOf([top]);
  const among = (nodes: { value: string }[]): string =>
    [...new Set(nodes.flatMap(({ value }) => value.match(/\p{Cc}/gu) ?? []))].join('');
  return {
    text: among(elements.flatMap(({ children }) => children.filter(isText))),
    attribute: among(elements.flatMap(({ attributes }) => attributes)),
  };
}
