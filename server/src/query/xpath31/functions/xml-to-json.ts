// From the XML that json-to-xml makes back to JSON.
import { isBlank, trimSpace } from '../../../tree/characters';
import { Kind, NONE, type NodeId } from '../../../tree/node';
import type { TreeNode } from '../../engine';
import { textOf } from '../model/atomics';
import { cast } from '../model/casts';
import { excerpt, fail, orUndefined } from '../model/errors';
import { NAMESPACES } from '../model/names';
import { XS } from '../model/types';
import { jsonList, jsonString } from './json-syntax';

const ATTRIBUTES = ['key', 'escaped', 'escaped-key'];

export function xmlToJson({ tree, node: top }: TreeNode, indents: boolean): string {
  const flag = (element: NodeId, name: string): boolean => {
    const attribute = tree.attribute(element, name);
    const value = attribute !== NONE && orUndefined(() => cast(tree.value(attribute), XS.boolean) as boolean);
    return value ?? invalid(`${name} is true or false`);
  };

  const children = (parent: NodeId): NodeId[] => {
    const isText = (child: NodeId): boolean => tree.kind(child) === Kind.Text && !isBlank(tree.value(child));
    return tree.children(parent).some(isText) ? invalid('a map or an array holds no text') : tree.childElements(parent);
  };

  const entries = (map: NodeId): string[] => {
    const keys = new Set<string>();
    return children(map).map((child) => {
      const attribute = tree.attribute(child, 'key');
      if (attribute === NONE) invalid('each child of a map has a key');
      const key = quoted(tree.value(attribute), flag(child, 'escaped-key'));
      if (keys.size === keys.add(JSON.parse(key) as string).size) invalid(`a map has the key ${key} only once`);
      return `${key}:${indents ? ' ' : ''}${write(child)}`;
    });
  };

  const write = (element: NodeId): string => {
    const { kind, local, uri } = tree.name(element);
    if (kind !== Kind.Element || uri !== NAMESPACES.fn)
      invalid(`it has only elements in the namespace ${NAMESPACES.fn}`);
    for (const name of tree.attributes(element).map((node) => tree.name(node))) {
      if (name.uri ? name.uri === uri : !ATTRIBUTES.includes(name.local))
        invalid(`it has no attribute ${name.qualified}`);
    }
    if (local === 'map') return jsonList('{}', entries(element), indents);
    if (local === 'array') return jsonList('[]', children(element).map(write), indents);
    if (tree.childElements(element).length > 0) invalid(`${local} holds no elements`);
    const text = tree.value(element);
    return local === 'string' ? quoted(text, flag(element, 'escaped')) : scalar(local, text);
  };

  const [root, ...others] = tree.kind(top) === Kind.Document ? children(top) : [top];
  return root === undefined || others.length > 0 ? invalid('a document has one element') : write(root);
}

function scalar(name: string, text: string): string {
  if (name === 'null') return isBlank(text) ? name : invalid('null is empty');
  if (name !== 'number' && name !== 'boolean') invalid(`it has no element ${name}`);
  const value = orUndefined(() => cast(text, name === 'number' ? XS.double : XS.boolean));
  if (value === undefined || /INF|NaN/.test(textOf(value))) invalid(`${excerpt(trimSpace(text))} is no ${name}`);
  return textOf(value);
}

function quoted(text: string, isEscaped: boolean): string {
  if (!isEscaped) return jsonString(text);
  const inside = text.replace(/(\\["\\/bfnrt]|\\u[\da-fA-F]{4})|[^\\]+|\\/g, (piece, escape?: string) => {
    if (piece === '\\') fail('FOJS0007', `${excerpt(text)} holds a \\ that starts no JSON escape.`);
    return escape ?? jsonString(piece).slice(1, -1);
  });
  return `"${inside}"`;
}

function invalid(rule: string): never {
  return fail('FOJS0006', `This is not the XML form of JSON: ${rule}.`);
}
