import { nodesNamed } from '../tree/name-index';
import { Kind } from '../tree/node';
import type { Tree } from '../tree/tree';

const XML_SIGNATURE = 'http://www.w3.org/2000/09/xmldsig#';
const IS_SIGNED =
  'The document is signed. Once what it signs has changed, even in white space, its signature will no longer verify.';

/** What the user should know before keeping a change. */
export function warningsFor(tree: Tree, isChanged: boolean): string[] {
  const inNamespace = tree.names.all.filter(({ uri }) => uri === XML_SIGNATURE);
  const names = inNamespace.filter(({ kind, local }) => kind === Kind.Element && local === 'Signature');
  return isChanged && names.length > 0 && nodesNamed(tree, names).length > 0 ? [IS_SIGNED] : [];
}
