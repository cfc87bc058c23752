// The output methods of XSLT and XQuery Serialization 3.1.
import { decimalReference, xmlAttributeValue, xmlText } from '../../../languages/xml';
import { Kind, NONE, type NodeId } from '../../../tree/node';
import { declarationOf } from '../../../tree/parser/scope';
import { serialize, type SerializeStyle } from '../../../tree/serialize';
import { spacesOf } from '../../../tree/space';
import type { Tree } from '../../../tree/tree';
import { plain, textOf, typeOf, type Atomic } from '../model/atomics';
import { excerpt, fail } from '../model/errors';
import type { Forest } from '../model/forest';
import { ArrayItem, describe, flatten, isAtomic, isNode, MapItem, type Item, type Sequence } from '../model/items';
import { QName } from '../model/names';
import { isNumeric, Real, withExponent } from '../model/numbers';
import { XS } from '../model/types';
import { jsonEscape, jsonList, jsonString } from './json-syntax';
import type { Method, OutputOptions } from './output-options';

const HTML_VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/i;
const HTML_RAW_TEXT = /^(script|style)$/i;

export class Serializer {
  private readonly indents: boolean;
  private readonly isAscii: boolean;

  constructor(
    private readonly options: OutputOptions,
    private readonly forest: Forest,
  ) {
    this.indents = options.text('indent') === 'true';
    this.isAscii = !/^utf/i.test(options.encoding);
  }

  write(items: Sequence): string {
    const { method } = this.options;
    let text: string;
    if (method === 'json') text = this.json(items);
    else if (method !== 'adaptive') text = this.declaration(method) + this.document(items, method);
    else text = items.map((item) => this.adaptive(item)).join(this.options.text('item-separator') ?? '\n');
    const normalForm = this.options.text('normalization-form') ?? '';
    return /^NFK?[CD]$/.test(normalForm) ? text.normalize(normalForm) : text;
  }

  private declaration(method: Method): string {
    const { options } = this;
    if ((method !== 'xml' && method !== 'xhtml') || options.text('omit-xml-declaration') !== 'false') return '';
    const flag = options.text('standalone');
    const standalone = flag ? ` standalone="${flag === 'true' ? 'yes' : 'no'}"` : '';
    return `<?xml version="${options.text('version') ?? '1.0'}" encoding="${options.encoding}"${standalone}?>`;
  }

  private document(given: Sequence, method: Method): string {
    const separator = this.options.text('item-separator');
    const write = (text: string): string => this.escaped(text, method === 'text' ? String : xmlText, method);
    const pieces = flatten(given).map((item, at, items) => {
      const gap = at === 0 ? '' : (separator ?? (isAtomic(item) && isAtomic(items[at - 1]) ? ' ' : ''));
      if (isAtomic(item)) return write(gap + textOf(item));
      const refuse = (what: string): never => fail('SENR0001', `The method ${method} cannot write ${what}.`);
      const [tree, row] = this.forest.locate(isNode(item) ? item : refuse(describe([item])));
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
    const [system, publicId] = [this.options.text('doctype-system'), this.options.text('doctype-public')];
    if (system) return `<!DOCTYPE ${qualified} ${publicId ? `PUBLIC "${publicId}"` : 'SYSTEM'} "${system}">`;
    return method !== 'xml' && qualified.toLowerCase() === 'html' ? '<!DOCTYPE html>' : '';
  }

  private style(tree: Tree, method: Method): SerializeStyle {
    const { options } = this;
    const voidEnd = method === 'html' ? '>' : ' />';
    return {
      text: (value, parent) => {
        // A text that a constructor has built may have no parent.
        if (parent === NONE) return this.escaped(value, xmlText, method);
        const name = tree.name(parent);
        if (options.lists('cdata-section-elements', name))
          return `<![CDATA[${value.replaceAll(']]>', ']]]]><![CDATA[>')}]]>`;
        return method === 'html' && HTML_RAW_TEXT.test(name.qualified) ? value : this.escaped(value, xmlText, method);
      },
      attribute: (value) => this.escaped(value, xmlAttributeValue, method),
      emptyEnd(name) {
        if (method === 'xml') return '/>';
        return HTML_VOID.test(name) ? voidEnd : `></${name}>`;
      },
      leadIn(name) {
        if (method === 'xml' || !/^head$/i.test(name) || options.text('include-content-type') === 'false') return '';
        const contentType = `${options.text('media-type') ?? 'text/html'}; charset=${options.encoding}`;
        return `<meta http-equiv="Content-Type" content="${xmlAttributeValue(contentType)}"${voidEnd}`;
      },
      indents: (element) =>
        this.indents &&
        !options.lists('suppress-indentation', tree.name(element)) &&
        tree.derived(spacesOf).in(element) === 'layout',
    };
  }

  /** What the character map gives is written as it is. */
  private escaped(text: string, escape: (text: string) => string, method: Method): string {
    const { characterMap } = this.options;
    const mapOne = (character: string): string => characterMap.get(character) ?? escape(character);
    const mapped = characterMap.size === 0 ? escape(text) : Array.from(text, mapOne).join('');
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
    if (isNode(item)) return quoted(this.document(items, this.options.nodeMethod));
    if (item instanceof ArrayItem) {
      const members = item.members.map((member) => this.json(member));
      return jsonList('[]', members, this.indents);
    }
    if (item instanceof MapItem) {
      const names = new Set<string>();
      const entries = item.entries.map(({ key, value }) => {
        const name = textOf(key);
        if (names.size === names.add(name).size && this.options.text('allow-duplicate-names') !== 'true')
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
    const [tree, row] = this.forest.locate(item);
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
  if (value instanceof Real && primitive === XS.double) {
    return Number.isFinite(value.value) ? withExponent(value.value, 'e') : textOf(value);
  }
  return primitive === XS.decimal ? textOf(value) : `${primitive}("${textOf(value)}")`;
}
