/** False if the expression surely calls no function that reads a file. */
export function mayReadFiles(expression: string): boolean {
  return /\b(?:doc(?:-available)?|collection|unparsed-text[\w-]*|function-lookup)\s*[(#]/.test(expression);
}

export const EDITS_ONE_BY_ONE =
  'An edit asks each file on its own. Change the query so that the files are not asked together.';

export const ROW_HAS_CHANGED = 'The row has changed meanwhile. Try again.';
