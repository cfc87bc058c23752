// Chapter 6. The class URL would also normalise, which these functions must not.
import { elementsWrittenAs } from '../../../tree/name-index';
import { HTML_NAMESPACE, NONE } from '../../../tree/node';
import type { Tree } from '../../../tree/tree';
import { uri, type Atomic } from '../model/atomics';
import type { DynamicContext } from '../model/dynamic-context';
import { excerpt, fail } from '../model/errors';
import { define, defineLifted, type Definition } from './define';

/** RFC 3986's parts, each with its delimiter. */
const PARTS = /^([^:/?#]+:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?$/s;
const SCHEME = /^[a-z][a-z\d+.-]*:/i;
const MALFORMED = /%(?![\da-f]{2})|#.*#|^[^/?#]*:/i;

export function resolveUri(reference: string, base: string): string {
  if (SCHEME.test(reference)) return reference;
  const [, , authority, path, query, fragment = ''] = PARTS.exec(reference)!;
  const [, scheme = '', baseAuthority = '', basePath, baseQuery] = PARTS.exec(base)!;
  if (!authority && !path) return scheme + baseAuthority + basePath + (query ?? baseQuery ?? '') + fragment;
  const folder = baseAuthority && !basePath ? '/' : basePath.slice(0, basePath.lastIndexOf('/') + 1);
  const merged = authority || path.startsWith('/') ? path : folder + path;
  return scheme + (authority ?? baseAuthority) + withoutDots(merged) + (query ?? '') + fragment;
}

/** The document's address or, as in a browser, the first `<base href>` of an HTML page. */
export function documentBase(tree: Tree, address?: string): string | undefined {
  for (const element of tree.readAs === 'html' ? elementsWrittenAs(tree, 'base') : []) {
    const href = tree.attribute(element, 'href');
    if (href === NONE || tree.name(element).uri !== HTML_NAMESPACE) continue;
    const written = tree.value(href).trim().replace(/#.*/s, '');
    return address ? resolveUri(written, address) : written;
  }
  return address;
}

/** What a relative URI in the query is relative to. */
export function staticBase({ baseUri, forest: { query } }: DynamicContext): string | undefined {
  const base = query.loader?.baseUri ?? documentBase(query.tree, query.uri);
  return baseUri !== undefined && base ? resolveUri(baseUri, base) : (baseUri ?? base);
}

export function optionalUri(text: string | undefined): Atomic | undefined {
  return text ? uri(text) : undefined;
}

function withoutDots(path: string): string {
  const kept: string[] = [];
  const segments = path.split('/');
  segments.forEach((segment, at) => {
    const isDots = segment === '.' || segment === '..';
    if (segment === '..' && kept.length > Number(path.startsWith('/'))) kept.pop();
    if (!isDots || at === segments.length - 1) kept.push(isDots ? '' : segment);
  });
  return kept.join('/');
}

function escaping(name: string, escaped: RegExp): Definition {
  const escapeByte = (byte: number): string => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
  const escape = (text: string): string => Array.from(new TextEncoder().encode(text), escapeByte).join('');
  return define(name, ['xs:string?'], 'xs:string', (text = '') => text.replace(escaped, escape));
}

export const URIS = [
  escaping('encode-for-uri', /[^\w.~-]+/g),
  escaping('iri-to-uri', /[^!-~]+|[<>"{}|\\^`]/g),
  escaping('escape-html-uri', /[^ -~]+/g),
  defineLifted('resolve-uri', ['xs:string?', 'xs:string='], 'xs:anyURI?', (reference, given, run) => {
    const base = given ?? staticBase(run);
    if (SCHEME.test(reference)) return uri(reference);
    if (base === undefined)
      fail('FONS0005', 'The document has no URI, so resolve-uri() needs one as its second argument.');
    if (MALFORMED.test(reference)) fail('FORG0002', `${excerpt(reference)} is no URI.`);
    if (!/^[a-z][a-z\d+.-]*:\/[^#]*$/i.test(base) || /%(?![\da-f]{2})/i.test(base))
      fail('FORG0002', `${excerpt(base)} cannot be a base URI.`);
    return uri(resolveUri(reference, base));
  }),
];
