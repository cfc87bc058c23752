// GPath as Groovy 4's XmlSlurper means it.
import { isNode, QueryError, reused, type Answer, type Engine, type Match, type Query } from '../engine';
import { complete } from './complete';
import { evaluate, readGPath } from './evaluate';
import { explain, explainError, explainUnquotedName } from './explain';
import { Notes } from './notes';
import { warnOfEach } from './pitfalls';
import { matchesOf } from './results';
import { slurpedText } from './slurper';
import { hidesCode, LOST_LINE_END } from './syntax/pasted';

export const gpathEngine: Engine = {
  check: (expression, variables) => void readGPath(expression, variables),
  run,
  textOf: slurpedText,
  complete,
};

/** `println` makes an empty line of a path that finds nothing. */
function isBlank(matches: ArrayLike<Match>): boolean {
  return Array.prototype.every.call(matches, (match: Match) => !isNode(match) && match.text === '');
}

function run(query: Query): Answer {
  try {
    const script = reused(query, 'syntax', () => readGPath(query.expression, query.variables));
    const { evaluation, value, error } = evaluate(script, query);
    if (error) throw query.explains === false ? error : explainError(error, evaluation);
    const matches = matchesOf(value);
    if (!evaluation.effects.prints) warnOfEach(evaluation.notes, script.result, evaluation.hasEffects);
    if (hidesCode(query.expression.slice(script.result.end))) evaluation.notes.hint('pitfall', LOST_LINE_END);
    const hasRunOut =
      query.explains !== false && explain(evaluation, value === false || value === 0 || isBlank(matches));
    return { matches, hints: evaluation.notes.hints, corrections: [...evaluation.notes.corrections], hasRunOut };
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
