import { DOCUMENT, type NodeId } from '../../tree/node';
import { XenError } from '../../tree/xen-error';
import { QueryError, type Match, type Query, type Value } from '../engine';
import { yieldsNodes } from './analysis';
import { createFacade, type DomNode } from './facade';
import { fontoxpath } from './fontoxpath';
import { HELPERS } from './functions/in-xpath';
import { nativeNodes } from './native';
import type { NativeCompiler } from './native-compiler';
import { pipelineOf, type Pipeline } from './pipelines';
import { Session } from './session';
import type { Expression } from './syntax/ast';
import { Translator } from './translate';

const KINDS: Record<string, Value['kind']> = { s: 'string', n: 'number', b: 'boolean', a: 'array', m: 'map' };
/** The built-in functions that look at an element's children. */
const READ_CHILDREN = ['deep-equal', 'has-children', 'function-lookup'];
const MAKES_TREES = /analyze-string|parse-xml/;

export interface Evaluation {
  matches: ArrayLike<Match>;
  /** It knows which prefixes and namespaces were used. */
  compiler: NativeCompiler;
}

export function evaluate(expression: Expression, query: Query): Evaluation {
  const translator = new Translator(!MAKES_TREES.test(query.expression));
  const session = new Session(query, translator);
  const { compiler } = session.document;
  try {
    const native = nativeNodes(expression);
    if (native) return { matches: compiler.nodes(native).all(query.context ?? DOCUMENT, 1, 1), compiler };
    const pipeline = pipelineOf(expression);
    if (pipeline) return { matches: runPipeline(pipeline, compiler, query), compiler };
    const text = translator.translate(expression);
    // An unknown prefix is an error even in a step that is never reached. A new tree may bring its own.
    if (translator.hasOneTree) {
      for (const selection of translator.selections) session.document.selector(selection);
      for (const part of translator.pipelines) session.document.pipeline(part);
    }
    const showsChildren = READ_CHILDREN.some((name) => translator.functions.has(name));
    const items = runLibrary(
      yieldsNodes(expression) ? text : `${text} ! ${HELPERS.result}`,
      query,
      session,
      showsChildren,
    );
    return { matches: items.map(toMatch), compiler };
  } catch (error) {
    throw asQueryError(session.failure ?? error, query.expression);
  }
}

function runPipeline({ type, compile }: Pipeline, compiler: NativeCompiler, { context = DOCUMENT }: Query): Match[] {
  const items = compile(compiler)(context);
  if (type === 'nodes') return items as NodeId[];
  if (type === 'data') return items.map((node) => ({ kind: 'string', text: compiler.values.string(node as NodeId) }));
  return items.map((item) => ({ kind: type === 'integer' ? 'number' : type, text: String(item) }));
}

function runLibrary(text: string, query: Query, session: Session, showsChildren: boolean): (DomNode | string)[] {
  const { evaluateXPath } = fontoxpath();
  const { document } = session;
  const items = evaluateXPath(
    text,
    document.node(query.context ?? DOCUMENT),
    createFacade(showsChildren),
    {},
    evaluateXPath.ALL_RESULTS_TYPE,
    {
      currentContext: session,
      disableCache: true,
      // Its default writes to standard output, which carries the protocol.
      logger: { trace: () => undefined },
      namespaceResolver: (prefix) => (prefix && document.compiler.rules.resolve(prefix)) || null,
    },
  );
  return items as (DomNode | string)[];
}

function toMatch(item: DomNode | string): Match {
  if (typeof item === 'string') return { kind: KINDS[item[0]], text: item.slice(1) };
  // A node that a function has made has no place in the text.
  return item.owner.rank === 0 ? item.id : { kind: 'string', text: item.tree.value(item.id) };
}

function asQueryError(error: unknown, expression: string): QueryError {
  if (error instanceof QueryError) return error;
  const { message } = error as Error;
  let shown =
    error instanceof XenError ? message : (/\b[A-Z]{4}\d{4}\b.*/.exec(message)?.[0] ?? message.split('\n')[0]);
  if (message.startsWith('No selector counterpart')) shown = 'fontoxpath cannot test for this type.';
  if (error instanceof RangeError && message.includes('call stack')) {
    shown = 'The query is nested, or calls itself, more deeply than fontoxpath can follow.';
  }
  return new QueryError(shown, 0, expression.length);
}
