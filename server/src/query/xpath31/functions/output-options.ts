// The parameters of serialize(), from a map or from an output:serialization-parameters element.
import type { Name } from '../../../tree/names';
import { Kind, NONE, type NodeId } from '../../../tree/node';
import type { Tree } from '../../../tree/tree';
import { normalizeSpace } from '../../xpath/strings';
import { textOf, untyped, type Atomic } from '../model/atomics';
import { parseQName } from '../model/casts';
import { excerpt, fail } from '../model/errors';
import { describe, isNode, MapItem, type Entry, type Item, type Sequence } from '../model/items';
import type { QName } from '../model/names';
import type { DynamicContext } from '../model/dynamic-context';
import { Options } from './define';

const OUTPUT_NAMESPACE = 'http://www.w3.org/2010/xslt-xquery-serialization';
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

export type Method = (typeof METHODS)[number];

export class OutputOptions {
  readonly characterMap = new Map<string, string>();
  readonly method: Method;
  /** For the nodes in JSON. */
  readonly nodeMethod: Method;
  readonly encoding: string;
  private readonly given = new Map<string, Sequence | undefined>();

  constructor(parameters: Item | undefined, run: DynamicContext) {
    if (parameters !== undefined) {
      const options = new Options(parameters instanceof MapItem ? parameters : asMap(parameters, run), run);
      for (const [name, type] of PARAMETER_TYPES) this.given.set(name, options.get(name, type));
    }
    for (const { key, value } of (this.given.get('use-character-maps')?.[0] as MapItem | undefined)?.entries ?? []) {
      if ([...textOf(key)].length !== 1) fail('SEPM0016', 'A character map maps single characters.');
      this.characterMap.set(textOf(key), textOf(value[0] as Atomic));
    }
    this.method = methodNamed(this.text('method'));
    this.nodeMethod = methodNamed(this.text('json-node-output-method'));
    this.encoding = this.text('encoding') ?? 'UTF-8';
  }

  /** A flag is `true` or `false`. Undefined if the parameter is not given. */
  text(parameter: string): string | undefined {
    return this.given.get(parameter)?.[0]?.toString();
  }

  /** Whether a list of element names has this one. */
  lists(parameter: string, { uri, local }: Name): boolean {
    const names = (this.given.get(parameter) ?? []) as QName[];
    return names.some((name) => name.uri === uri && name.local === local);
  }
}

function methodNamed(name = 'xml'): Method {
  return METHODS.find((method) => method === name) ?? fail('SEPM0016', `There is no method ${excerpt(name)}.`);
}

function asMap(parameters: Item, { forest }: DynamicContext): MapItem {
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
  return MapItem.of(own.map((child) => ({ key: tree.name(child).local, value: valueOf(tree, child) })));
}

function valueOf(tree: Tree, parameter: NodeId): Sequence {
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
  const entries = tree.childElements(parameter).map((child): Entry => {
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
