// A log is not well-formed, but that is no fault of it.
import { hasXmlExtension, type QueryResult } from '../protocol';
import { rangeOf } from '../tasks/positions';
import { OpenDocument, type XmlDocument } from './documents';

/** Undefined for one document, and for stray text in a file that is meant to be XML. */
export function messagesIn(document: XmlDocument): QueryResult['messages'] {
  const { tree, uri } = document;
  if (tree.wellFormed || (tree.reading !== 'messages' && tree.roots.length < 2)) return undefined;
  const isMeantAsXml = document instanceof OpenDocument ? document.claimsToBeXml : hasXmlExtension(uri);
  const mayHaveText = tree.reading === 'messages' && !isMeantAsXml;
  const fault = tree.damage(mayHaveText ? ['several-roots', 'text-outside-root'] : ['several-roots']);
  if (fault && !mayHaveText) return undefined;
  return { count: tree.roots.length, ...(fault && { fault: { message: fault.message, range: rangeOf(tree, fault) } }) };
}
