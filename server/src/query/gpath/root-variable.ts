import { gpathVariable } from '../../languages/gpath';
import { elementsWrittenAs } from '../../tree/name-index';
import { Kind, type NodeId, NONE } from '../../tree/node';
import type { Tree } from '../../tree/tree';
import { hasName } from '../namespaces';

/** The name that GPaths give the root element: its own if that will do, and one that no other dialect reads otherwise. */
export function rootVariable(tree: Tree, root = tree.rootElement): string {
  if (root === NONE) return 'root';
  const { local, qualified } = tree.name(root);
  const isAmbiguous = (variable: string): boolean =>
    hasName(tree, (name) => name.kind === Kind.Element && name.qualified.startsWith(`${variable}.`)) ||
    (variable !== qualified && elementsWrittenAs(tree, variable).some((node) => tree.parent(node) === root));
  let variable = [gpathVariable(local), 'root', 'xml', 'doc'].find((each) => !isAmbiguous(each));
  for (let number = 2; variable === undefined; number++) if (!isAmbiguous(`root${number}`)) variable = `root${number}`;
  return variable;
}

/** Among the messages of a log, a variable that has the name of some stands for those. Any other stands for all. */
export function rootsCalled(tree: Tree, variable: string): NodeId[] {
  const called = tree.roots.filter((root) => tree.name(root).local === localPart(variable));
  return called.length > 0 ? called : tree.roots;
}

/** A name without its `@` and its prefix. */
export function localPart(name: string): string {
  return name.replace(/^@?(.*:)?/, '');
}
