// Pretty-Print of XML that is broken or cut off, by the tree that Xen recovers.
import { parse } from '../tree/parse';
import type { Tree } from '../tree/tree';

/** Half a tag, or what a logger puts where it cuts a message. */
const TRUNCATED_TAIL = /^\s*(?:<|\.\.\.|…|[[(]?truncated)/i;

/** Drops what follows the last tag of truncated XML, which would otherwise count as text of its parent. */
export function withoutTruncatedTail(tree: Tree): Tree {
  const text = tree.source.toString();
  const end = text.lastIndexOf('>') + 1;
  return end > 0 && TRUNCATED_TAIL.test(text.slice(end)) ? parse(text.slice(0, end)) : tree;
}

export function brokenWarning(tree: Tree, fault = tree.wellFormednessError()!): string {
  const line = tree.lines.locate(fault.start).line + 1;
  return `The XML is not well-formed, so its nesting is a guess. Only white space was changed. Line ${line}: ${fault.message}`;
}

export const HTML_IS_NOT_FORMATTED = 'This is HTML, which Xen does not format.';
