// Compiles `a.b[0].c()`: the steps, subscripts and calls that follow a value.
import { gpathName } from '../../languages/gpath';
import { adds } from './effects';
import type { Compiler, Evaluation, LinkEvaluator } from './evaluation';
import { missingMethod } from './explain';
import { methodsOf, type Overloads, signatureOf } from './methods';
import type { Method } from './methods/method';
import { appending, replacing } from './notes';
import { FIELDS, getAt, getProperty, isStep } from './operators';
import { caching, compileSearch, narrowingFor, PassingNodes } from './optimiser';
import { warnOfBareNode } from './pitfalls';
import type { Call, Chain, Descendants, Link, Property } from './syntax/ast';
import { BareNodes, hasNodes, Nodes, nodesIn, StepResults } from './values/nodes';
import { Pattern } from './values/patterns';
import { Closure, describe, type Evaluator, isList, isPathResult, mapMembers, type Value } from './values/value';

const TAKE_CONDITIONS = ['find', 'findAll', 'findIndexOf', 'any', 'every', 'count'];
const LOOPS = ['each', 'eachWithIndex'];
const OF_BARE_NODES = /^(?:name|text|localText|attributes|children|childNodes|parent|namespaceURI|toString|with)$/;
const SELECTING_METHODS = ['find', 'findAll', 'children', 'childNodes', 'parent'];

export function compileChain(compiler: Compiler, chain: Chain): Evaluator {
  const { head, links } = chain;
  const evaluateHead = compiler.compile(head);
  const evaluators = links.map((_, at) => compileLink(compiler, chain, at));
  return () => {
    let value = evaluateHead();
    let at = 0;
    try {
      for (; at < evaluators.length; at++) value = evaluators[at](value);
    } catch (error) {
      throw compiler.evaluation.notes.located(error, links[at]);
    }
    return value;
  };
}

function compileLink(compiler: Compiler, chain: Chain, at: number): LinkEvaluator {
  const { evaluation } = compiler;
  const { cursor } = evaluation;
  const link = chain.links[at];
  const collect: LinkEvaluator = (receiver) => (evaluation.receiversAtCursor.push(receiver), null);
  let evaluate = caching(compiler, link, () => {
    const plain = link.start === cursor ? collect : plainLink(compiler, link);
    const searching = compileSearch(compiler, chain.links.slice(at, at + 2), plain);
    return link.dot === '*.' ? spread(compiler, link, searching) : searching;
  });
  if (link.dot === '?.') evaluate = unlessNull(evaluate);
  if (link.start === cursor) return evaluate;
  if (link.type === 'property' && !compiler.scopes.isInClosure) {
    if (at === 0 && evaluation.rootNames.some((name) => name === chain.head))
      evaluate = orRootItself(evaluation, link, evaluate);
    evaluate = orAttribute(evaluation, chain, at, evaluate);
  }
  return link.type !== 'call' || SELECTING_METHODS.includes(link.name) ? recording(compiler, link, evaluate) : evaluate;
}

function plainLink(compiler: Compiler, link: Link): LinkEvaluator {
  if (link.type === 'call') return compileCall(compiler, link);
  if (link.type === 'property') return compileProperty(compiler, link);
  if (link.type === 'descendants') return compileDescendants(compiler.evaluation, link);
  const index = compiler.compile(link.index);
  const checkLookup = compiler.evaluation.lookupHints.linkChecker('getAt', link);
  return (receiver) => {
    const key = index();
    checkLookup?.(receiver, key);
    return getAt(receiver, key);
  };
}

function compileProperty({ evaluation }: Compiler, link: Property): LinkEvaluator {
  const { name, start } = link;
  const { notes, start: root } = evaluation;
  // A name with a prefix is looked up each time, since the prefix may be declared anew while the query runs.
  const step = isStep(name) && !name.includes(':') ? root.slurper.step(name) : undefined;
  const checkLookup = evaluation.lookupHints.linkChecker('getAt', link);
  return (receiver) => {
    const first = Array.isArray(receiver) ? receiver[0] : receiver;
    if (first instanceof BareNodes && !FIELDS.includes(name)) warnOfBareNode(notes, link);
    if (step && isPathResult(receiver) && !(receiver instanceof BareNodes))
      return receiver.with(step.from(receiver.ids), 'many', name);
    if (notes.expression[start] === '@' && isList(receiver)) {
      const dot = notes.expression.lastIndexOf(link.dot, start);
      const hint = `Groovy itself needs *.${notes.source(link)} to take an attribute from each member of a list.`;
      notes.hint('groovy', hint, { start: dot, end: start, text: '*.' });
    }
    checkLookup?.(receiver, name);
    return evaluation.made(getProperty(receiver, name));
  };
}

function compileCall(compiler: Compiler, call: Call): LinkEvaluator {
  const { evaluation } = compiler;
  const { notes, cursor } = evaluation;
  // Completion wants to see all members, and an unfinished closure would end `every` at the first.
  const name = call.name === 'every' && cursor && cursor > call.start && cursor < call.end ? 'collect' : call.name;
  const isAdding = adds(call);
  const use = TAKE_CONDITIONS.includes(name) ? 'tests' : LOOPS.includes(name) ? 'drops' : 'keeps';
  const evaluators = call.args.map((syntax) => {
    if (syntax.type === 'closure') return compiler.closure(syntax, use);
    return isAdding || name === 'call' ? compiler.stored(syntax) : compiler.compile(syntax);
  });
  const checkLookup = evaluation.lookupHints.linkChecker(name, call);
  const narrow = narrowingFor(compiler, call);
  const endsInClosure = call.args.at(-1)?.type === 'closure';

  const callWithArguments = (receiver: Value, overloads: Method<Value>[]): Value => {
    const args = evaluators.map((evaluate) => evaluate());
    const [first = null] = args;
    if (name === 'call' || (!endsInClosure && args.at(-1) instanceof Closure)) evaluation.countCall();
    if (!(first instanceof Closure)) checkLookup?.(receiver, first);
    const takesString = typeof receiver === 'string' && overloads[0].parameters[0]?.startsWith('string');
    if (takesString && first instanceof Pattern) args[0] = first.source;
    // Otherwise the methods of lists would look for the node among the string's characters.
    if (takesString && isPathResult(first))
      throw notes.error(`${name}() takes a string, not a node.`, call.args[0], appending(call.args[0], '.text()'));
    const method = overloads.find(({ accepts }) => accepts(args));
    if (!method) {
      const signatures = overloads.map((overload) => signatureOf(call.name, overload)).join(' or ');
      const given = args.map(describe).join(' and ') || 'nothing';
      throw notes.error(`The method is ${signatures}, but it is given ${given}.`, call);
    }
    const result = method.run(narrow ? narrow(receiver, first) : receiver, args);
    if (isAdding) evaluation.made(receiver);
    return result;
  };

  let methods: Overloads | undefined;
  let overloads: Method<Value>[] | undefined;
  return (receiver) => {
    if (call.atLeast !== undefined && isPathResult(receiver)) return receiver.text(call.atLeast);
    if (receiver instanceof PassingNodes)
      return name === 'count' ? receiver.length : receiver.with(receiver.ids, 'list');
    if (receiver instanceof BareNodes && receiver.shape === 'one' && !OF_BARE_NODES.test(name))
      warnOfBareNode(notes, call);
    // Most calls meet one kind of receiver, so the method is looked up only when that changes.
    if (methods !== methodsOf(receiver)) {
      methods = methodsOf(receiver);
      overloads = methods.get(name);
      if (name === 'contains' && isPathResult(receiver)) {
        const text = 'On nodes, contains() looks for a node, not for text.';
        notes.hint('pitfall', text, replacing(call, `text().${notes.source(call)}`));
      }
    }
    if (!overloads && receiver !== null) throw missingMethod(notes, call, receiver);
    if (!overloads) {
      const advice = 'which Groovy itself allows only with ?. in place of the dot';
      notes.hint('groovy', `${call.name}() is called on null, ${advice}.`);
      return null;
    }
    // A call such as `name()` has nothing to check.
    const isPlain = evaluators.length === 0 && overloads[0].parameters.length === 0 && !checkLookup;
    return evaluation.made(isPlain ? overloads[0].run(receiver, []) : callWithArguments(receiver, overloads));
  };
}

function compileDescendants({ notes, start: root }: Evaluation, link: Descendants): LinkEvaluator {
  return unlessNull((receiver) => {
    if ([receiver].flat().every((it) => it instanceof Nodes))
      return root.with(nodesIn([receiver]), 'list').descendants(link.name);
    const message = `.. looks below nodes, but is given ${describe(receiver)}. For a range, put spaces round it.`;
    throw notes.error(message, link, { start: link.start - '..'.length, end: link.start, text: ' .. ' });
  });
}

function unlessNull(evaluate: LinkEvaluator): LinkEvaluator {
  return (receiver) => (receiver === null ? null : evaluate(receiver));
}

function spread({ evaluation }: Compiler, link: Link, evaluate: LinkEvaluator): LinkEvaluator {
  const evaluateMember = unlessNull(evaluate);
  const step =
    link.type === 'property' && isStep(link.name) && link.start !== evaluation.cursor ? link.name : undefined;
  return unlessNull((receiver) =>
    step !== undefined && receiver instanceof Nodes && !(receiver instanceof BareNodes)
      ? StepResults.of(receiver, step)
      : evaluation.made(mapMembers(receiver, evaluateMember)),
  );
}

/** As in E4X's `doc.r.g`, where there is no such child, a first step may name the root element. */
function orRootItself({ start: root, notes }: Evaluation, link: Property, step: LinkEvaluator): LinkEvaluator {
  if (link.name.replace(/.*:/, '') !== root.name()) return step;
  return (receiver) => {
    const children = step(receiver);
    if (receiver !== root || hasNodes(children)) return children;
    const dot = notes.expression.lastIndexOf(link.dot, link.start);
    const isWhole = dot === 0 && link.end === notes.expression.length;
    const hint = `${link.name} is read as the root element. In Groovy, the variable is the root element already.`;
    notes.hint('groovy', hint, ...(isWhole ? [] : [{ start: dot, end: link.end, text: '' }]));
    return root;
  };
}

const readsValue = (link: Link): boolean =>
  link.type === 'subscript'
    ? link.index.type !== 'template'
    : link.type === 'call' && !['size', 'isEmpty'].includes(link.name);

/** As in E4X's `g[0].id`, where there is no such child, a last step may name an attribute. */
function orAttribute(evaluation: Evaluation, { links }: Chain, at: number, step: LinkEvaluator): LinkEvaluator {
  const link = links[at] as Property;
  const isLast = at === links.findLastIndex(({ type }) => type === 'property') && links.slice(at + 1).every(readsValue);
  if (!isLast || /^[@*.]/.test(link.name)) return step;
  const name = `@${link.name}`;
  return (receiver) => {
    const children = step(receiver);
    if (hasNodes(children) || !hasNodes(receiver)) return children;
    const attributes = getProperty(receiver, name);
    if (!hasNodes(attributes)) return children;
    evaluation.tookAttributeForChild = true;
    const hint = `There is no child ${link.name}, so it is read as the attribute. Groovy needs ${gpathName(name)}.`;
    evaluation.notes.hint('groovy', hint, replacing(link, gpathName(name)));
    return attributes;
  };
}

/** Records whether the link finds anything, to explain an empty result. */
function recording(compiler: Compiler, link: Link, evaluate: LinkEvaluator): LinkEvaluator {
  const record = compiler.evaluation.recordOf(link, compiler.scopes.isInClosure);
  let withoutNodes: Value = null;
  return (receiver) => {
    const result = evaluate(receiver);
    if (record.hasSucceeded || receiver === withoutNodes) return result;
    const isSelection = result === null || result instanceof Nodes || Array.isArray(result);
    if (hasNodes(receiver)) record.add(receiver, !isSelection || hasNodes(result));
    else withoutNodes = receiver;
    return result;
  };
}
