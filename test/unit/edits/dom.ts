// slimdom is the second opinion: it parses the text and carries out the operations by itself.
import { parseXmlDocument } from 'slimdom';

export const isText = (node) => node.nodeType === 3 || node.nodeType === 4;

export function parseDom(xml) {
  const document = parseXmlDocument(xml, { treatCDataAsText: true });
  document.normalize();
  return document;
}

/** In the order of Xen's tree. */
export function domNodes(parent) {
  return parent.childNodes
    .filter((node) => node.nodeType !== 10)
    .flatMap((node) => [node, ...(node.attributes ?? []), ...domNodes(node)]);
}

/** `text` says how text outside xml:space="preserve" is compared; it gets the text and its parent. */
export function shape(node, text = (data) => data, preserved = false) {
  if (isText(node)) return preserved ? node.data : text(node.data, node.parentNode);
  if (node.nodeType === 7 || node.nodeType === 8) return { [node.nodeName]: node.data };
  node.normalize();
  const inner = preserved || node.getAttribute?.('xml:space') === 'preserve';
  return {
    name: node.nodeName,
    attributes: Object.fromEntries((node.attributes ?? []).map(({ name, value }) => [name, value])),
    children: node.childNodes.map((child) => shape(child, text, inner)).filter((child) => child !== ''),
  };
}
