import { Kind } from '../tree/node';
import { childrenNamed } from './element-index';
import { elementOf, type Target } from './walk';

/** A Xen slash path, with a position only where siblings share a name. */
export function absolutePath(target: Target): string {
  const steps = target.kind === Kind.Attribute ? [`@${target.name}`] : [];
  for (let element = elementOf(target); element?.parent; element = element.parent) {
    const siblingList = childrenNamed(element.parent, element.name);
    steps.push(siblingList.length === 1 ? element.name : `${element.name}[${siblingList.indexOf(element) + 1}]`);
  }
  return `/${steps.reverse().join('/')}`;
}
