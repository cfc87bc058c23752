// GPath as Groovy 4's XmlSlurper means it.
import { isNode, QueryError, reused, type Answer, type Engine, type Match, type Query } from '../engine';
import { complete } from './complete';
import { evaluate, readGPath } from './evaluate';
import { explain, explainError, explainUnquotedName } from './explain';
import { Notes } from './notes';
import { warnOfEach } from './pitfalls';
import { matchesOf } from './results';
import { hidesCode, LOST_LINE_END } from './syntax/pasted';
import { slurpedText } from './values/nodes';

export const gpathEngine: Engine = {
  check: (expression, variables) => void readGPath(expression, variables),
  run,
  textOf: slurpedText,
  complete,
};

function run(query: Query): Answer {
  try {
    const script = reused(query, 'syntax', () => readGPath(query.expression, query.variables));
    const evaluation = evaluate(script, query);
    const { result, notes, effects, hasEffects } = evaluation;
    if (result instanceof QueryError) throw query.explains === false ? result : explainError(result, evaluation);
    const matches = matchesOf(result);
    if (!effects.prints) warnOfEach(notes, script.result, hasEffects);
    if (hidesCode(query.expression.slice(script.result.end))) notes.hint('pitfall', LOST_LINE_END);
    // `println` makes an empty line of a path that finds nothing.
    const isBlank = Array.prototype.every.call(matches, (match: Match) => !isNode(match) && match.text === '');
    const isEmpty = result === false || result === 0 || isBlank;
    const hasRunOut = query.explains !== false && explain(evaluation, isEmpty);
    return { matches, hints: notes.hints, corrections: [...notes.corrections], hasRunOut };
  } catch (error) {
    const notes = new Notes(query.expression);
    const whole = { start: 0, end: query.expression.length };
    if (error instanceof QueryError) throw explainUnquotedName(error, query.tree, notes);
    // The stack is full: of a value that is nested thousands deep, or of calls that each nest a lot.
    if (error instanceof RangeError)
      throw notes.error('A list, a map or a call is nested too deeply to be read.', whole);
    throw notes.located(error, whole);
  }
}
