import { DOCUMENT } from '../../tree/node';
import type { Expr, Step } from '../xpath/ast';
import { NodeCollector, type NodeList } from '../xpath/node-list';
import { compileSteps } from '../xpath/steps';
import type { NativeCompiler } from './native-compiler';

/** A part of a path that runs on the tree's columns: runs of axis steps, expressions that yield nodes, or `/`. */
export type Selection = (Step[] | Expr | 'document')[];

export type Selector = (origins: NodeList) => NodeList;

export function compileSelection(compiler: NativeCompiler, selection: Selection): Selector {
  const stages = selection.flatMap((stage): Selector[] => {
    if (stage === 'document') return [() => [DOCUMENT]];
    if (Array.isArray(stage)) return compileSteps(compiler, stage).map((step) => step.all);
    return [fromEach(compiler, stage)];
  });
  return (origins) => {
    let nodes = origins;
    for (let at = 0; at < stages.length && nodes.length > 0; at++) nodes = stages[at](nodes);
    return nodes;
  };
}

function fromEach(compiler: NativeCompiler, expr: Expr): Selector {
  const { all } = compiler.nodes(expr);
  return (origins) => {
    if (origins.length === 1) return all(origins[0], 1, 1);
    const found = new NodeCollector(compiler.tree.size);
    for (const origin of origins) for (const node of all(origin, 1, 1)) found.add(node);
    return found.toList();
  };
}
