import { gpathVariable } from '../../languages/gpath';
import { nodesNamed } from '../../tree/name-index';
import { Kind, type NodeId, NONE } from '../../tree/node';
import type { Tree } from '../../tree/tree';

/** The name that GPaths give the root element: its own if that will do, and one that no other dialect reads otherwise. */
export function rootVariable(tree: Tree, root = tree.rootElement): string {
  if (root === NONE) return 'root';
  const { local, qualified } = tree.name(root);
  const isAmbiguous = (variable: string): boolean =>
    tree.names.all.some((name) => {
      if (name.kind !== Kind.Element) return false;
      if (name.qualified.startsWith(`${variable}.`)) return nodesNamed(tree, [name]).length > 0;
      const couldBeChild = name.qualified === variable && variable !== qualified;
      return couldBeChild && nodesNamed(tree, [name]).some((node) => tree.parent(node) === root);
    });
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
