// The output methods of XSLT and XQuery Serialization 3.1.
import { xmlAttributeValue, xmlText } from '../../../languages/xml';
import { Kind, NONE, type NodeId } from '../../../tree/node';
import { serialize, type SerializeStyle } from '../../../tree/serialize';
import { spacesOf } from '../../../tree/space';
import type { Tree } from '../../../tree/tree';
import { plain, textOf, typeOf, type Atomic } from '../model/atomics';
import { excerpt, fail } from '../model/errors';
import type { Forest } from '../model/forest';
import { ArrayItem, describe, flatten, isAtomic, isNode, MapItem, type Item, type Sequence } from '../model/items';
import { QName } from '../model/names';
import { isNumeric, Real } from '../model/numbers';
import { XS } from '../model/types';
import { jsonEscape, jsonList, jsonString } from './json-syntax';
import type { OutputOptions } from './output-options';

const HTML_VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/i;
const HTML_RAW_TEXT = /^(script|style)$/i;

export function serializeItems(items: Sequence, options: OutputOptions, forest: Forest): string {
  let text: string;
  if (options.method === 'json') text = asJson(items, options, forest);
  else if (options.method !== 'adaptive') text = asDocument(items, options, forest);
  else text = items.map((item) => adaptively(item, options, forest)).join(options.itemSeparator ?? '\n');
  return options.normalForm ? text.normalize(options.normalForm) : text;
}

function asDocument(given: Sequence, options: OutputOptions, forest: Forest): string {
  const { method, itemSeparator } = options;
  const items = flatten(given);
  const write = (text: string): string => escaped(text, method === 'text' ? String : xmlText, options);
  const pieces = items.map((item, at) => {
    const gap = at === 0 ? '' : (itemSeparator ?? (isAtomic(item) && isAtomic(items[at - 1]) ? ' ' : ''));
    if (isAtomic(item)) return write(gap + textOf(item));
    if (!isNode(item) || forest.nameOf(item).kind >= Kind.Attribute) {
      fail(
        'SENR0001',
        `The method ${method} cannot write ${isNode(item) ? 'an attribute on its own' : describe([item])}.`,
      );
    }
    const [tree, row] = forest.locate(item);
    if (method === 'text') return write(gap + (tree.kind(row) <= Kind.Text ? tree.value(row) : ''));
    return write(gap) + doctypeFor(tree, row, options) + serialize(tree, row, styleFor(tree, options));
  });
  return (method === 'xml' || method === 'xhtml' ? options.declaration : '') + pieces.join('');
}

function doctypeFor(tree: Tree, row: NodeId, { doctypeIds, method }: OutputOptions): string {
  const root = tree.kind(row) === Kind.Document ? tree.rootElement : row;
  if (root === NONE || tree.kind(root) !== Kind.Element) return '';
  const { qualified } = tree.name(root);
  if (doctypeIds) return `<!DOCTYPE ${qualified} ${doctypeIds}>`;
  return method !== 'xml' && qualified.toLowerCase() === 'html' ? '<!DOCTYPE html>' : '';
}

function styleFor(tree: Tree, options: OutputOptions): SerializeStyle {
  const { method, indents, cdataElements, unindentedElements } = options;
  const isIn = (names: Set<string>, element: NodeId): boolean =>
    names.size > 0 && names.has(new QName(tree.name(element).uri, tree.name(element).local).expanded);
  return {
    text(value, parent) {
      if (isIn(cdataElements, parent)) return `<![CDATA[${value.replaceAll(']]>', ']]]]><![CDATA[>')}]]>`;
      return method === 'html' && HTML_RAW_TEXT.test(tree.name(parent).qualified)
        ? value
        : escaped(value, xmlText, options);
    },
    attribute: (value) => escaped(value, xmlAttributeValue, options),
    emptyEnd(name) {
      if (method === 'xml') return '/>';
      return HTML_VOID.test(name) ? (method === 'html' ? '>' : ' />') : `></${name}>`;
    },
    leadIn(name) {
      if (method === 'xml' || name.toLowerCase() !== 'head' || !options.contentType) return '';
      return `<meta http-equiv="Content-Type" content="${xmlAttributeValue(options.contentType)}"${method === 'html' ? '' : ' /'}>`;
    },
    indents: (element) =>
      indents && !isIn(unindentedElements, element) && tree.derived(spacesOf).in(element) === 'layout',
  };
}

/** What the character map gives is written as it is. */
function escaped(
  text: string,
  escape: (text: string) => string,
  { characterMap, isAscii, method }: OutputOptions,
): string {
  const mapped =
    characterMap.size === 0
      ? escape(text)
      : Array.from(text, (each) => characterMap.get(each) ?? escape(each)).join('');
  if (!isAscii || method === 'text') return mapped;
  return method === 'json'
    ? mapped.replace(/[^\0-\x7F]/g, jsonEscape)
    : mapped.replace(/[^\0-\x7F]/gu, (each) => `&#${each.codePointAt(0)};`);
}

function asJson(items: Sequence, options: OutputOptions, forest: Forest): string {
  const { indents, allowsDuplicateNames, nodeMethod } = options;
  const quoted = (text: string): string => `"${escaped(text, (part) => jsonString(part).slice(1, -1), options)}"`;
  if (items.length > 1)
    fail('SERE0023', `JSON has one value in a place, not ${describe(items)}. Put them in an array.`);
  if (items.length === 0) return 'null';
  const [item] = items;
  if (isNode(item)) return quoted(asDocument(items, { ...options, method: nodeMethod, declaration: '' }, forest));
  if (item instanceof ArrayItem)
    return jsonList(
      '[',
      item.members.map((member) => asJson(member, options, forest)),
      ']',
      indents,
    );
  if (item instanceof MapItem) {
    const names = new Set<string>();
    const entries = item.entries.map(({ key, value }) => {
      const name = textOf(key);
      if (names.size === names.add(name).size && !allowsDuplicateNames)
        fail('SERE0022', `Two keys are written ${excerpt(name)}.`);
      return `${quoted(name)}:${indents ? ' ' : ''}${asJson(value, options, forest)}`;
    });
    return jsonList('{', entries, '}', indents);
  }
  if (!isAtomic(item)) return fail('SERE0021', 'JSON has no functions.');
  if (item instanceof Real && !Number.isFinite(item.value)) fail('SERE0020', `JSON has no number ${item}.`);
  return typeof item === 'boolean' || isNumeric(plain(item)) ? textOf(item) : quoted(textOf(item));
}

/** Much as an expression would write it. */
function adaptively(item: Item, options: OutputOptions, forest: Forest): string {
  const listed = (items: Sequence): string => {
    const written = items.map((each) => adaptively(each, options, forest)).join(',');
    return items.length === 1 ? written : `(${written})`;
  };
  if (isAtomic(item)) return literalOf(item);
  if (item instanceof ArrayItem) return `[${item.members.map(listed).join(',')}]`;
  if (item instanceof MapItem)
    return `map{${item.entries.map(({ key, value }) => `${literalOf(key)}:${listed(value)}`).join(',')}}`;
  if (!isNode(item)) return `${item.name ?? '(anonymous-function)'}#${item.arity}`;
  const { kind, qualified } = forest.nameOf(item);
  if (kind < Kind.Attribute) return asDocument([item], { ...options, method: 'xml' }, forest);
  const name = kind === Kind.Attribute ? qualified : `xmlns${qualified && ':'}${qualified}`;
  return `${name}="${xmlAttributeValue(forest.stringOf(item))}"`;
}

function literalOf(atomic: Atomic): string {
  const [value, { primitive }] = [plain(atomic), typeOf(atomic)];
  if (typeof value === 'string') return `"${value.replaceAll('"', '""')}"`;
  if (typeof value === 'boolean') return `${value}()`;
  if (value instanceof QName) return value.expanded;
  if (value instanceof Real && primitive === XS.double) {
    return Number.isFinite(value.value)
      ? value.value
          .toExponential()
          .replace('+', '')
          .replace(/^(-?\d)e/, '$1.0e')
      : textOf(value);
  }
  return primitive === XS.decimal ? textOf(value) : `${primitive}("${textOf(value)}")`;
}
