import { planEdit } from '../../server/src/edits/plan';
import { applyEdits } from '../../server/src/edits/text-edits';
import { runQuery, textOf } from '../../server/src/query/run-query';
import { readText } from '../../server/src/tree/read';
import { countSteps, watched } from './work';

export const CURSOR = '‸';

/** Splits a fixture into its text and the offset of its cursor mark. */
export function atCursor(fixture) {
  return { text: fixture.replace(CURSOR, ''), offset: fixture.indexOf(CURSOR) };
}

/** Runs a query, gives its hints as text, and adds the text of each match as `values`. */
export function ask(xml, expression, { html, ...options } = {}) {
  const tree = readText(xml, { html });
  const outcome = runQuery({ tree, expression, ...options });
  return {
    ...outcome,
    hints: outcome.hints.map(({ text }) => text),
    values: Array.from(outcome.matches, (match) => textOf(tree, outcome.dialect, match)),
  };
}

/** Runs a query, and gives the steps that it took and the text of each match. */
export function measure(xml, expression, options = {}) {
  const tree = watched(readText(xml, {}));
  let outcome;
  const steps = countSteps(() => (outcome = runQuery({ tree, expression, ...options })));
  return { steps, values: Array.from(outcome.matches, (match) => textOf(tree, outcome.dialect, match)) };
}

/** The text after an edit of what the expression finds. */
export function edited(text, expression, operation, { html, ...options } = {}) {
  const query = { tree: readText(text, { html }), expression, ...options };
  const { matches, dialect, error } = runQuery(query);
  if (error) throw new Error(error.message);
  return applyEdits(text, planEdit(query.tree, matches, operation, { query: { ...query, dialect } }).edits);
}

/** All that a tree says, in a form that `toEqual` can compare. */
export function describeTree(tree) {
  return Array.from({ length: tree.size }, (_, node) => ({
    kind: tree.kind(node),
    name: tree.name(node).qualified,
    uri: tree.name(node).uri,
    parent: tree.parent(node),
    subtreeEnd: tree.subtreeEnd(node),
    written: tree.isWritten(node),
    value: tree.value(node),
    ...tree.span(node),
  }));
}
