// What the query box offers for a query on many files.
import { expect, test, vi } from 'vitest';
import { answerView, manyFilesRows } from '../../../client/src/query/views';

vi.mock('vscode', () => ({ ThemeIcon: class {}, QuickPickItemKind: { Separator: -1 } }));

const NOTHING = { dialect: 'gpath', total: 0, items: [], hints: [], hintCodes: [], corrections: [], wellFormed: true };

/** The first row that fills the box, as Tab takes it. */
function afterTab(expression, completions) {
  const preview = answerView({ expression, isPinned: false, sample: 'pom.xml alone' }, NOTHING, completions);
  const rows = [...manyFilesRows(expression, false, preview), ...preview.rows];
  return rows.find(({ action }) => action?.kind === 'fill').action.expression;
}

test('Tab turns a plain word into a search of the values', () => {
  expect(afterTab('org.junit', [])).toContain("//text()[contains(., 'org.junit')]");
});

test('Tab completes a half-typed path that looks like a word', () => {
  const name = { kind: 'element', label: 'dependencies', text: 'dependencies', start: 8, end: 11, count: 1 };
  expect(afterTab('project.dep', [name])).toBe('project.dependencies');
});
