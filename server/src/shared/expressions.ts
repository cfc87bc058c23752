/** False if the expression surely calls no function that reads a file. */
export function mayReadFiles(expression: string): boolean {
  return /\b(?:doc(?:-available)?|collection|unparsed-text[\w-]*|function-lookup)\s*[(#]/.test(expression);
}
