// Groovy's tokens, nested by brackets and cut into statements. No grammar for tree-sitter reads most real Groovy.
import { GROOVY_KEYWORDS } from '../jvm-keywords';
import { readLiteral } from '../reading/literals';
import type { StringSyntax } from '../reading/string-syntax';
import { isComment, ofType, type SyntaxNode } from './grammar';

/** A group's name is the type of its token. Any other token is its own type. */
const TOKEN = new RegExp(
  [
    String.raw`(?<space>(?:[^\S\r\n]|\\\r?\n)+)`,
    String.raw`(?<newline>[\r\n]+)`,
    String.raw`(?<comment>(?://|#!).*|/\*[^]*?(?:\*/|$))`,
    String.raw`(?<string>\$/(?:\$[$/]|[^$]|\$(?![$/]))*?/\$)`,
    String.raw`(?<quote>"""|'''|["'])`,
    String.raw`(?<annotation>(?<!\.)@(?!interface\b)[\w.]+)`,
    String.raw`(?<name>[\p{L}\p{N}_$]+)`,
    String.raw`(?<ERROR>[)\]}])`,
    String.raw`->|\+\+|--|\?[.:=]|\*\.|&&|\|\||[^]`,
  ].join('|'),
  'uy',
);
const SLASHY_STRING = /\/(?:\\\/|[^/])+\//y;
const CLOSERS = new Map(['()', '[]', '{}'].map(([opener, closer]) => [opener, closer]));
/** The last token before the name of a method. */
const RESULT_TYPE =
  /^(?:[A-Z]\w*|>|\[\]|boolean|byte|char|def|double|float|int|long|private|protected|public|short|static|void)$/;
const KEYWORDS = new Set(GROOVY_KEYWORDS.filter((word) => !/^(?:false|null|super|this|true)$/.test(word)));

export const awaitsOperand = ofType('= + - * / % & | ^ ! ~ < ? : ?: ?= && || , ( [ -> assert case in return throw');
const endsUnfinished = ofType('. ?. *. annotation as do else extends finally implements instanceof new throws try');
const continuesLine = ofType(`
  . ?. *. ? : ?: && || block catch class_body closure else extends finally implements interface_body throws`);
const takesCondition = ofType('catch for if switch synchronized while');
const precedesBlock = ofType('do else finally static try');
const declaresType = ofType('class enum interface trait');

export class GroovyParser {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly strings: StringSyntax,
  ) {}

  program(): SyntaxNode {
    return this.node('program', this.statements(this.items([], '')), 0, this.text.length);
  }

  /** Adds tokens and bracketed groups to `items`, up to one of the `closers` of the groups that are open. */
  private items(items: SyntaxNode[], closers: string): SyntaxNode[] {
    while (this.at < this.text.length && !closers.includes(this.text[this.at])) {
      const last = items.findLast((item) => !isComment(item));
      const token = this.token(last);
      const closer = CLOSERS.get(token.type);
      if (closer === '}') {
        const type = kindOfBraces(items);
        const inside = this.statements(this.items([], closers + closer));
        items.push(this.node(type, [token, ...inside, ...this.take(closer)], token.startIndex, this.at));
      } else if (closer) {
        const inside = this.items([token], closers + closer).filter(({ type }) => type !== 'newline');
        const end = this.take(closer);
        const group = this.node(end.length > 0 ? 'group' : 'ERROR', [...inside, ...end]);
        const isCall = closer === ')' && last?.endIndex === token.startIndex && /^(?:name|annotation)$/.test(last.type);
        items.push(isCall ? this.node(last.type.replace('name', 'call'), [items.pop()!, group]) : group);
      } else if (token.type !== 'space') items.push(token);
    }
    return items;
  }

  private take(closer: string): SyntaxNode[] {
    return this.text[this.at] === closer ? [this.node(closer, [], this.at, ++this.at)] : [];
  }

  private token(last: SyntaxNode | undefined): SyntaxNode {
    const { text, at: start } = this;
    TOKEN.lastIndex = SLASHY_STRING.lastIndex = start;
    const { 0: written, groups = {} } = TOKEN.exec(text)!;
    let type = Object.keys(groups).find((name) => groups[name]) ?? written;
    this.at += written.length;
    if (type === 'quote') {
      type = 'string';
      this.at = readLiteral(text, start, written, this.strings)?.end ?? this.at;
    } else if (type === '/' && (!last || last.type === 'newline' || awaitsOperand(last)) && SLASHY_STRING.test(text)) {
      type = 'string';
      this.at = SLASHY_STRING.lastIndex;
    } else if (KEYWORDS.has(written) && !last?.type.endsWith('.') && text[this.at] !== ':') type = written;
    return this.node(type, [], start, this.at);
  }

  private statements(items: SyntaxNode[]): SyntaxNode[] {
    const statements: SyntaxNode[] = [];
    const open: SyntaxNode[] = [];
    const finish = (type?: string): void => {
      const code = open.splice(0, open.findLastIndex((item) => !isComment(item)) + 1);
      const first = code.find((item) => item.type !== 'annotation' && !isComment(item))?.type ?? '';
      const kind = /^(?:break|continue|import|package|return|throw)$/.test(first) ? first : 'expression';
      if (code.length > 0) statements.push(this.node(type ?? `${kind}_statement`, code));
      statements.push(...open.splice(0));
    };
    for (const [at, item] of items.entries()) {
      if (item.type !== 'newline') (open.length === 0 && isComment(item) ? statements : open).push(item);
      if (item.type === ';' || (item.type === 'newline' && open.length > 0 && !continues(open, items, at))) finish();
      else if (item.type === ':' && (open.length === 2 || open[0].type === 'case')) finish('label');
      else if (item.type === '->' && statements.every(isComment) && !/^(?:case|default)$/.test(open[0].type)) {
        // These are a closure's parameters.
        statements.push(...open.splice(0));
      }
    }
    finish();
    return statements;
  }

  /** By default it reaches from its first child to its last. */
  private node(type: string, children: SyntaxNode[], start?: number, end?: number): SyntaxNode {
    const [startIndex, endIndex] = [start ?? children[0].startIndex, end ?? children.at(-1)!.endIndex];
    const text = this.text.slice(startIndex, endIndex);
    const isNamed = children.length > 0 || type !== text;
    const hasError = type === 'ERROR' || children.some((child) => child.hasError);
    const childForFieldName = (): null => null;
    const node = { type, startIndex, endIndex, text, parent: null, children, isNamed, hasError, childForFieldName };
    for (const child of children) child.parent = node;
    return node;
  }
}

/** Goes by what stands before the braces. If that is the head of a method, it also marks the parameters. */
function kindOfBraces(before: SyntaxNode[]): string {
  const start = before.findLastIndex(({ type }) => /^(?:;|block|closure)$|body$/.test(type)) + 1;
  const head = before.slice(start).filter((item) => item.type !== 'newline' && !isComment(item));
  const declared = head.find((item, at) => declaresType(item) && head[at + 1]?.type === 'name');
  if (declared) return declared.type === 'interface' ? 'interface_body' : 'class_body';
  const throws = head.findLastIndex(({ type }) => type === 'throws');
  if (throws >= 0 && head.slice(throws + 1).every(({ type }) => /^(?:name|[.,])$/.test(type))) head.length = throws;
  const last = head.pop();
  if (last?.type !== 'call' && last?.type !== 'group') return last && precedesBlock(last) ? 'block' : 'closure';
  if (last.text.startsWith('[')) return head.some(({ type }) => type === 'new') ? 'array_body' : 'closure';
  if (head.findLast(({ type }) => !/^(?:name|[.<>,])$/.test(type))?.type === 'new') return 'anonymous_class_body';
  if (head.length > 0 && takesCondition(head.at(-1)!)) return 'block';
  // A method's name may be a string, which makes no call with the parentheses.
  const type = last.type === 'call' ? head.at(-1) : head.at(-1)?.type === 'string' ? head.at(-2) : undefined;
  const isOnOneLine = type && before[before.indexOf(type) + 1].type !== 'newline';
  if (!isOnOneLine || !RESULT_TYPE.test(type.text)) return 'closure';
  (last.type === 'call' ? last.children[1] : last).type = 'parameters';
  return 'block';
}

/** Whether the statement goes on after the line break at `items[at]`. */
function continues(statement: SyntaxNode[], items: SyntaxNode[], at: number): boolean {
  const code = statement.filter((item) => !isComment(item));
  const [first, last, keyword] = [code[0], code.at(-1)!, code.at(-2)];
  while (items[at] && (items[at].type === 'newline' || isComment(items[at]))) at++;
  const next = items.at(at);
  if (code.some(({ type }) => type === 'import')) return false;
  if (next && (continuesLine(next) || (first.type === 'do' && next.type === 'while' && code.length === 2))) return true;
  if (last.type === 'group' && keyword && takesCondition(keyword)) return first.type !== 'do';
  // Type arguments end in `>` too, but with no space before it.
  if (last.type === '>') return keyword !== undefined && keyword.endIndex < last.startIndex;
  return (awaitsOperand(last) && last.type !== 'return') || endsUnfinished(last);
}
