// Line comments in languages whose strings may span lines, which therefore do not count as code for formatting.
import type { Range } from '../protocol';
import type { OpenDocument } from './documents';

const MARKS: [languages: RegExp, mark: RegExp][] = [
  [/^(?:shellscript|powershell|ruby|perl|r|dockerfile|makefile|php)$/, /(?:^|\s)#/],
  [/^(?:rust|php|fsharp)$/, /(?:^|\s)\/\//],
  [/^(?:sql|lua|haskell)$/, /(?:^|\s)--/],
];

/** Whether the first tag of the range stands in one. */
export function isInLineComment(document: OpenDocument, { start, end }: Range): boolean {
  const marks = MARKS.filter(([languages]) => languages.test(document.languageId));
  if (marks.length === 0) return false;
  const text = document.textIn({ start: { line: start.line, character: 0 }, end });
  const linesBefore = text.slice(0, Math.max(text.indexOf('<', start.character), 0)).split(/[\r\n]/);
  return marks.some(([, mark]) => mark.test(linesBefore.at(-1)!));
}
