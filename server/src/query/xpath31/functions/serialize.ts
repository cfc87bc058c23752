// The output methods of XSLT and XQuery Serialization 3.1, and their parameters.
import { decimalReference, xmlAttributeValue, xmlText } from '../../../languages/xml';
import { Kind, type Name, type NodeId, NONE } from '../../../tree/node';
import { declarationOf } from '../../../tree/parser/scope';
import { serialize, type SerializeStyle } from '../../../tree/serialize';
import { spacesOf } from '../../../tree/space';
import type { Tree } from '../../../tree/tree';
import { normalizeSpace } from '../../xpath/strings';
import { type Atomic, plain, QName, textOf, typeOf, untyped } from '../model/atomics';
import { parseQName } from '../model/casts';
import type { DynamicContext } from '../model/dynamic-context';
import { excerpt, fail } from '../model/errors';
import { ArrayItem, describe, flatten, isAtomic, isNode, type Item, MapItem, type Sequence } from '../model/items';
import { isNumeric, Real, withExponent } from '../model/numbers';
import { XS } from '../model/types';
import { Options } from './define';
import { jsonEscape, jsonList, jsonString } from './json-syntax';

export const OUTPUT_NAMESPACE = 'http://www.w3.org/2010/xslt-xquery-serialization';
const METHODS = ['xml', 'xhtml', 'html', 'text', 'json', 'adaptive'] as const;

const PARAMETER_TYPES = new Map(
  Object.entries({
    'xs:boolean?': `allow-duplicate-names byte-order-mark escape-uri-attributes include-content-type indent
      omit-xml-declaration standalone undeclare-prefixes`,
    'xs:string?': 'doctype-public doctype-system encoding item-separator media-type normalization-form version',
    'xs:anyAtomicType?': 'method json-node-output-method',
    'xs:decimal?': 'html-version',
    'xs:QName*': 'cdata-section-elements suppress-indentation',
    'map(xs:string, xs:string)?': 'use-character-maps',
  }).flatMap(([type, names]) => names.split(/\s+/).map((name) => [name, type])),
);

const EMPTY_ENDS: Partial<Record<Method, string>> = { xml: '/>', html: '>' };
const HTML_VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/i;
const HTML_RAW_TEXT = /^(script|style)$/i;

type Method = (typeof METHODS)[number];

export class Serializer {
  private readonly given = new Map<string, Sequence | undefined>();
  private readonly characterMap = new Map<string, string>();
  private readonly method: Method;
  /** For the nodes in JSON. */
  private readonly nodeMethod: Method;
  private readonly encoding: string;
  private readonly indents: boolean;
  private readonly isAscii: boolean;

  /** The parameters are a map or an output:serialization-parameters element. */
  constructor(
    parameters: Item | undefined,
    private readonly run: DynamicContext,
  ) {
    if (parameters !== undefined) {
      const options = new Options(parameters instanceof MapItem ? parameters : parametersIn(parameters, run), run);
      for (const [name, type] of PARAMETER_TYPES) this.given.set(name, options.get(name, type));
    }
    for (const { key, value } of (this.given.get('use-character-maps')?.[0] as MapItem | undefined)?.entries ?? []) {
      if ([...textOf(key)].length !== 1) fail('SEPM0016', 'A character map maps single characters.');
      this.characterMap.set(textOf(key), textOf(value[0] as Atomic));
    }
    this.method = methodNamed(this.option('method'));
    this.nodeMethod = methodNamed(this.option('json-node-output-method'));
    this.encoding = this.option('encoding') ?? 'UTF-8';
    this.indents = this.option('indent') === 'true';
    this.isAscii = !/^utf/i.test(this.encoding);
  }

  write(items: Sequence): string {
    const { method } = this;
    let text: string;
    if (method === 'json') text = this.json(items);
    else if (method !== 'adaptive') text = this.declaration(method) + this.document(items, method);
    else text = items.map((item) => this.adaptive(item)).join(this.option('item-separator') ?? '\n');
    const normalForm = this.option('normalization-form') ?? '';
    return /^NFK?[CD]$/.test(normalForm) ? text.normalize(normalForm) : text;
  }

  /** A flag is `true` or `false`. Undefined if the parameter is not given. */
  private option(parameter: string): string | undefined {
    return this.given.get(parameter)?.[0]?.toString();
  }

  private declaration(method: Method): string {
    if ((method !== 'xml' && method !== 'xhtml') || this.option('omit-xml-declaration') !== 'false') return '';
    const flag = this.option('standalone');
    const standalone = flag ? ` standalone="${flag === 'true' ? 'yes' : 'no'}"` : '';
    return `<?xml version="${this.option('version') ?? '1.0'}" encoding="${this.encoding}"${standalone}?>`;
  }

  private document(given: Sequence, method: Method): string {
    const separator = this.option('item-separator');
    const write = (text: string): string => this.escaped(text, method === 'text' ? String : xmlText, method);
    const pieces = flatten(given).map((item, at, items) => {
      const gap = at === 0 ? '' : (separator ?? (isAtomic(item) && isAtomic(items[at - 1]) ? ' ' : ''));
      if (isAtomic(item)) return write(gap + textOf(item));
      const refuse = (what: string): never => fail('SENR0001', `The method ${method} cannot write ${what}.`);
      const [tree, row] = this.run.forest.locate(isNode(item) ? item : refuse(describe([item])));
      if (tree.kind(row) >= Kind.Attribute) refuse('an attribute on its own');
      if (method === 'text') return write(gap + (tree.kind(row) <= Kind.Text ? tree.value(row) : ''));
      return write(gap) + this.doctype(tree, row, method) + serialize(tree, row, this.style(tree, method));
    });
    return pieces.join('');
  }

  private doctype(tree: Tree, row: NodeId, method: Method): string {
    const root = tree.kind(row) === Kind.Document ? tree.rootElement : row;
    if (root === NONE || tree.kind(root) !== Kind.Element) return '';
    const { qualified } = tree.name(root);
    const [system, publicId] = [this.option('doctype-system'), this.option('doctype-public')];
    if (system) return `<!DOCTYPE ${qualified} ${publicId ? `PUBLIC "${publicId}"` : 'SYSTEM'} "${system}">`;
    return method !== 'xml' && qualified.toLowerCase() === 'html' ? '<!DOCTYPE html>' : '';
  }

  private style(tree: Tree, method: Method): SerializeStyle {
    const isListed = (parameter: string, { uri, local }: Name): boolean =>
      (this.given.get(parameter) as QName[] | undefined)?.some((it) => it.uri === uri && it.local === local) ?? false;
    const isLayout = (element: NodeId): boolean => tree.derived(spacesOf).in(element) === 'layout';
    const emptyEnd = EMPTY_ENDS[method] ?? ' />';
    return {
      text: (value, parent) => {
        // A text that a constructor has built may have no parent.
        if (parent === NONE) return this.escaped(value, xmlText, method);
        const name = tree.name(parent);
        if (isListed('cdata-section-elements', name))
          return `<![CDATA[${value.replaceAll(']]>', ']]]]><![CDATA[>')}]]>`;
        return method === 'html' && HTML_RAW_TEXT.test(name.qualified) ? value : this.escaped(value, xmlText, method);
      },
      attribute: (value) => this.escaped(value, xmlAttributeValue, method),
      emptyEnd: (name) => (method !== 'xml' && !HTML_VOID.test(name) ? `></${name}>` : emptyEnd),
      leadIn: (name) => {
        if (method === 'xml' || !/^head$/i.test(name) || this.option('include-content-type') === 'false') return '';
        const contentType = `${this.option('media-type') ?? 'text/html'}; charset=${this.encoding}`;
        return `<meta http-equiv="Content-Type" content="${xmlAttributeValue(contentType)}"${emptyEnd}`;
      },
      indents: (element) => this.indents && !isListed('suppress-indentation', tree.name(element)) && isLayout(element),
    };
  }

  /** What the character map gives is written as it is. */
  private escaped(text: string, escape: (text: string) => string, method: Method): string {
    const mapOne = (character: string): string => this.characterMap.get(character) ?? escape(character);
    const mapped = this.characterMap.size === 0 ? escape(text) : Array.from(text, mapOne).join('');
    if (!this.isAscii || method === 'text') return mapped;
    if (method === 'json') return mapped.replace(/[^\0-\x7F]/g, jsonEscape);
    return mapped.replace(/[^\0-\x7F]/gu, decimalReference);
  }

  private json(items: Sequence): string {
    const quoted = (text: string): string => `"${this.escaped(text, (part) => jsonString(part).slice(1, -1), 'json')}"`;
    if (items.length > 1)
      fail('SERE0023', `JSON has one value in a place, not ${describe(items)}. Put them in an array.`);
    if (items.length === 0) return 'null';
    const [item] = items;
    if (isNode(item)) return quoted(this.document(items, this.nodeMethod));
    if (item instanceof ArrayItem) return jsonList('[]', item.members.map(this.json, this), this.indents);
    if (item instanceof MapItem) {
      const names = new Set<string>();
      const entries = item.entries.map(({ key, value }) => {
        const name = textOf(key);
        if (names.size === names.add(name).size && this.option('allow-duplicate-names') !== 'true')
          fail('SERE0022', `Two keys are written ${excerpt(name)}.`);
        return `${quoted(name)}:${this.indents ? ' ' : ''}${this.json(value)}`;
      });
      return jsonList('{}', entries, this.indents);
    }
    if (!isAtomic(item)) return fail('SERE0021', 'JSON has no functions.');
    if (item instanceof Real && !Number.isFinite(item.value)) fail('SERE0020', `JSON has no number ${item}.`);
    return typeof item === 'boolean' || isNumeric(plain(item)) ? textOf(item) : quoted(textOf(item));
  }

  /** Much as an expression would write it. */
  private adaptive(item: Item): string {
    const listed = (items: Sequence): string => {
      const written = items.map((each) => this.adaptive(each)).join(',');
      return items.length === 1 ? written : `(${written})`;
    };
    if (isAtomic(item)) return literalOf(item);
    if (item instanceof ArrayItem) return `[${item.members.map(listed).join(',')}]`;
    if (item instanceof MapItem)
      return `map{${item.entries.map(({ key, value }) => `${literalOf(key)}:${listed(value)}`).join(',')}}`;
    if (!isNode(item)) return `${item.name ?? '(anonymous-function)'}#${item.arity}`;
    const [tree, row] = this.run.forest.locate(item);
    const { kind, qualified } = tree.name(row);
    if (kind < Kind.Attribute) return this.declaration('xml') + this.document([item], 'xml');
    const name = kind === Kind.Attribute ? qualified : declarationOf(qualified);
    return `${name}="${xmlAttributeValue(tree.value(row))}"`;
  }
}

function literalOf(atomic: Atomic): string {
  const [value, { primitive }] = [plain(atomic), typeOf(atomic)];
  if (typeof value === 'string') return `"${value.replaceAll('"', '""')}"`;
  if (typeof value === 'boolean') return `${value}()`;
  if (value instanceof QName) return value.expanded;
  const isDouble = value instanceof Real && primitive === XS.double;
  if (isDouble && Number.isFinite(value.value)) return withExponent(value.value, 'e');
  return isDouble || primitive === XS.decimal ? textOf(value) : `${primitive}("${textOf(value)}")`;
}

function methodNamed(name = 'xml'): Method {
  return METHODS.find((method) => method === name) ?? fail('SEPM0016', `There is no method ${excerpt(name)}.`);
}

function parametersIn(parameters: Item, { forest }: DynamicContext): MapItem {
  const refuse = (): never =>
    fail('XPTY0004', `The parameters are a map or an output:serialization-parameters, not ${describe([parameters])}.`);
  const [tree, element] = forest.locate(isNode(parameters) ? parameters : refuse());
  const { kind, uri, local } = tree.name(element);
  if (kind !== Kind.Element || uri !== OUTPUT_NAMESPACE || local !== 'serialization-parameters') refuse();
  attributesOf(tree, element, []);
  const children = tree.childElements(element);
  if (new Set(children.map((child) => tree.name(child))).size < children.length)
    fail('SEPM0019', 'A parameter is given twice.');
  const own = children.filter((child) => [OUTPUT_NAMESPACE, ''].includes(tree.name(child).uri));
  return MapItem.of(own.map((child) => ({ key: tree.name(child).local, value: parameterValue(tree, child) })));
}

function parameterValue(tree: Tree, parameter: NodeId): Sequence {
  const { local, uri } = tree.name(parameter);
  const type = (uri && PARAMETER_TYPES.get(local)) || malformed(`There is no parameter ${local}.`);
  if (type.startsWith('map')) return [characterMapOf(tree, parameter)];
  const [value] = attributesOf(tree, parameter, ['value']);
  const tidy = normalizeSpace(value);
  if (type === 'xs:QName*') {
    const scope = tree.namespacesInScope(parameter);
    return tidy ? tidy.split(' ').map((name) => parseQName(name, (prefix) => scope.get(prefix), 'SEPM0017')) : [];
  }
  if (type !== 'xs:boolean?') return [untyped(local === 'item-separator' ? value : tidy)];
  if (local === 'standalone' && tidy === 'omit') return [];
  return /^(yes|true|1|no|false|0)$/.test(tidy) ? [/^[yt1]/.test(tidy)] : malformed(`${local} is yes or no.`);
}

function characterMapOf(tree: Tree, parameter: NodeId): MapItem {
  attributesOf(tree, parameter, []);
  const entries = tree.childElements(parameter).map((child) => {
    const { local, uri } = tree.name(child);
    if (local !== 'character-map' || uri !== OUTPUT_NAMESPACE) malformed(`A character map holds no ${local}.`);
    const [key, value] = attributesOf(tree, child, ['character', 'map-string']);
    return { key, value: [value] };
  });
  const map = MapItem.of(entries);
  return map.size === entries.length ? map : fail('SEPM0018', 'A character is mapped twice.');
}

/** The values of these attributes, which must be all that the element has outside other namespaces. */
function attributesOf(tree: Tree, element: NodeId, names: string[]): string[] {
  const own = tree.attributes(element).filter((node) => [OUTPUT_NAMESPACE, ''].includes(tree.name(node).uri));
  const wanted = names.map((name) => tree.attribute(element, name));
  if (own.length === names.length && !wanted.includes(NONE)) return wanted.map((node) => tree.value(node));
  return malformed(`${tree.name(element).local} takes ${names.join(' and ') || 'no attributes'}.`);
}

function malformed(message: string): never {
  return fail('SEPM0017', message);
}
