import { runQuery, textOf } from '../../server/src/query/run-query';
import { parse } from '../../server/src/tree/parse';

export const CURSOR = '‸';

/** Splits a fixture into its text and the offset of its cursor mark. */
export function atCursor(fixture) {
  return { text: fixture.replace(CURSOR, ''), offset: fixture.indexOf(CURSOR) };
}

/** Runs a query, and adds the text of each match as `values`. */
export function ask(xml, expression, options = {}) {
  const tree = parse(xml);
  const outcome = runQuery({ tree, expression, ...options });
  return { ...outcome, values: Array.from(outcome.matches, (match) => textOf(tree, outcome.dialect, match)) };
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
