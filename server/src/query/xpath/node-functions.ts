// The core functions that read the tree.
import { Kind, type Name, type NodeId, NONE } from '../../tree/node';
import type { Tree } from '../../tree/tree';
import { DOUBLES } from '../doubles';
import type { Expr } from './ast';
import { type Compiler, type Evaluator, folded, listed, type NodeSet } from './compiled';
import { NodeCollector } from './node-list';
import { normalizeSpace, wordsOf } from './strings';

export function count(compiler: Compiler, nodes: Expr): Evaluator<number> {
  const set = compiler.nodes(nodes);
  // A list of descendants or siblings is often a view of an index, whose length is known without a walk.
  const isView = nodes.type === 'path' && nodes.steps.some(({ axis }) => /descendant|sibling/.test(axis));
  if (!set.ordered || set.isListed || isView) return (node, position, size) => set.all(node, position, size).length;
  const add = (total: number): number => total + 1;
  return folded(set, () => 0, add);
}

export function sum(compiler: Compiler, nodes: Expr): Evaluator<number> {
  const add = (total: number, node: NodeId): number => DOUBLES['+'](total, compiler.values.number(node));
  return folded(listed(compiler.nodes(nodes).all), () => 0, add);
}

export function namePart(compiler: Compiler, nodes: Expr, part: (name: Name) => string): Evaluator<string> {
  const first = compiler.firstNode(nodes);
  return (node, position, size) => {
    const named = first(node, position, size);
    return named === NONE ? '' : part(compiler.tree.name(named));
  };
}

export function lang(compiler: Compiler, language: Expr): Evaluator<boolean> {
  const wanted = compiler.string(language);
  return (node, position, size) => isInLanguage(compiler.tree, node, wanted(node, position, size));
}

export function isInLanguage(tree: Tree, node: NodeId, language: string): boolean {
  for (let element = node; element !== NONE; element = tree.parent(element)) {
    const attribute = tree.attribute(element, 'xml:lang');
    if (attribute !== NONE) return `${tree.value(attribute)}-`.toLowerCase().startsWith(`${language}-`.toLowerCase());
  }
  return false;
}

export function id(compiler: Compiler, argument: Expr): NodeSet {
  const { tree } = compiler;
  const texts = compiler.each(argument, 'string');
  return listed((node, position, size) => {
    const found = new NodeCollector(tree.size);
    for (const token of texts(node, position, size).flatMap(wordsOf)) {
      const element = tree.derived(elementsById).get(token);
      if (element !== undefined) found.add(element);
    }
    return found.toList();
  });
}

/** By `xml:id`, and by the attributes that the DTD types as ID. If two have the same ID, the first counts. */
export function elementsById(tree: Tree): Map<string, NodeId> {
  const elements = new Map<string, NodeId>();
  for (let node = tree.size - 1; node > 0; node--) {
    if (tree.kind(node) !== Kind.Attribute) continue;
    const { qualified } = tree.name(node);
    const element = tree.parent(node);
    if (qualified === 'xml:id' || tree.dtd.attribute(tree.name(element).qualified, qualified)?.type === 'ID') {
      elements.set(normalizeSpace(tree.value(node)), element);
    }
  }
  elements.delete('');
  return elements;
}
