// HTML, through parse5, into the tree that a browser would build.
import type { DefaultTreeAdapterTypes as Dom, Token } from 'parse5';
import { formatCount } from '../../shared/text';
import { matchAt } from '../characters';
import { Columns } from '../columns';
import { Dtd } from '../dtd/dtd';
import { checkDepth, formatMegabytes, LIMITS, memoryWatch, XenError } from '../errors';
import { DOCUMENT, Flag, Kind, NamelessId, NameTable, type NodeId, NONE, type Span, XMLNS_NAMESPACE } from '../node';
import { orLimitError } from '../parse';
import { onFirstUse } from '../set-up';
import { SourceText } from '../source-text';
import { Tree } from '../tree';

const UPDATES_BETWEEN_CHECKS = 50_000;

const parse5 = onFirstUse(() => require('parse5') as typeof import('parse5'));

export function parseHtml(text: string): Tree {
  const content = orLimitError(() => {
    const { columns, names } = new RowWriter(text, domOf(text));
    return { columns, names, dtd: new Dtd(0), errors: [] };
  });
  return new Tree(new SourceText(text), { ...content, readAs: 'html' });
}

function domOf(text: string): Dom.Document {
  for (let count = 0, startTag = /<[a-z]/gi; startTag.test(text);) {
    if (++count <= LIMITS.htmlStartTags) continue;
    throw new XenError(`The page has more than the limit of ${formatCount(LIMITS.htmlStartTags)} start tags for HTML.`);
  }
  const { parse, defaultTreeAdapter } = parse5();
  const hasMemory = memoryWatch(LIMITS.htmlMemoryBytes);
  let [depth, updates] = [0, 0];
  const treeAdapter: typeof defaultTreeAdapter = {
    ...defaultTreeAdapter,
    // parse5 takes quadratic time in the depth, so the limit has to hold while it runs.
    onItemPush: () => checkDepth(++depth),
    onItemPop: () => void depth--,
    // This is called for each word of a text and at the end of each element.
    updateNodeSourceCodeLocation(node, end) {
      Object.assign(node.sourceCodeLocation!, end);
      // A text is joined a letter at a time, and V8 keeps all the pieces, at 32 bytes each, until it is searched.
      for (const child of 'childNodes' in node ? node.childNodes : []) if ('value' in child) child.value.includes('\0');
      if (++updates % UPDATES_BETWEEN_CHECKS !== 0 || hasMemory()) return;
      const limit = formatMegabytes(LIMITS.htmlMemoryBytes);
      throw new XenError(`The page needs more memory than the limit of ${limit} for HTML.`);
    },
  };
  // A space in place of a byte-order mark keeps the offsets.
  return parse(text.replace(/^\uFEFF/, ' '), { sourceCodeLocationInfo: true, treeAdapter });
}

const LEFT_OUT_VALUE = /\s*=\s*(?:"[^"]*"|'[^']*')?/y;

interface Open {
  row: NodeId;
  children: Iterator<Dom.ChildNode>;
  /** Where the content of the nearest element that has an end tag ends. */
  limit: number;
}

class RowWriter {
  readonly names = new NameTable();
  readonly columns = new Columns(1024);
  /** The parser copies misnested formatting elements, with the place of their tag. */
  private readonly tagStarts = new Set<number>();
  /** The end of the last node added. An empty implied element gets this offset. */
  private reached = 0;

  constructor(
    private readonly text: string,
    document: Dom.Document,
  ) {
    const row = this.columns.add(Kind.Document, 0, NONE, 0, text.length, 0);
    const open: Open[] = [{ row, children: document.childNodes.values(), limit: text.length }];
    for (let parent; (parent = open.at(-1));) {
      const { done, value: node } = parent.children.next();
      if (done) this.close(open.pop()!.row);
      else if ('tagName' in node) open.push(this.element(node, parent));
      else if (node.nodeName === '#text') this.textNode(node as Dom.TextNode, parent);
      else if ('data' in node) this.comment(node, parent);
    }
  }

  private element(element: Dom.Element, parent: Open): Open {
    const { columns, reached, tagStarts } = this;
    const location = element.sourceCodeLocation;
    const range = location?.startTag && !tagStarts.has(location.startOffset) ? location : undefined;
    const { id } = this.names.intern(Kind.Element, element.tagName, element.namespaceURI, false);
    const row = columns.add(Kind.Element, id, parent.row, reached, reached, Flag.Implied);
    if (range) {
      const tagEnd = range.startTag!.endOffset;
      tagStarts.add(range.startOffset);
      columns.starts[row] = range.startOffset;
      columns.ends[row] = Math.max(range.endTag ? range.endOffset : Math.min(range.endOffset, parent.limit), tagEnd);
      columns.flags[row] = range.endTag ? 0 : Flag.Unended;
      this.reached = tagEnd;
    }
    for (const attribute of element.attrs) this.attribute(attribute, row, range?.attrs);
    return { row, children: element.childNodes.values(), limit: range?.endTag?.startOffset ?? parent.limit };
  }

  private attribute(attribute: Token.Attribute, element: NodeId, locations: Token.ElementLocation['attrs']): void {
    const { name, prefix, namespace = '', value } = attribute;
    const qualified = prefix ? `${prefix}:${name}` : name;
    const kind = namespace === XMLNS_NAMESPACE ? Kind.Declaration : Kind.Attribute;
    const { id } = this.names.intern(kind, qualified, namespace, namespace !== '');
    const location = locations?.[qualified.toLowerCase()];
    this.leaf(kind, id, element, location && this.attributeSpan(location), value, `${qualified}="${value}"`);
  }

  /** parse5 ends an attribute at its name if the value is missing, as in `a=>`, or no space follows it. */
  private attributeSpan({ startOffset: start, endOffset: end }: Token.Location): Span {
    if (this.text.slice(start, end).includes('=')) return { start, end };
    return { start, end: end + (matchAt(LEFT_OUT_VALUE, this.text, end)?.[0].length ?? 0) };
  }

  /** Text after `</body>` joins the text before it, but the range must not take that tag in. */
  private textNode({ sourceCodeLocation, value }: Dom.TextNode, { row, limit }: Open): void {
    const { startOffset: start, endOffset: end } = sourceCodeLocation!;
    const isOutside = start >= limit;
    const span = { start, end: Math.min(end, isOutside ? this.text.length : limit) };
    this.leaf(Kind.Text, NamelessId.Text, row, isOutside && value.trim() === '' ? undefined : span, value, value);
  }

  private comment({ sourceCodeLocation, data }: Dom.CommentNode, { row }: Open): void {
    const { startOffset: start, endOffset: end } = sourceCodeLocation!;
    this.leaf(Kind.Comment, NamelessId.Comment, row, { start, end: Math.min(end, this.text.length) }, data);
  }

  /** If the node's source equals `plain`, its value can be read from the source and is not stored. */
  private leaf(kind: Kind, id: number, parent: NodeId, span: Span | undefined, value: string, plain?: string): void {
    const { start, end } = span ?? { start: this.reached, end: this.reached };
    const isPlain = span && this.text.slice(start, end) === plain;
    const row = this.columns.add(kind, id, parent, start, end, (isPlain ? 0 : Flag.Stored) | (span ? 0 : Flag.Implied));
    if (!isPlain) this.columns.storedValues.set(row, value);
    if (kind < Kind.Attribute) this.reached = end;
  }

  private close(element: NodeId): void {
    const { kinds, flags, subtreeEnds, starts, ends, size } = this.columns;
    subtreeEnds[element] = size;
    if (element === DOCUMENT) return;
    let [first, last] = [Infinity, 0];
    for (let child = element + 1; child < size; child = subtreeEnds[child]) {
      if (kinds[child] >= Kind.Attribute || ends[child] <= starts[child]) continue;
      first = Math.min(first, starts[child]);
      last = Math.max(last, ends[child]);
    }
    if (flags[element] & Flag.Implied && first < last) [starts[element], ends[element]] = [first, last];
    else if (flags[element] & Flag.Unended) ends[element] = Math.max(ends[element], last);
    this.reached = ends[element];
  }
}
