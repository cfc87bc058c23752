// REST Assured's quoted root and E4X's `..`, which Groovy itself would read as a string and as a range.
import { isName } from '../../../tree/characters';
import type { Chain, Expression, Link } from './ast';

/** Methods that nodes have and strings do not. */
const OF_NODES =
  /^(?:name|text|localText|attributes|children|childNodes|parent|(?:depth|breadth)First|list|.*[nN]amespace.*)$/;
const GIVE_NODES = /^(?:children|childNodes|parent|(?:depth|breadth)First|list|declareNamespace|find|findAll)$/;
/** Methods that give nodes if they are called on nodes. */
const KEEP_NODES = /^(?:first|last|head|tail|take|drop|sort|reverse|unique|min|max|toList)$/;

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
