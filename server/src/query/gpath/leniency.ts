// E4X's `doc.r.g[0].id`: where there is no such child, a first step may name the root and a last step an attribute.
import { gpathName } from '../../languages/gpath';
import { getProperty } from './access';
import type { Evaluation, LinkEvaluator } from './evaluation';
import { replacing } from './notes';
import type { Chain, Link, Property } from './syntax/ast';
import { hasNodes } from './values/nodes';

export function orRootItself({ start: root, notes }: Evaluation, link: Property, step: LinkEvaluator): LinkEvaluator {
  if (link.name.replace(/.*:/, '') !== root.name()) return step;
  return (receiver) => {
    const children = step(receiver);
    if (receiver !== root || hasNodes(children)) return children;
    const dot = notes.expression.lastIndexOf(link.dot, link.start);
    const replacements =
      dot === 0 && link.end === notes.expression.length ? [] : [{ start: dot, end: link.end, text: '' }];
    notes.hint(
      'groovy',
      `${link.name} is read as the root element. In Groovy, the variable is the root element already.`,
      ...replacements,
    );
    return root;
  };
}

const readsValue = (link: Link): boolean =>
  link.type === 'subscript'
    ? link.index.type !== 'template'
    : link.type === 'call' && !['size', 'isEmpty'].includes(link.name);

export function orAttribute(evaluation: Evaluation, { links }: Chain, at: number, step: LinkEvaluator): LinkEvaluator {
  const link = links[at] as Property;
  const isLast = at === links.findLastIndex(({ type }) => type === 'property') && links.slice(at + 1).every(readsValue);
  if (!isLast || /^[@*.]/.test(link.name)) return step;
  const name = `@${link.name}`;
  return (receiver) => {
    const children = step(receiver);
    if (hasNodes(children) || !hasNodes(receiver)) return children;
    const attributes = getProperty(receiver, name);
    if (!hasNodes(attributes)) return children;
    evaluation.tookAttributeForChild = true;
    const hint = `There is no child ${link.name}, so it is read as the attribute. Groovy needs ${gpathName(name)}.`;
    evaluation.notes.hint('groovy', hint, replacing(link, gpathName(name)));
    return attributes;
  };
}
