// JSON as XML: the way back from output/json.ts. Numbers keep their digits, since the JSON is read as text.
import { type Json, parseJson } from '../query/xpath31/functions/json-syntax';
import { DynamicError } from '../query/xpath31/model/errors';
import { clipEnd } from '../shared/text';
import { checkNesting, unlessRefused, XenError } from '../tree/errors';
import { Kind } from '../tree/node';
import { parseWithinLimits } from '../tree/parse';
import type { Tree } from '../tree/tree';
import { checkName, escapeText, writeAttribute } from './escape';

/** The name for the members of an array that has no key. */
const ITEM = 'item';

export function readJson(text: string): Json {
  try {
    return parseJson(text);
  } catch (error) {
    if (error instanceof RangeError) checkNesting(Infinity, 'The JSON');
    throw error instanceof DynamicError ? new XenError(error.message) : error;
  }
}

/** Undefined if the JSON has one key at its top, which gives the root. */
export function whyRootIsNeeded(json: Json): string | undefined {
  if (json.kind !== 'map' || json.entries.length === 0) return 'The JSON has no key at its top.';
  const [[key, value], second] = json.entries;
  if (second) return `The JSON has several keys at its top, such as ${quoted(key)} and ${quoted(second[0])}.`;
  if (/^[@#]/.test(key)) return `The key ${quoted(key)} at the top of the JSON is no element.`;
  if (value.kind === 'array' && value.members.length !== 1) return `The key ${quoted(key)} at the top holds a list.`;
  return undefined;
}

/** A document without layout. With `root`, all of the JSON is the content of such an element. */
export function fromJson(json: Json, root?: string): Tree {
  const why = root === undefined && whyRootIsNeeded(json);
  if (why) throw new XenError(`${why} XML needs one root element, so give that a name.`);
  const content: Json = json.kind === 'array' ? { kind: 'map', entries: [[ITEM, json]] } : json;
  const [key, value] = root === undefined && json.kind === 'map' ? json.entries[0] : [checkName(root!), content];
  const tree = parseWithinLimits(elementsOf(key, value, '', 0));
  // The parser knows the rules for namespaces and for repeated attributes.
  const fault = tree.wellFormednessError();
  if (!fault) return tree;
  const { kind, qualified } = tree.name(tree.nodeAt(fault.start));
  throw keyError(kind === Kind.Element ? qualified : `@${qualified}`, '', fault.message);
}

/** `place` leads to the object that has the key, as in `.orders.order[2]`. */
function elementsOf(key: string, value: Json, place: string, depth: number): string {
  checkNesting(depth, 'The JSON');
  forKey(key, place, () => checkName(key));
  const elementOf = (content: Json, inner: string): string => {
    if (content.kind === 'array') throw keyError(key, place, 'It holds a list within a list.');
    const entries = content.kind === 'map' ? content.entries : [['#text', content] as const];
    let [attributes, children] = ['', ''];
    for (const [name, each] of entries) {
      const [owner, ownerPlace] = content.kind === 'map' ? [name, inner] : [key, place];
      if (name === '#text') children += forKey(owner, ownerPlace, () => escapeText(textOf(each)));
      else if (!name.startsWith('@')) children += elementsOf(name, each, inner, depth + 1);
      else attributes += ` ${forKey(name, inner, () => writeAttribute(checkName(name.slice(1)), textOf(each)))}`;
    }
    return children ? `<${key}${attributes}>${children}</${key}>` : `<${key}${attributes}/>`;
  };
  if (value.kind !== 'array') return elementOf(value, `${place}.${key}`);
  return value.members.map((member, at) => elementOf(member, `${place}.${key}[${at}]`)).join('');
}

function textOf(value: Json): string {
  if ('text' in value) return value.kind === 'null' ? '' : value.text;
  throw new XenError(`It stands for text, but holds ${value.kind === 'map' ? 'an object' : 'a list'}.`);
}

function forKey(key: string, place: string, write: () => string): string {
  return unlessRefused(write, ({ message }) => {
    throw keyError(key, place, message);
  });
}

function keyError(key: string, place: string, reason: string): XenError {
  return new XenError(`The key ${quoted(key)}${place && ` in ${place}`} cannot be XML. ${reason}`);
}

function quoted(key: string): string {
  return JSON.stringify(clipEnd(key, 100));
}
