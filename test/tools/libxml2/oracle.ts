import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { runQuery } from '../../../server/src/query/run-query';
import { Kind } from '../../../server/src/tree/node';

const SCRIPT = fileURLToPath(new URL('oracle.py', import.meta.url));
const NUMBERS = { nan: NaN, inf: Infinity, '-inf': -Infinity };

/** Takes a list of `{ xml, expressions }`, and gives libxml2's answers to each. */
export function askLibxml2(cases) {
  const output = execFileSync('/usr/bin/python3', [SCRIPT], { input: JSON.stringify(cases), maxBuffer: 2 ** 30 });
  return JSON.parse(output.toString(), (_, value) =>
    value?.number ? (NUMBERS[value.number] ?? Number(value.number) + 0) : value,
  );
}

/** Xen's answer in the oracle's form. lxml starts at the root element, and leaves the document node out of a list. */
export function askXen(tree, expression) {
  const { matches, error } = runQuery({
    tree,
    expression,
    dialect: 'xpath',
    strictNamespaces: true,
    context: tree.rootElement,
  });
  if (error) return error;
  const [first] = Array.from(matches);
  if (first?.kind === 'number') return Number(first.text);
  if (first?.kind === 'boolean') return first.text === 'true';
  if (first?.kind === 'string') return first.text;
  return Array.from(matches)
    .filter((node) => node !== 0)
    .map((node) => place(tree, node));
}

export function place(tree, node) {
  if (typeof node !== 'number') return `namespace ${node.text}`;
  const { kind, uri, local } = tree.name(node);
  if (kind === Kind.Element)
    return `element ${tree.columns.kinds.subarray(0, node).filter((each) => each === kind).length}`;
  if (kind === Kind.Attribute)
    return `${place(tree, tree.parent(node))} @${uri ? `{${uri}}` : ''}${local}=${tree.value(node)}`;
  return `${kind === Kind.Text ? 'text' : 'other'} ${tree.value(node)}`;
}
