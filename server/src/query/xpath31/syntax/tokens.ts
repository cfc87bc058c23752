// The tokens of XPath 3.1, and the productions that hold no expression: node tests and types.
import { NC_NAME } from '../../../tree/characters';
import { QueryError } from '../../engine';
import { Scanner } from '../../scanner';
import type { NodeTest } from './ast';

const token = (pattern: string): RegExp => new RegExp(pattern, 'uy');

/** Words that no further character of a name follows. */
export const keyword = (words: string): RegExp => token(`(?:${words})(?![\\p{L}\\p{N}_.-])`);

export const LOCAL_NAME = token(NC_NAME);
export const NAME = token(`(?:Q\\{[^{}]*\\}|${NC_NAME}:)?${NC_NAME}`);
export const NAME_TEST = token(`\\*:${NC_NAME}|(?:Q\\{[^{}]*\\}|${NC_NAME}:)?(?:${NC_NAME}|\\*)`);
export const STRING = /"(?:[^"]|"")*"|'(?:[^']|'')*'/y;
export const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y;
const KINDS = 'node|text|comment|processing-instruction|element|attribute|document-node';
const UNSUPPORTED_KINDS = /(?:namespace-node|schema-element|schema-attribute)(?=\s*\()/y;
const KIND = token(`(?:${KINDS})(?=\\s*\\()`);
const AS = keyword('as');

export function unquote(written: string): string {
  return written.slice(1, -1).replaceAll(written[0].repeat(2), written[0]);
}

export class Tokens extends Scanner {
  get next(): number {
    const { text } = this;
    let at = this.at;
    for (let depth = 0; depth > 0 || text.startsWith('(:', at) || ' \t\r\n'.includes(text[at]); at++) {
      if (at >= text.length) throw new QueryError("Expected ':)' to close the comment.", this.at, text.length);
      const change = text.startsWith('(:', at) ? 1 : text.startsWith(':)', at) ? -1 : 0;
      depth += change;
      at += Math.abs(change);
    }
    return at;
  }

  protected kindTest(): NodeTest | undefined {
    const start = this.next;
    if (this.peek(UNSUPPORTED_KINDS)) this.fail('a test that needs no schema and no namespace node');
    const kind = this.take(KIND) as NodeTest['kind'] | undefined;
    if (!kind) return undefined;
    this.expect('(');
    const root = kind === 'document-node' && this.peek('element') ? this.kindTest() : undefined;
    let name: string | undefined;
    if (kind === 'element' || kind === 'attribute') name = this.take('*') ?? this.take(NAME);
    if (kind === 'processing-instruction')
      name = this.peek(STRING) ? unquote(this.take(STRING)!).trim() : this.take(LOCAL_NAME);
    if (name && this.take(','))
      this.expect(/xs:(?:untyped(?:Atomic)?|any(?:Simple|Atomic)?Type)\??/y, 'an untyped type');
    this.close(')');
    return { kind, name: name ?? '*', root, start, end: this.at };
  }

  /** The type as it is written. */
  protected sequenceType(): string {
    const start = this.next;
    this.nested(() => this.itemType());
    this.take(/[?*+]/y);
    return this.text.slice(start, this.at);
  }

  /** `as` and a type, or nothing. */
  protected typeDeclaration(): string {
    return this.take(AS) ? ` as ${this.sequenceType()}` : '';
  }

  private itemType(): void {
    if (this.kindTest()) return;
    const name = this.peek('(') ? '' : this.expect(NAME, 'a type');
    if (!['', 'item', 'empty-sequence', 'map', 'array', 'function'].includes(name)) return;
    this.expect('(');
    const isAny = this.take('*');
    if (!isAny && !this.peek(')')) {
      do this.sequenceType();
      while (this.take(','));
    }
    this.close(')');
    if (name === 'function' && !isAny) this.typeDeclaration();
  }
}
