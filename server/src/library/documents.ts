// Whole documents: into the live tree, and out of it as indented XML, as JSON or as bytes.
import { type Repertoire, withReferences } from '../edits/escape';
import { checkIndent, format } from '../edits/format';
import { layoutOf } from '../edits/layout';
import { applyEdits, insertion } from '../edits/text-edits';
import { decode } from '../files/decode';
import { encodingOf } from '../files/editor-text';
import { byteOrderMark, encode, tableOf } from '../files/encode';
import { repertoireOf } from '../files/repertoire';
import { XenError } from '../tree/errors';
import { parse, parseWithinLimits } from '../tree/parse';
import { Spaces, type WhiteSpaceMode } from '../tree/space';
import type { Tree } from '../tree/tree';
import { bind, LiveElement, type SourceTree, willChange } from './live-tree';
import { Markup } from './markup';
import { documentSource, portableSource } from './source';
import { destinationIn, modeIn, modeOf } from './space';
import type { XenJson, XmlOptions } from './types';
import { isText, outerOf } from './walk';

const BOM = '\uFEFF';

export function parseRoot(input: string | Uint8Array | ArrayBuffer): LiveElement {
  const given = input instanceof ArrayBuffer ? new Uint8Array(input) : input;
  const wasBytes = ArrayBuffer.isView(given);
  if (!wasBytes && typeof given !== 'string') throw new TypeError('Xen.parse takes a string or bytes.');
  const { text, encoding, bom } = wasBytes ? decode(given) : fromString(given);
  const tree = parseWithinLimits(text);
  const fault = tree.wellFormednessError();
  if (fault) throw new XenError(tree.lines.describe(fault));
  const root = bindRoot(new LiveElement(tree.name(tree.rootElement).qualified), tree);
  const { start, end } = tree.span(tree.rootElement);
  const mark = !wasBytes && given.startsWith(BOM) ? BOM : '';
  root.document = { before: text.slice(0, start), after: text.slice(end), mark, encoding, bom, wasBytes, parsed: tree };
  return root;
}

function bindRoot(root: LiveElement, tree: Tree): LiveElement {
  return bind(root, { tree, elements: new Map(), root }, tree.rootElement);
}

/** The parse of the root's document, unless that has changed since. */
export function currentSourceTree(root: LiveElement): SourceTree | undefined {
  const sourceTree = root.parsedAt?.sourceTree;
  return sourceTree?.root === root ? sourceTree : undefined;
}

/** Parses the document again if it has changed. */
export function freshSourceTree(root: LiveElement): SourceTree {
  return currentSourceTree(root) ?? bindRoot(root, parseAlone(root)).parsedAt!.sourceTree;
}

/** Parses a root element with its document, or another element with the declarations that it needs. */
export function parseAlone(element: LiveElement): Tree {
  return (element.document && currentSourceTree(element)?.tree) ?? parseWithinLimits(sourceAlone(element));
}

function sourceAlone(element: LiveElement): string {
  return element.document ? documentSource(element) : portableSource(element);
}

export function toXml(element: LiveElement, { indent = 2, asciiOnly = false }: XmlOptions): string {
  const unit = typeof indent === 'number' ? ' '.repeat(indent) : indent;
  checkIndent(unit);
  const tree = parseAlone(element);
  const fault = tree.wellFormednessError();
  if (fault) throw new XenError(fault.message);
  const { text, eol } = layoutOf(tree);
  const spaces = new Spaces(tree, tree === element.document?.parsed ? undefined : destinationIn(element));
  const isInText = modeIn(outerOf(element)).space !== 'layout' && modeIn(element).space !== 'layout';
  const edits = isInText ? [] : format(tree, unit ? 'pretty' : 'minify', { eol, indent: '', unit }, spaces);
  const xml = applyEdits(text, edits);
  return asciiOnly ? inRepertoire(repertoireOf('us-ascii')!, xml, true) : xml;
}

export function toJson(top: LiveElement): XenJson {
  const { heuristics } = destinationIn(top);
  const pending: [LiveElement, WhiteSpaceMode, XenJson['children']][] = [];
  const withoutChildren = (element: LiveElement, outer: WhiteSpaceMode): XenJson => {
    const attributes = Object.fromEntries([...element.parts.attributes].map(([name, { value }]) => [name, value]));
    const json: XenJson = { name: element.name, attributes, children: [] };
    pending.push([element, modeOf(element, outer, heuristics), json.children]);
    return json;
  };
  const json = withoutChildren(top, modeIn(outerOf(top)));
  for (const [element, mode, children] of pending) {
    const isLayout = mode.space === 'layout' && [...element.children()].some((child) => !isText(child));
    for (const child of element.children()) {
      if (child instanceof LiveElement) children.push(withoutChildren(child, mode));
      else if (isText(child) && child.value && !isLayout)
        children.push(typeof children.at(-1) === 'string' ? (children.pop() as string) + child.value : child.value);
    }
  }
  return json;
}

export function toBytes(element: LiveElement): Uint8Array {
  const { encoding = 'utf-8', bom = false, wasBytes, parsed } = element.document ?? {};
  const xml = sourceAlone(element);
  const repertoire = repertoireOf(encoding);
  // What the file already held stays as bytes, even if its encoding lacks it.
  const held = new Set(repertoire && wasBytes ? parsed!.source.toString() : '');
  const has = (character: string): boolean =>
    repertoire!.has(character) || (held.has(character) && (character <= '~' || tableOf(encoding).has(character)));
  const savable = repertoire ? inRepertoire({ name: repertoire.name, has }, xml, false) : xml;
  return Buffer.concat([byteOrderMark({ encoding, bom }), encode(savable, encoding)]);
}

function inRepertoire(repertoire: Repertoire, xml: string, inComments: boolean): string {
  return withReferences([insertion(0, xml)], parse(xml), repertoire, inComments)[0].text;
}

function fromString(input: string): ReturnType<typeof decode> {
  const bom = input.startsWith(BOM);
  const text = bom ? input.slice(BOM.length) : input;
  const encoding = encodingOf(text);
  return { text, encoding, bom: encoding === 'utf-8' ? bom : encoding.startsWith('utf-16') };
}

/** Makes an element the root of a document, between comments and processing instructions. */
export function surround(root: LiveElement, before: unknown[], after: unknown[]): void {
  if (root.parent || root.document) throw new XenError('The element belongs to a document or an element already.');
  const write = (item: unknown): string => {
    if (item instanceof Markup && (item.kind === 'comment' || item.kind === 'pi')) return item.source;
    throw new XenError('Only comments and processing instructions can stand beside the root element.');
  };
  const surroundings = { before: before.map(write).join(''), after: after.map(write).join('') };
  if (root.formerParent) bindRoot(root, parseAlone(root)).formerParent = undefined;
  willChange(root);
  root.document = { ...surroundings, mark: '', encoding: 'utf-8', bom: false };
}
