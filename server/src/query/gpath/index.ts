// GPath as Groovy 4's XmlSlurper means it.
import { QueryError, type Answer, type Engine, type Query } from '../engine';
import { complete } from './complete';
import { evaluate, readGPath } from './evaluate';
import { explain, explainUnquotedName } from './explain';
import { Notes } from './notes';
import { matchesOf } from './results';
import { slurpedText } from './slurper';

export const gpathEngine: Engine = {
  check: (expression) => void readGPath(expression),
  run,
  textOf: slurpedText,
  complete,
};

function run(query: Query): Answer {
  try {
    const { evaluation, value, error } = evaluate(readGPath(query.expression), query);
    if (error) throw error;
    const matches = matchesOf(value);
    if (query.explains !== false) explain(evaluation, matches.length === 0 || value === false || value === 0);
    return { matches, hints: [...evaluation.notes.hints], corrections: [...evaluation.notes.corrections] };
  } catch (error) {
    const notes = new Notes(query.expression);
    const whole = { start: 0, end: query.expression.length };
    if (error instanceof QueryError) throw explainUnquotedName(error, query.tree, notes);
    // Only a value that `inject` has nested thousands deep gets here.
    if (error instanceof RangeError) throw notes.error('A list or a map is nested too deeply to be read.', whole);
    throw notes.located(error, whole);
  }
}
