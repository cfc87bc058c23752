// A match that Xen has selected is not a selection that the user made to act on.
import type * as vscode from 'vscode';

let last: { uri: string; range: vscode.Range } | undefined;

/** Call before the match is selected. */
export function noteJump(uri: string, range: vscode.Range | undefined): void {
  last = range && { uri, range };
}

/** Once something else has been selected, the same range counts as the user's own. */
export function isJump({ uri }: vscode.TextDocument, range: vscode.Range): boolean {
  if (last?.uri !== uri.toString()) return false;
  if (last.range.isEqual(range)) return true;
  if (!range.isEmpty) last = undefined;
  return false;
}
