// Section 17.5: JSON to maps and arrays, and to XML and back.
import { xmlAttributeValue, xmlText } from '../../../languages/xml';
import { FORBIDDEN_CHARACTER } from '../../../tree/characters';
import { excerpt, fail } from '../model/errors';
import { ArrayItem, EMPTY, MapItem, type FunctionItem, type Sequence } from '../model/items';
import { NAMESPACES } from '../model/names';
import { Real } from '../model/numbers';
import type { DynamicContext } from '../model/dynamic-context';
import { define, type Returned } from './define';
import { jsonEscape, parseJson, type Json } from './json-syntax';
import { Options } from './options';
import { addDocument } from './xml';
import { xmlToJson } from './xml-to-json';

const FORBIDDEN = new RegExp(FORBIDDEN_CHARACTER, 'gu');
const SPECIAL = new RegExp(`${FORBIDDEN_CHARACTER.source}|[\\\\\\p{Cc}]`, 'gu');

type Duplicates = 'use-first' | 'use-last' | 'reject' | 'retain';

/** How the options say that JSON's strings and repeated keys are to be read. */
class JsonReader {
  readonly escapes: boolean;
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
  string(text: string): string {
    if (this.escapes) return text.replace(SPECIAL, jsonEscape);
    return text.replace(FORBIDDEN, (unit) => String(this.fallback?.call([jsonEscape(unit)])[0] ?? '\uFFFD'));
  }

  entries(written: [string, Json][]): [string, Json][] {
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
}

function toItems(json: Json, reader: JsonReader): Sequence {
  switch (json.kind) {
    case 'map':
      return [MapItem.of(reader.entries(json.entries).map(([key, value]) => ({ key, value: toItems(value, reader) })))];
    case 'array':
      return [new ArrayItem(json.members.map((member) => toItems(member, reader)))];
    case 'string':
      return [reader.string(json.text)];
    case 'number':
      return [new Real(Number(json.text))];
    default:
      return json.kind === 'null' ? EMPTY : [json.text === 'true'];
  }
}

function toXml(json: Json, attributes: string, reader: JsonReader): string {
  const escapedMark = (name: string, text: string): string =>
    reader.escapes && text.includes('\\') ? ` ${name}="true"` : '';
  const element = (content: string, more = ''): string => `<${json.kind}${attributes}${more}>${content}</${json.kind}>`;
  switch (json.kind) {
    case 'map': {
      const keyed = (key: string): string => ` key="${xmlAttributeValue(key)}"${escapedMark('escaped-key', key)}`;
      const children = reader.entries(json.entries).map(([key, value]) => toXml(value, keyed(key), reader));
      return element(children.join(''));
    }
    case 'array':
      return element(json.members.map((member) => toXml(member, '', reader)).join(''));
    case 'string': {
      const text = reader.string(json.text);
      return element(xmlText(text), escapedMark('escaped', text));
    }
    default:
      return element(json.kind === 'null' ? '' : json.text);
  }
}

function jsonToXml(text: string | undefined, given: MapItem | undefined, run: DynamicContext): number | undefined {
  const options = new Options(given, run);
  if (options.flag('validate')) fail('FOJS0004', 'Xen reads no schema, so it cannot validate.');
  const reader = new JsonReader(options, ['retain', 'use-first', 'reject']);
  return text === undefined ? undefined : addDocument(toXml(parseJson(text), ` xmlns="${NAMESPACES.fn}"`, reader), run);
}

export function parseJsonWith(text: string | undefined, options: MapItem | undefined, run: DynamicContext): Returned {
  const reader = new JsonReader(new Options(options, run), ['use-first', 'use-last', 'reject']);
  run.spend(text?.length ?? 0);
  return text === undefined ? undefined : toItems(parseJson(text), reader);
}

export const JSON_FUNCTIONS = [
  define('parse-json', ['xs:string?', 'map(*)='], 'item()?', parseJsonWith),
  define('json-to-xml', ['xs:string?', 'map(*)='], 'document-node()?', jsonToXml),
  define('xml-to-json', ['node()?', 'map(*)='], 'xs:string?', (node, options, run) => {
    const indents = new Options(options, run).flag('indent');
    return node === undefined ? undefined : xmlToJson(run.forest.read(node), indents);
  }),
];
