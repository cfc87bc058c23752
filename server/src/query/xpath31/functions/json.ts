// Section 17.5: JSON to maps and arrays, and to XML and back.
import { xmlAttributeValue, xmlText } from '../../../languages/xml';
import { FORBIDDEN_CHARACTER, isBlank, trimSpace } from '../../../tree/characters';
import { Kind, NONE, type NodeId } from '../../../tree/node';
import type { TreeNode } from '../../engine';
import { NAMESPACES, textOf } from '../model/atomics';
import { cast } from '../model/casts';
import type { DynamicContext } from '../model/dynamic-context';
import { excerpt, fail, orUndefined } from '../model/errors';
import { ArrayItem, EMPTY, MapItem, type FunctionItem, type Sequence } from '../model/items';
import { Real } from '../model/numbers';
import { XS } from '../model/types';
import { define, Options, type Returned } from './define';
import { addDocument, textAt } from './documents';
import { jsonEscape, jsonList, jsonString, parseJson, type Json } from './json-syntax';

const FORBIDDEN = new RegExp(FORBIDDEN_CHARACTER, 'gu');
const SPECIAL = new RegExp(`${FORBIDDEN_CHARACTER.source}|[\\\\\\p{Cc}]`, 'gu');
const ATTRIBUTES = ['key', 'escaped', 'escaped-key'];

type Duplicates = 'use-first' | 'use-last' | 'reject' | 'retain';

/** Makes items or XML of JSON. The options say what becomes of its strings and its repeated keys. */
class JsonReader {
  private readonly escapes: boolean;
  private readonly duplicates: Duplicates;
  private readonly fallback: FunctionItem | undefined;

  /** The first way with duplicates is the default. */
  constructor(options: Options, ways: Duplicates[]) {
    options.flag('liberal');
    this.escapes = options.flag('escape');
    this.duplicates = options.duplicates(...ways);
    this.fallback = options.get('fallback', 'function(xs:string) as xs:string')?.[0] as FunctionItem | undefined;
    if (this.escapes && this.fallback) fail('FOJS0005', 'The options escape and fallback exclude each other.');
  }

  /** JSON can hold characters that XML cannot. */
  private string(text: string): string {
    if (this.escapes) return text.replace(SPECIAL, jsonEscape);
    return text.replace(FORBIDDEN, (unit) => String(this.fallback?.call([jsonEscape(unit)])[0] ?? '\uFFFD'));
  }

  private entries(written: [string, Json][]): [string, Json][] {
    const entries = written.map(([key, value]): [string, Json] => [this.string(key), value]);
    if (this.duplicates === 'retain') return entries;
    const kept = new Map<string, Json>();
    for (const [key, value] of entries) {
      if (kept.has(key) && this.duplicates === 'reject')
        fail('FOJS0003', `The JSON has the key ${excerpt(key)} twice.`);
      if (!kept.has(key) || this.duplicates === 'use-last') kept.set(key, value);
    }
    return [...kept];
  }

  items(json: Json): Sequence {
    if (json.kind === 'map')
      return [MapItem.of(this.entries(json.entries).map(([key, value]) => ({ key, value: this.items(value) })))];
    if (json.kind === 'array') return [new ArrayItem(json.members.map((member) => this.items(member)))];
    if (json.kind === 'string') return [this.string(json.text)];
    if (json.kind === 'number') return [new Real(Number(json.text))];
    return json.kind === 'null' ? EMPTY : [json.text === 'true'];
  }

  xml(json: Json, attributes = ''): string {
    const mark = (name: string, text: string): string => (this.escapes && text.includes('\\') ? ` ${name}="true"` : '');
    const element = (content: string[], more = ''): string =>
      `<${json.kind}${attributes}${more}>${content.join('')}</${json.kind}>`;
    const keyed = (key: string): string => ` key="${xmlAttributeValue(key)}"${mark('escaped-key', key)}`;
    if (json.kind === 'map')
      return element(this.entries(json.entries).map(([key, value]) => this.xml(value, keyed(key))));
    if (json.kind === 'array') return element(json.members.map((member) => this.xml(member)));
    if (json.kind !== 'string') return element(json.kind === 'null' ? [] : [json.text]);
    const text = this.string(json.text);
    return element([xmlText(text)], mark('escaped', text));
  }
}

function jsonToXml(text: string | undefined, given: MapItem | undefined, run: DynamicContext): number | undefined {
  const options = new Options(given, run);
  if (options.flag('validate')) fail('FOJS0004', 'Xen reads no schema, so it cannot validate.');
  const reader = new JsonReader(options, ['retain', 'use-first', 'reject']);
  return text === undefined ? undefined : addDocument(reader.xml(parseJson(text), ` xmlns="${NAMESPACES.fn}"`), run);
}

function parseJsonWith(text: string | undefined, options: MapItem | undefined, run: DynamicContext): Returned {
  const reader = new JsonReader(new Options(options, run), ['use-first', 'use-last', 'reject']);
  run.spend(text?.length ?? 0);
  return text === undefined ? undefined : reader.items(parseJson(text));
}

/** From the XML that json-to-xml makes back to JSON. */
function xmlToJson({ tree, node: top }: TreeNode, indents: boolean): string {
  const flag = (element: NodeId, name: string): boolean => {
    const attribute = tree.attribute(element, name);
    const value = attribute !== NONE && orUndefined(() => cast(tree.value(attribute), XS.boolean) as boolean);
    return value ?? invalid(`${name} is true or false`);
  };

  const children = (parent: NodeId): NodeId[] => {
    const isText = (child: NodeId): boolean => tree.kind(child) === Kind.Text && !isBlank(tree.value(child));
    return tree.children(parent).some(isText) ? invalid('a map or an array holds no text') : tree.childElements(parent);
  };

  const entries = (map: NodeId): string[] => {
    const keys = new Set<string>();
    return children(map).map((child) => {
      const attribute = tree.attribute(child, 'key');
      if (attribute === NONE) invalid('each child of a map has a key');
      const key = quoted(tree.value(attribute), flag(child, 'escaped-key'));
      if (keys.size === keys.add(JSON.parse(key) as string).size) invalid(`a map has the key ${key} only once`);
      return `${key}:${indents ? ' ' : ''}${write(child)}`;
    });
  };

  const write = (element: NodeId): string => {
    const { kind, local, uri } = tree.name(element);
    if (kind !== Kind.Element || uri !== NAMESPACES.fn)
      invalid(`it has only elements in the namespace ${NAMESPACES.fn}`);
    for (const name of tree.attributes(element).map((node) => tree.name(node))) {
      if (name.uri ? name.uri === uri : !ATTRIBUTES.includes(name.local))
        invalid(`it has no attribute ${name.qualified}`);
    }
    if (local === 'map') return jsonList('{}', entries(element), indents);
    if (local === 'array') return jsonList('[]', children(element).map(write), indents);
    if (tree.childElements(element).length > 0) invalid(`${local} holds no elements`);
    const text = tree.value(element);
    return local === 'string' ? quoted(text, flag(element, 'escaped')) : scalar(local, text);
  };

  const [root, ...others] = tree.kind(top) === Kind.Document ? children(top) : [top];
  return root === undefined || others.length > 0 ? invalid('a document has one element') : write(root);
}

function scalar(name: string, text: string): string {
  if (name === 'null') return isBlank(text) ? name : invalid('null is empty');
  if (name !== 'number' && name !== 'boolean') invalid(`it has no element ${name}`);
  const value = orUndefined(() => cast(text, name === 'number' ? XS.double : XS.boolean));
  if (value === undefined || /INF|NaN/.test(textOf(value))) invalid(`${excerpt(trimSpace(text))} is no ${name}`);
  return textOf(value);
}

function quoted(text: string, isEscaped: boolean): string {
  if (!isEscaped) return jsonString(text);
  const inside = text.replace(/(\\["\\/bfnrt]|\\u[\da-fA-F]{4})|[^\\]+|\\/g, (piece, escape?: string) => {
    if (piece === '\\') fail('FOJS0007', `${excerpt(text)} holds a \\ that starts no JSON escape.`);
    return escape ?? jsonString(piece).slice(1, -1);
  });
  return `"${inside}"`;
}

function invalid(rule: string): never {
  return fail('FOJS0006', `This is not the XML form of JSON: ${rule}.`);
}

export const JSON_FUNCTIONS = [
  define('parse-json', ['xs:string?', 'map(*)='], 'item()?', parseJsonWith),
  define('json-doc', ['xs:string?', 'map(*)='], 'item()?', (href, options, run) =>
    parseJsonWith(href === undefined ? undefined : textAt(href, undefined, run), options, run),
  ),
  define('json-to-xml', ['xs:string?', 'map(*)='], 'document-node()?', jsonToXml),
  define('xml-to-json', ['node()?', 'map(*)='], 'xs:string?', (node, options, run) => {
    const indents = new Options(options, run).flag('indent');
    return node === undefined ? undefined : xmlToJson(run.forest.read(node), indents);
  }),
];
