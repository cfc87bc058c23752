import { closest } from 'fastest-levenshtein';
import { nearest } from '../nearest';
import { adds } from './effects';
import type { Compiler, LinkEvaluator } from './evaluation';
import { narrowingFor } from './joins';
import { METHODS, methodsOf, type Overloads, signatureOf } from './methods';
import type { Method } from './methods/method';
import { appending, type Notes, replacing } from './notes';
import { warnOfBareNode } from './pitfalls';
import { PassingNodes } from './search';
import type { Call } from './syntax/ast';
import { BareNodes } from './values/nodes';
import { Pattern } from './values/patterns';
import { Closure, describe, isList, isPathResult, type Value } from './values/value';

const TAKE_CONDITIONS = ['find', 'findAll', 'findIndexOf', 'any', 'every', 'count'];
const LOOPS = ['each', 'eachWithIndex'];
const OF_BARE_NODES = /^(?:name|text|localText|attributes|children|childNodes|parent|namespaceURI|toString|with)$/;
/** What people who know other languages call a method. */
const FOREIGN_NAMES: Record<string, string> = {
  filter: 'findAll',
  map: 'collect',
  flatMap: 'collectMany',
  reduce: 'inject',
  some: 'any',
  forEach: 'each',
  distinct: 'unique',
  includes: 'contains',
  avg: 'average',
  length: 'size',
  value: 'text',
};

export function compileCall(compiler: Compiler, call: Call): LinkEvaluator {
  const { evaluation } = compiler;
  const { notes, cursor } = evaluation;
  // Completion wants to see all members, and an unfinished closure would end `every` at the first.
  const name = call.name === 'every' && cursor && cursor > call.start && cursor < call.end ? 'collect' : call.name;
  const isAdding = adds(call);
  const use = TAKE_CONDITIONS.includes(name) ? 'tests' : LOOPS.includes(name) ? 'drops' : 'keeps';
  const evaluators = call.args.map((syntax) => {
    if (syntax.type === 'closure') return compiler.closure(syntax, use);
    return isAdding ? compiler.stored(syntax) : compiler.compile(syntax);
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
    if (receiver instanceof PassingNodes && receiver.search === call)
      return name === 'count' ? receiver.length : receiver;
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

function missingMethod(notes: Notes, call: Call, receiver: Value): Error {
  const { name, start } = call;
  const message = `There is no method ${name}() on ${describe(receiver)}.`;
  // E4X counts nodes with it.
  if (name === 'length' && isPathResult(receiver) && receiver.length > 1) {
    return notes.error(`${message} Count them with size().`, call, replacing(call, 'size()'));
  }
  if (isPathResult(receiver) && METHODS.string.has(name)) {
    return notes.error(`${message} Take the text() first.`, call, { start, end: start, text: 'text().' });
  }
  if (isList(receiver) && receiver.length > 0 && methodsOf(receiver.at(0)!).has(name)) {
    const dot = { start: notes.expression.lastIndexOf(call.dot, start), end: start };
    return notes.error(`${message} Call it on each member with *.${name}().`, call, replacing(dot, '*.'));
  }
  if (isList(receiver) && receiver.length === 0 && METHODS.nodes.has(name)) {
    return notes.error(`${message} The list is empty; *.${name}() would call it on each member.`, call);
  }
  return unknownMethod(notes, call, message, [...methodsOf(receiver).keys()]);
}

export function unknownMethod(notes: Notes, { name, start, dot }: Call, message: string, known: string[]): Error {
  const span = { start, end: start + name.length };
  if (name === 'attribute') {
    // Unlike `@name`, this gives a string or null, as XmlParser does.
    const replacement = replacing(span, `attributes()${dot}get`);
    return notes.error(`${message} It is XmlParser's; XmlSlurper has attributes() and @name.`, span, replacement);
  }
  const likely = known.includes(FOREIGN_NAMES[name]) ? FOREIGN_NAMES[name] : nearest(name, known);
  const replacements = likely ? [replacing(span, likely)] : [];
  return notes.error(`${message} The nearest is ${likely ?? closest(name, known)}().`, span, ...replacements);
}
