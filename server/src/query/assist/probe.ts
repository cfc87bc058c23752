// Evaluates the parts of an expression one by one, for hints and completion.
import { DOCUMENT, type Name, type Span } from '../../tree/node';
import type { Tree } from '../../tree/tree';
import { type Query, replaceSpan } from '../engine';
import { dotPathName, type XenPath } from '../xen/parser';
import { checkTypes, typeOf } from '../xpath/analysis';
import { type Axis, type Expr, isAnyDepthStep, type Path, type Step } from '../xpath/ast';
import { TreeCompiler } from '../xpath/compiler';
import type { NodeList } from '../xpath/node-list';
import { compileSteps, follow } from '../xpath/steps';

const MAX_VALUE_LENGTH = 200;
const MAX_VALUES = 50_000;

/** A step, with the `//` before it if there is one. */
export interface Hop {
  anyDepth?: Step;
  step: Step;
}

/** Why a part of an expression matched nothing. */
export interface Finding {
  hint: string;
  /** The whole expression, corrected. */
  correction?: string;
  /** Less likely corrections. */
  alternatives?: string[];
}

export class Probe {
  readonly tree: Tree;
  readonly compiler: TreeCompiler;

  constructor(
    readonly query: Query,
    /** Set if the expression is a Xen path. */
    readonly xen?: XenPath,
    /** False if the parts may select more nodes than they do in the query. */
    readonly isExact = true,
  ) {
    this.tree = query.tree;
    this.compiler = new TreeCompiler(query);
  }

  /** A Xen path starts at every root, unless it is relative to a node below the document. */
  get start(): NodeList {
    const { context = DOCUMENT, tree } = this.query;
    return this.xen && (this.xen.isAbsolute || context === DOCUMENT) ? tree.roots : [context];
  }

  writeName(name: string): string {
    return this.xen?.usesDots ? dotPathName(name) : name;
  }

  written({ start, end }: Span): string {
    return this.query.expression.slice(start, end);
  }

  /** A finding whose correction puts `text` in place of a span. */
  replacement(hint: string, span: Span, text: string): Finding {
    return { hint, correction: replaceSpan(this.query.expression, span, text) };
  }

  /** What an expression selects from any of the contexts. A value, as in the half-typed `'a'/b`, selects nothing. */
  nodes(expr: Expr, contexts: NodeList): NodeList {
    checkTypes(expr, this.query.expression);
    if (expr.type === 'path') return follow(compileSteps(this.compiler, expr.steps), this.origins(expr, contexts));
    return contexts.length === 0 || typeOf(expr) !== 'nodes' ? [] : this.compiler.nodes(expr).all(contexts[0], 1, 1);
  }

  origins({ from }: Path, contexts: NodeList): NodeList {
    if (from === 'context') return contexts;
    return from === 'document' ? [DOCUMENT] : this.nodes(from, contexts);
  }

  /** Takes a hop with only its first `predicateCount` predicates. */
  take({ anyDepth, step }: Hop, origins: NodeList, predicateCount = step.predicates.length): NodeList {
    const steps = [...(anyDepth ? [anyDepth] : []), { ...step, predicates: step.predicates.slice(0, predicateCount) }];
    return this.nodes({ type: 'path', from: 'context', steps, start: step.start, end: step.end }, origins);
  }

  /** The names that `*` would meet in place of a hop's test, with their counts, in order of first occurrence. */
  namesAt(hop: Hop, origins: NodeList, axis: Axis = hop.step.axis): Map<Name, number> {
    const test = { ...hop.step.test, type: 'name', prefix: '', local: '*' } as const;
    const { nameIds } = this.tree.columns;
    const counts = new Int32Array(this.tree.names.all.length);
    const met: number[] = [];
    for (const node of this.take({ ...hop, step: { ...hop.step, axis, test } }, origins, 0)) {
      if (counts[nameIds[node]]++ === 0) met.push(nameIds[node]);
    }
    return new Map(met.map((id) => [this.tree.names.all[id], counts[id]]));
  }

  /** The short values among these nodes, with their counts. */
  valuesOf(nodes: NodeList): Map<string, number> {
    const counts = new Map<string, number>();
    for (const node of nodes) {
      const value = this.xen ? this.compiler.values.ownText(node) : this.tree.value(node, MAX_VALUE_LENGTH + 1);
      const count = counts.get(value);
      if (count !== undefined) counts.set(value, count + 1);
      else if (value.length <= MAX_VALUE_LENGTH && counts.size < MAX_VALUES) counts.set(value, 1);
    }
    return counts;
  }
}

export function hopsOf({ steps }: Path): Hop[] {
  const hops: Hop[] = [];
  for (let n = 0; n < steps.length; n++) {
    const isPaired = isAnyDepthStep(steps[n]) && n + 1 < steps.length;
    hops.push(isPaired ? { anyDepth: steps[n], step: steps[++n] } : { step: steps[n] });
  }
  return hops;
}
