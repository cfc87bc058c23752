import { Kind } from '../tree/node';
import { childrenNamed } from './element-index';
import { elementOf, type Target } from './walk';

/** A Xen slash path, with a position only where siblings share a name. */
export function absolutePath(target: Target): string {
  const steps = target.kind === Kind.Attribute ? [`@${target.name}`] : [];
  for (let element = elementOf(target); element?.parent; element = element.parent) {
    const namesakes = childrenNamed(element.parent, element.name);
    steps.push(namesakes.length === 1 ? element.name : `${element.name}[${namesakes.indexOf(element) + 1}]`);
  }
  return `/${steps.reverse().join('/')}`;
}
