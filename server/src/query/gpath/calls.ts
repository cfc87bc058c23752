import { adds } from './effects';
import type { Compiler, LinkEvaluator } from './evaluation';
import { narrowingFor } from './joins';
import { kindOf, methodsOf, nearestMethod, signatureOf } from './methods';
import type { Method } from './methods/method';
import { STRING_METHODS } from './methods/strings';
import { appending, type Notes, replacing } from './notes';
import { warnOfBareNode } from './pitfalls';
import { PassingNodes } from './search';
import type { Call } from './syntax/ast';
import { BareNodes } from './values/nodes';
import { Closure, describe, isList, isPathResult, type Value } from './values/value';

const TAKE_CONDITIONS = ['find', 'findAll', 'findIndexOf', 'any', 'every', 'count'];
const LOOPS = ['each', 'eachWithIndex'];
const OF_BARE_NODES = /^(?:name|text|localText|attributes|children|childNodes|parent|namespaceURI|toString|with)$/;
const NO_ARGUMENTS: Value[] = [];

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
  const checkLookup = evaluation.lookups.linkChecker(name, call);
  const narrow = narrowingFor(compiler, call);
  let kind: string | undefined;
  let overloads: Method<Value>[] | undefined;
  return (receiver) => {
    if (call.atLeast !== undefined && isPathResult(receiver)) return receiver.text(call.atLeast);
    if (receiver instanceof PassingNodes && receiver.search === call)
      return name === 'count' ? receiver.length : receiver;
    if (receiver instanceof BareNodes && receiver.shape === 'one' && !OF_BARE_NODES.test(name))
      warnOfBareNode(notes, call);
    if (kind !== kindOf(receiver)) {
      overloads = methodsOf((kind = kindOf(receiver))).get(name);
      if (name === 'contains' && isPathResult(receiver)) {
        const text = 'On nodes, contains() looks for a node, not for text.';
        notes.hint('pitfall', text, replacing(call, `text().${notes.source(call)}`));
      }
    }
    if (!overloads) {
      if (receiver === null) return noteNull(notes, call);
      throw missingMethod(notes, call, receiver);
    }
    if (evaluators.length === 0) checkLookup?.(receiver, null);
    if (evaluators.length === 0 && overloads[0].parameters.length === 0)
      return evaluation.made(overloads[0].run(receiver, NO_ARGUMENTS));
    const args = evaluators.map((evaluate) => evaluate());
    if (name === 'call' || (call.args.at(-1)?.type !== 'closure' && args.at(-1) instanceof Closure))
      evaluation.countCall();
    if (args.length > 0 && !(args[0] instanceof Closure)) checkLookup?.(receiver, args[0]);
    // Otherwise the methods of lists would look for the node among the string's characters.
    if (kind === 'string' && isPathResult(args[0] ?? null) && STRING_METHODS[name]?.parameters[0] === 'string')
      throw notes.error(`${name}() takes a string, not a node.`, call.args[0], appending(call.args[0], '.text()'));
    for (const method of overloads) {
      if (!method.accepts(args)) continue;
      const result = method.run(narrow ? narrow(receiver, args[0]) : receiver, args);
      if (isAdding) evaluation.made(receiver);
      return evaluation.made(result);
    }
    throw wrongArguments(notes, call, overloads, args);
  };
}

function noteNull(notes: Notes, call: Call): null {
  notes.hint(
    'groovy',
    `${call.name}() is called on null, which Groovy itself allows only with ?. in place of the dot.`,
  );
  return null;
}

function missingMethod(notes: Notes, call: Call, receiver: Value): Error {
  const { name, start } = call;
  const message = `There is no method ${name}() on ${describe(receiver)}.`;
  // E4X counts nodes with it.
  if (name === 'length' && isPathResult(receiver) && receiver.length > 1) {
    return notes.error(`${message} Count them with size().`, call, replacing(call, 'size()'));
  }
  if (isPathResult(receiver) && methodsOf('string').has(name)) {
    return notes.error(`${message} Take the text() first.`, call, { start, end: start, text: 'text().' });
  }
  if (isList(receiver) && receiver.length > 0 && methodsOf(kindOf(receiver.at(0)!)).has(name)) {
    const dot = { start: notes.expression.lastIndexOf(call.dot, start), end: start };
    return notes.error(`${message} Call it on each member with *.${name}().`, call, replacing(dot, '*.'));
  }
  if (isList(receiver) && receiver.length === 0 && methodsOf('nodes').has(name)) {
    return notes.error(`${message} The list is empty; *.${name}() would call it on each member.`, call);
  }
  return unknownMethod(notes, call, message, methodsOf(kindOf(receiver)).keys());
}

export function unknownMethod(
  notes: Notes,
  { name, start, dot }: Call,
  message: string,
  known: Iterable<string>,
): Error {
  const span = { start, end: start + name.length };
  if (name === 'attribute') {
    // Unlike `@name`, this gives a string or null, as XmlParser does.
    const replacement = replacing(span, `attributes()${dot}get`);
    return notes.error(`${message} It is XmlParser's; XmlSlurper has attributes() and @name.`, span, replacement);
  }
  const { near, isLikely } = nearestMethod(name, known);
  return notes.error(`${message} The nearest is ${near}().`, span, ...(isLikely ? [replacing(span, near)] : []));
}

function wrongArguments(notes: Notes, call: Call, overloads: Method<Value>[], args: Value[]): Error {
  const signatures = overloads.map((overload) => signatureOf(call.name, overload)).join(' or ');
  return notes.error(
    `The method is ${signatures}, but it is given ${args.map(describe).join(' and ') || 'nothing'}.`,
    call,
  );
}
