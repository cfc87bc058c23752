// Values, written so that a parser reads them back unchanged.
import { hexReference, xmlAttributeValue, xmlText } from '../languages/xml';
import { FORBIDDEN_CHARACTER, forbiddenCharacterMessage, isQualifiedName } from '../tree/characters';
import { Entities } from '../tree/dtd/entities';
import { XenError } from '../tree/errors';
import { holdsRawText } from '../tree/html/elements';
import { attributeMarkup } from '../tree/markup';
import { Kind, type NodeId } from '../tree/node';
import type { Tree } from '../tree/tree';
import type { Edit } from './text-edits';

const STANDARD_REFERENCE = /&(?:amp|lt|gt|quot|apos|#[0-9]+|#x[0-9a-fA-F]+);/g;

const NON_ASCII = /[^\0-\x7F]/gu;
/** Shift_JIS has ¥ and ‾ in the place of these two of ASCII. */
const MAY_LACK = /[\\~]|[^\0-\x7F]/gu;

export interface Repertoire {
  /** For messages. */
  name: string;
  has(character: string): boolean;
}

export function checkCharacters(value: string): string {
  const forbidden = FORBIDDEN_CHARACTER.exec(value);
  if (forbidden) throw new XenError(forbiddenCharacterMessage(forbidden[0].codePointAt(0)!));
  return value;
}

export function checkName(name: string): string {
  if (typeof name === 'string' && isQualifiedName(name)) return name;
  throw new XenError(name ? `"${name}" is not a valid XML name.` : 'The name is empty.');
}

export function withLineEnds(text: string, eol: string): string {
  return text.replace(/\r\n?|\n/g, eol);
}

export function escapeText(value: string, eol = '\n'): string {
  return withLineEnds(xmlText(checkCharacters(value), hexReference), eol);
}

export function escapeAttribute(value: string, quote = '"'): string {
  return xmlAttributeValue(checkCharacters(value), quote, hexReference);
}

/** `name="value"`. */
export function writeAttribute(name: string, value: string, quote = '"'): string {
  return `${name}=${quote}${escapeAttribute(value, quote)}${quote}`;
}

/** A section cannot hold its own end or a carriage return, so it is split around them. */
export function writeCdata(value: string, eol = '\n'): string {
  const inside = checkCharacters(value).replaceAll(']]>', ']]]]><![CDATA[>').replace(/\r/g, betweenSections);
  return `<![CDATA[${withLineEnds(inside, eol)}]]>`;
}

/** Closes a CDATA section, writes the characters as references, and opens a new section. */
function betweenSections(characters: string): string {
  return `]]>${[...characters].map(hexReference).join('')}<![CDATA[`;
}

/** New text in the form of the text that it replaces: CDATA stays CDATA. */
export function writeTextLike(old: string, value: string, eol: string): string {
  return /^\s*<!\[CDATA\[/.test(old) && old.trimEnd().endsWith(']]>') ? writeCdata(value, eol) : escapeText(value, eol);
}

/** The text for a script, a style or another element in which nothing can be escaped. */
export function asRawText(elementName: string, value: string, eol = '\n'): string {
  if (value.toLowerCase().includes(`</${elementName.toLowerCase()}`))
    throw new XenError(`The text of <${elementName}> cannot hold "</${elementName}".`);
  return withLineEnds(value, eol);
}

export function writeComment(value: string, eol = '\n'): string {
  if (/--|-$/.test(value)) throw new XenError('A comment cannot hold "--" or end in "-".');
  return `<!--${withLineEnds(checkCharacters(value), eol)}-->`;
}

export function writeInstruction(target: string, value: string, eol = '\n'): string {
  if (checkName(target).includes(':') || target.toLowerCase() === 'xml') {
    throw new XenError(`A processing instruction cannot be named "${target}".`);
  }
  if (value.includes('?>')) throw new XenError('A processing instruction cannot hold "?>".');
  return `<?${target}${value && ' '}${withLineEnds(checkCharacters(value), eol)}?>`;
}

/** A text, a comment, or a processing instruction with this target. */
export function writeLeaf(kind: Kind, target: string, value: string, eol = '\n'): string {
  if (kind === Kind.Text) return escapeText(value, eol);
  return kind === Kind.Comment ? writeComment(value, eol) : writeInstruction(target, value, eol);
}

/** Escapes both kinds of quote, since a selection may lie in an attribute value. */
export function escapeSelection(text: string, asciiOnly: boolean): string {
  const escaped = checkCharacters(text).replace(/[&<>"']/g, hexReference);
  return asciiOnly ? escaped.replace(NON_ASCII, hexReference) : escaped;
}

/** Undoes one level of escaping. References to a DTD's entities stay, and so do those to characters that the file lacks. */
export function unescapeSelection(text: string, has: (character: string) => boolean = () => true): string {
  const entities = new Entities(0);
  return text.replace(STANDARD_REFERENCE, (written) => {
    const character = entities.decodeText(written);
    return character === written || has(character) ? character : written;
  });
}

/**
 * Takes edits in order, and the tree of their result. With `inComments`, comments and instructions get references too,
 * though no parser resolves them there.
 */
export function withReferences(edits: Edit[], tree: Tree, repertoire: Repertoire, inComments = false): Edit[] {
  // How far the current text node has been searched for CDATA sections.
  let [searched, inCdata] = [0, false];
  const savable = (character: string, offset: number): string => {
    if (repertoire.has(character)) return character;
    const node = tree.nodeAt(offset);
    const reason = whyNoReference(tree, node, offset, inComments);
    if (reason && character <= '~') return character;
    if (reason) throw new XenError(`${repertoire.name} lacks "${character}", and ${reason}.`);
    if (tree.kind(node) !== Kind.Text) return hexReference(character);
    if (searched < tree.span(node).start) [searched, inCdata] = [tree.span(node).start, false];
    for (const [mark] of tree.source.slice(searched, offset).matchAll(/<!\[CDATA\[|\]\]>/g)) inCdata = mark !== ']]>';
    searched = offset;
    return inCdata ? betweenSections(character) : hexReference(character);
  };
  let shift = 0;
  return edits.map((edit) => {
    const text = edit.text
      .replace(MAY_LACK, (character, at: number) => savable(character, edit.start + shift + at))
      // One break in a CDATA section serves a run of references.
      .replace(/(?<=;)<!\[CDATA\[\]\]>(?=&#x)/g, '');
    shift += edit.text.length - (edit.end - edit.start);
    return text === edit.text ? edit : { ...edit, text };
  });
}

/** Undefined if a reference can stand at this offset. */
function whyNoReference(tree: Tree, node: NodeId, offset: number, inComments: boolean): string | undefined {
  const kind = tree.kind(node);
  if (kind === Kind.Text)
    return holdsRawText(tree, tree.parent(node)) ? 'a script or style cannot hold a reference' : undefined;
  const isName = kind === Kind.Element || (kind >= Kind.Attribute && offset < attributeMarkup(tree, node).value.start);
  if (isName) return 'a name cannot hold a character reference';
  if (kind >= Kind.Attribute || inComments) return undefined;
  return `${kind === Kind.Comment ? 'a comment' : 'a processing instruction'} cannot hold a character reference`;
}
