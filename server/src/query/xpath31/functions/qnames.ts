// Chapter 10.
import { Typed, uri, type Atomic } from '../model/atomics';
import { parseQName } from '../model/casts';
import { excerpt, fail } from '../model/errors';
import type { NodeItem } from '../model/items';
import type { DynamicContext } from '../model/dynamic-context';
import { XS } from '../model/types';
import { define, defineLifted } from './define';
import { optionalUri } from './uris';

function scopeOf(element: NodeItem, { forest }: DynamicContext): Map<string, string> {
  const [tree, row] = forest.locate(element);
  return tree.namespacesInScope(row);
}

function asNcName(part: string | undefined): Atomic | undefined {
  return part ? new Typed(XS.NCName, part) : undefined;
}

export const QNAMES = [
  define('QName', ['xs:string?', 'xs:string'], 'xs:QName', (namespace = '', text) => {
    const name = parseQName(text, () => namespace, 'FOCA0002');
    return name.prefix && !namespace ? fail('FOCA0002', `The prefix of ${excerpt(text)} needs a namespace.`) : name;
  }),
  defineLifted('resolve-QName', ['xs:string?', 'element()'], 'xs:QName?', (text, element, run) =>
    parseQName(text, (prefix) => scopeOf(element, run).get(prefix), 'FOCA0002'),
  ),
  define('prefix-from-QName', ['xs:QName?'], 'xs:NCName?', (name) => asNcName(name?.prefix)),
  define('local-name-from-QName', ['xs:QName?'], 'xs:NCName?', (name) => asNcName(name?.local)),
  define('namespace-uri-from-QName', ['xs:QName?'], 'xs:anyURI?', (name) => name && uri(name.uri)),
  define('namespace-uri-for-prefix', ['xs:string?', 'element()'], 'xs:anyURI?', (prefix = '', element, run) =>
    optionalUri(scopeOf(element, run).get(prefix)),
  ),
  define('in-scope-prefixes', ['element()'], 'xs:string*', (element, run) => [...scopeOf(element, run).keys()]),
];
