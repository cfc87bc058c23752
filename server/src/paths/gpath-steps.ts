// How Groovy writes the steps of a path over XmlSlurper's nodes.
import { gpathName, groovyString } from '../languages/gpath';
import { isIdentifier } from '../languages/names';
import { declaredPrefixes, type NamespaceRules } from '../query/namespaces';
import type { Name } from '../tree/names';
import type { Tree } from '../tree/tree';
import type { StepTest } from './siblings';

/** A bare name matches in any namespace, so siblings that differ only by prefix count together. */
export function gpathElementTest({ kind, local }: Name): StepTest {
  return { text: `.${word(local)}`, selects: (other) => other.kind === kind && other.local === local };
}

export function gpathAttributeStep(tree: Tree, { qualified, prefix, uri }: Name, rules: NamespaceRules): string {
  const step = `.@${word(qualified)}`;
  if (prefix === '' || uri === '') return step;
  // XmlSlurper gives a prefix its last meaning in the document, unless it is told another.
  const isRebound = rules.resolve(prefix) !== uri || (tree.derived(declaredPrefixes).get(prefix)?.length ?? 0) > 1;
  return isRebound ? `.declareNamespace(${word(prefix)}: ${groovyString(uri)})${step}` : step;
}

/** A name beyond ASCII is quoted, since Groovy's releases differ in the letters that they take. */
function word(name: string): string {
  return gpathName(name, isIdentifier);
}
