import { XenError } from '../tree/xen-error';
import type { LiveElement, LiveNode } from './live-tree';
import { documentOf, inherited } from './walk';

export function checkEditable(node: LiveNode): void {
  if (node.fromEntity)
    throw new XenError("Cannot change what comes from an entity's text. Edit the entity in the DTD.");
}

/** An element that is being built may get its declarations later, from an ancestor. */
export function checkDeclared(declarations: Iterable<string>, element: LiveElement): void {
  for (const name of declarations) {
    if (name === 'xmlns' || name === 'xmlns:xml' || inherited(element, name) || !documentOf(element)?.parsed) continue;
    throw new XenError(`The prefix ${name.slice('xmlns:'.length)} is not declared. Add the attribute ${name} first.`);
  }
}
