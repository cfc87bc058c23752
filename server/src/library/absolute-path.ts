import { Kind } from '../tree/node';
import { childrenNamed } from './element-index';
import { elementOf, type NamedNode } from './walk';

/** A Xen slash path, with a position only where siblings share a name. */
export function absolutePath(target: NamedNode): string {
  const steps = target.kind === Kind.Attribute ? [`@${target.name}`] : [];
  for (let element = elementOf(target); element?.parent; element = element.parent) {
    const sameNamed = childrenNamed(element.parent, element.name);
    steps.push(sameNamed.length === 1 ? element.name : `${element.name}[${sameNamed.indexOf(element) + 1}]`);
  }
  return `/${steps.reverse().join('/')}`;
}
