// The XPath step for each path of a summary.
import { xpathLiteral } from '../languages/xpath';
import { getOrInsert } from '../tree/collections';
import { Kind } from '../tree/node';
import type { PathSummary, Summary } from './summary';

/** By id, for a summary by namespace. In each document, a step selects exactly its path's nodes under the parent's path. */
export function stepsOf({ paths }: Summary): string[] {
  const areSeveral = paths[0].count > 1;
  const groupOf = ({ parent, name }: PathSummary): string => `${parent} ${name.kind} ${name.local}`;
  const byLocalName = new Map<string, PathSummary[]>();
  for (const path of paths) getOrInsert(byLocalName, groupOf(path), () => []).push(path);
  // Where the root has another name, `/a` is read as a Xen path, which starts below the root.
  const belowRoots = paths.filter(({ parent, name }) => paths[parent]?.parent === 0 && name.kind === Kind.Element);
  const isAlsoBelowRoot = ({ id, name }: PathSummary): boolean =>
    belowRoots.some((other) => other.parent !== id && other.name.qualified === name.qualified);

  return paths.map((path) => {
    const { kind, qualified, local, uri } = path.name;
    const others = byLocalName.get(groupOf(path))!.filter((other) => other !== path);
    const isPlain =
      path.isFoundByName &&
      path.prefixes.size === 1 &&
      !others.some((other) => mayAlsoSelect(path, other, areSeveral)) &&
      !(path.parent === 0 && areSeveral && isAlsoBelowRoot(path));
    const axis = kind === Kind.Attribute ? '@' : '';
    if (isPlain || path.id === 0) return axis + qualified;
    const tests = [uri ? `local-name()=${xpathLiteral(local)}` : `name()=${xpathLiteral(qualified)}`];
    if (others.length > 0) tests.push(`namespace-uri()=${xpathLiteral(uri)}`);
    return `${axis}*[${tests.join(' and ')}]`;
  });
}

/** Whether the written name of `path` may select a sibling that has its local name. */
function mayAlsoSelect({ name }: PathSummary, other: PathSummary, areSeveral: boolean): boolean {
  if (other.prefixes.has(name.prefix)) return true;
  // Another file may bind the prefix to the sibling's namespace.
  return name.prefix !== '' && other.name.uri !== '' && (areSeveral || name.uri === '');
}
