// fontoxpath spends microseconds on each item. The common ways to turn a path into values need it for none of them.
import type { NodeId } from '../../tree/node';
import { typeOf } from '../xpath/analysis';
import { bare, yieldsNodes } from './analysis';
import { compareStrings } from './functions/values';
import { native, nativeNodes } from './native';
import type { NativeCompiler } from './native-compiler';
import type { Call, Expression } from './syntax/ast';

/** `data` is nodes that stand for their values. */
export type ItemType = 'nodes' | 'data' | 'string' | 'integer' | 'boolean';
export type Item = NodeId | string | number | boolean;
type Run = (context: NodeId) => Item[];

export interface Pipeline {
  type: ItemType;
  compile(compiler: NativeCompiler): Run;
}

/** Undefined unless all of the expression runs natively, given a node as the context item. */
export function pipelineOf(written: Expression): Pipeline | undefined {
  const expression = bare(written);
  const nodes = nativeNodes(expression);
  if (nodes) {
    const compile = (compiler: NativeCompiler): Run => {
      const { all } = compiler.nodes(nodes);
      return (context) => Array.from(all(context, 1, 1));
    };
    // The context item, filtered or not, need not be a node.
    return yieldsNodes(expression) ? { type: 'nodes', compile } : undefined;
  }
  if (expression.type === 'call') return ofCall(expression);
  if (expression.type === 'operation' && expression.operators.join() === '!') {
    return mapped(pipelineOf(expression.operands[0]), expression.operands[1]);
  }
  if (expression.type !== 'path' || expression.steps.length < 2) return undefined;
  const last = expression.steps.at(-1)!;
  const source = { ...expression, steps: expression.steps.slice(0, -1) };
  return last.type === 'step' || !nativeNodes(source) ? undefined : mapped(pipelineOf(source), last);
}

function mapped(source: Pipeline | undefined, action: Expression): Pipeline | undefined {
  const expr = source?.type === 'nodes' ? native(action) : undefined;
  if (!source || !expr) return undefined;
  const returns = typeOf(expr);
  const isCount = expr.type === 'call' && !('compile' in expr) && ['count', 'string-length'].includes(expr.name);
  if (returns === 'nodes' || (returns === 'number' && !isCount)) return undefined;
  return piped(source, returns === 'number' ? 'integer' : returns, (compiler) => {
    const evaluate = compiler[returns](expr);
    return (nodes) => nodes.map((node, at) => evaluate(node as NodeId, at + 1, nodes.length));
  });
}

function piped(
  source: Pipeline,
  type: ItemType,
  stage: (compiler: NativeCompiler) => (items: Item[]) => Item[],
): Pipeline {
  return {
    type,
    compile: (compiler) => {
      const [run, next] = [source.compile(compiler), stage(compiler)];
      return (context) => next(run(context));
    },
  };
}

function ofCall({ name, args }: Call): Pipeline | undefined {
  const separator = name === 'string-join' && args[1]?.type === 'literal' ? args[1].value : undefined;
  const source = args.length === 1 || typeof separator === 'string' ? pipelineOf(args[0]) : undefined;
  if (!source) return undefined;
  const areNodes = source.type === 'nodes' || source.type === 'data';
  const atomized = areNodes ? 'data' : source.type;
  const stage = (type: ItemType, transform: (items: Item[], values: Item[]) => Item[]): Pipeline =>
    piped(source, type, (compiler) => (items) => {
      return transform(items, areNodes ? items.map((node) => compiler.values.string(node as NodeId)) : items);
    });
  switch (name) {
    case 'data':
      return { ...source, type: atomized };
    case 'count':
      return piped(source, 'integer', () => (items) => [items.length]);
    case 'reverse':
      return piped(source, source.type, () => (items) => items.reverse());
    case 'string-join':
      return stage('string', (_, values) => [values.join(String(separator ?? ''))]);
    case 'distinct-values':
      return stage(atomized, (items, values) => {
        const seen = new Set<Item>();
        return items.filter((_, at) => seen.size < seen.add(values[at]).size);
      });
    case 'sort':
      return stage(source.type, (items, values) => {
        const order = (a: Item, b: Item): number =>
          typeof a === 'string' ? compareStrings(a, b as string) : Number(a) - Number(b);
        return [...items.keys()].sort((a, b) => order(values[a], values[b])).map((at) => items[at]);
      });
    default:
      return undefined;
  }
}
