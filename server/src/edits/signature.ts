import { nodesNamed } from '../tree/name-index';
import { Kind } from '../tree/node';
import type { Tree } from '../tree/tree';

const XML_SIGNATURE = 'http://www.w3.org/2000/09/xmldsig#';

/** What the user should know before keeping a change. */
export function warningsFor(tree: Tree, isChanged: boolean): string[] {
  const names = tree.names.all.filter(
    ({ kind, local, uri }) => kind === Kind.Element && local === 'Signature' && uri === XML_SIGNATURE,
  );
  if (!isChanged || names.length === 0 || nodesNamed(tree, names).length === 0) return [];
  return [
    'The document is signed. Once what it signs has changed, even in white space, its signature will no longer verify.',
  ];
}
