// From and to any W3C DOM, through the members that all of them have.
import { escapeText, writeAttribute, writeCdata, writeComment, writeInstruction } from '../edits/escape';
import { XenError } from '../tree/errors';
import { Kind, prefixOf } from '../tree/node';
import { isDeclaration } from '../tree/parser/scope';
import type { Tree } from '../tree/tree';
import type { DomDocument, DomNode } from './types';
import { declarationFor } from './walk';

enum NodeType {
  Element = 1,
  Text = 3,
  Cdata = 4,
  ProcessingInstruction = 7,
  Comment = 8,
  Document = 9,
}

interface DomName {
  readonly nodeName: string;
  readonly localName?: string | null;
  readonly prefix?: string | null;
  readonly namespaceURI?: string | null;
}

interface DomElement extends DomNode, DomName {
  readonly attributes: ArrayLike<DomName & { readonly value: string }>;
  setAttributeNS(namespace: string | null, name: string, value: string): void;
  appendChild(child: unknown): void;
}

/** `xmlns` attribute to URI. */
type Bindings = ReadonlyMap<string, string>;

export function toDom<Element>(tree: Tree, document: DomDocument<Element>): Element {
  const root = tree.rootElement;
  const elements = new Map<number, DomElement>();
  for (let node = root; node < tree.subtreeEnd(root); node++) {
    const { kind, qualified, uri } = tree.name(node);
    const parent = elements.get(tree.parent(node))!;
    if (kind === Kind.Element) {
      const element = document.createElementNS(uri || null, qualified) as DomElement;
      elements.set(node, element);
      if (node !== root) parent.appendChild(element);
    } else if (kind >= Kind.Attribute) parent.setAttributeNS(uri || null, qualified, tree.value(node));
    else if (kind === Kind.Text) parent.appendChild(document.createTextNode(tree.value(node)));
    else if (kind === Kind.Comment) parent.appendChild(document.createComment(tree.value(node)));
    else parent.appendChild(document.createProcessingInstruction(qualified, tree.value(node)));
  }
  return elements.get(root) as Element;
}

export function domToXml(top: DomNode): string {
  if (top?.nodeType !== NodeType.Element && top?.nodeType !== NodeType.Document) {
    throw new XenError('Xen.fromDom takes a DOM document or element.');
  }
  const pieces: string[] = [];
  // Each is an end tag, or a node with the bindings around it.
  const pending: (string | [DomNode, Bindings])[] = [[top, new Map()]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (typeof next === 'string') {
      pieces.push(next);
      continue;
    }
    const [node, outer] = next;
    const isElement = node.nodeType === NodeType.Element;
    const [markup, inner] = isElement ? startTag(node as DomElement, outer) : [leaf(node), outer];
    pieces.push(markup);
    if (node !== top && node.nextSibling) pending.push([node.nextSibling, outer]);
    if (node.firstChild && isElement) pending.push(`</${nameOf(node)}>`);
    if (node.firstChild) pending.push([node.firstChild, inner]);
  }
  return pieces.join('');
}

function leaf({ nodeType, nodeName, nodeValue }: DomNode): string {
  const value = nodeValue ?? '';
  if (nodeType === NodeType.Text) return escapeText(value);
  if (nodeType === NodeType.Cdata) return writeCdata(value);
  if (nodeType === NodeType.Comment) return writeComment(value);
  // Some DOMs take the XML declaration for a processing instruction.
  return nodeType === NodeType.ProcessingInstruction && nodeName !== 'xml' ? writeInstruction(nodeName, value) : '';
}

/** A DOM need not hold the declarations that its names depend on, so those that lack are added. */
function startTag(element: DomElement, outer: Bindings): [tag: string, inner: Bindings] {
  const given = Array.from(element.attributes);
  const attributes = new Map(given.filter(({ nodeName }) => isDeclaration(nodeName)).map((a) => [a.nodeName, a.value]));
  const bound = (declaration: string): string => attributes.get(declaration) ?? outer.get(declaration) ?? '';
  const declare = (name: string, uri: string): void => {
    const declaration = declarationFor(name);
    if (prefixOf(name) === 'xml' || bound(declaration) === uri) return;
    // If the DOM gives the name no namespace, a declaration that was set as a plain attribute counts.
    if (!uri && (prefixOf(name) || attributes.has('xmlns'))) return;
    attributes.set(declaration, uri);
  };
  /** An attribute in a namespace needs a prefix, which must not be bound to another namespace. */
  const canStandFor = (name: string, uri: string): boolean =>
    prefixOf(name) !== '' && ['', uri].includes(bound(declarationFor(name)));
  declare(nameOf(element), element.namespaceURI ?? '');
  const plain: [string, string][] = [];
  for (const { nodeName, namespaceURI: uri, value } of given.filter(({ nodeName }) => !isDeclaration(nodeName))) {
    let name = nodeName;
    for (let n = 1; uri && !canStandFor(name, uri); n++) name = `ns${n}:${nodeName.slice(nodeName.indexOf(':') + 1)}`;
    if (uri) declare(name, uri);
    plain.push([name, value]);
  }
  const inner = attributes.size === 0 ? outer : new Map([...outer, ...attributes]);
  const written = [...attributes, ...plain].map(([name, value]) => ` ${writeAttribute(name, value)}`);
  return [`<${nameOf(element)}${written.join('')}${element.firstChild ? '>' : '/>'}`, inner];
}

/** An HTML document gives `nodeName` in capitals. */
function nameOf({ nodeName, localName, prefix }: DomName): string {
  return localName ? (prefix ? `${prefix}:${localName}` : localName) : nodeName;
}
