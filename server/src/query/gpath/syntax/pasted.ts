// What pasted code needs: a script's preamble and lost line ends, REST Assured's quoted root, and E4X's `..`.
import { isName } from '../../../tree/characters';
import type { Chain, Expression, Link } from './ast';

const IMPORT = /(?<=^|[\s;])import\s+groovy(?:\.(?:\w+|\*))+;?\s*/g;
const STRING = String.raw`'[^']*'|"[^"]*"`;
const bracketed = (inner: string): string => String.raw`\((?:[^()'"]|${inner})*\)`;
/** With one level of brackets inside, as in `(new File('a.xml'))`. */
const ARGUMENTS = bracketed(`${STRING}|${bracketed(STRING)}`);
const NEW_SLURPER = String.raw`\bnew\s+(?:groovy\.\w+\.)?XmlSlurper\s*${ARGUMENTS}`;
const PARSING = new RegExp(String.raw`${NEW_SLURPER}\s*\.parse(?:Text)?${ARGUMENTS}`);

export const LOST_LINE_END = 'All that follows // is a comment. On one line, remove it or write /* it so */.';

/** Methods that nodes have and strings do not. */
const OF_NODES =
  /^(?:name|text|localText|attributes|children|childNodes|parent|(?:depth|breadth)First|list|.*[nN]amespace.*)$/;
const GIVE_NODES = /^(?:children|childNodes|parent|(?:depth|breadth)First|list|declareNamespace|find|findAll)$/;
/** Methods that give nodes if they are called on nodes. */
const KEEP_NODES = /^(?:first|last|head|tail|take|drop|sort|reverse|unique|min|max|toList)$/;

/** Removes the imports, and the first parse unless it is of a node's text: Xen has the document already. */
export function withoutPreamble(script: string): string {
  return script.replace(IMPORT, '').replace(PARSING, (parsing) => (parsing.includes('.text()') ? parsing : 'root'));
}

/** Whether the text after the last token is a `//` comment that swallowed code when a one-line box joined the lines. */
export function hidesCode(rest: string): boolean {
  return /^[\s;]*\/\/.*(?:[{}]|\w[(.][\w@'")]|\bprintln\b).*$/.test(rest);
}

/** `'x:resp'.item` starts at the root element, and `'**'.find { }` is a step from it. */
export function withQuotedRoot(chain: Chain): Chain {
  const { head, links } = chain;
  if (head.type !== 'literal' || typeof head.value !== 'string') return chain;
  const { value: name, start, end } = head;
  const first = links.find(({ type }) => type !== 'subscript');
  const hasClosure =
    first?.type === 'call' && first.args.length > 0 && /^(?:find|each|collect|count|any)/.test(first.name);
  if ((name === '**' || name === '*') && (hasClosure || needsNodes(first))) {
    const step: Link = { type: 'property', dot: '.', name, start, end };
    return { ...chain, head: { type: 'variable', name: '', start, end: start }, links: [step, ...links] };
  }
  if (!needsNodes(first) || !isName(name)) return chain;
  return { ...chain, head: { type: 'variable', name, isQuoted: true, start, end } };
}

function needsNodes(link: Link | undefined): boolean {
  if (link?.type === 'property') return link.name !== 'length';
  return link?.type === 'descendants' || (link?.type === 'call' && OF_NODES.test(link.name));
}

/** Whether the expression could give nodes, judged by its syntax alone. */
export function mayBeNodes(expression: Expression): boolean {
  if (expression.type === 'variable' || expression.type === 'invocation') return true;
  if (expression.type !== 'chain') return false;
  const last = expression.links.findLast(
    (link) => link.type !== 'subscript' && !(link.type === 'call' && KEEP_NODES.test(link.name)),
  );
  if (!last) return mayBeNodes(expression.head);
  return last.type !== 'call' || GIVE_NODES.test(last.name);
}
