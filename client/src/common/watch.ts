import * as vscode from 'vscode';

export type TextChanges = readonly vscode.TextDocumentContentChangeEvent[];

/** Tells of each file that is changed, created or deleted on disk. */
export function watchFiles(
  pattern: vscode.GlobPattern,
  listener: (uri: vscode.Uri, type: vscode.FileChangeType) => void,
): vscode.Disposable {
  const watcher = vscode.workspace.createFileSystemWatcher(pattern);
  watcher.onDidChange((uri) => listener(uri, vscode.FileChangeType.Changed));
  watcher.onDidCreate((uri) => listener(uri, vscode.FileChangeType.Created));
  watcher.onDidDelete((uri) => listener(uri, vscode.FileChangeType.Deleted));
  return watcher;
}

/** It watches the whole folder, since the file's name could be taken for a glob. */
export function watchFile(file: vscode.Uri, listener: (type: vscode.FileChangeType) => void): vscode.Disposable {
  const siblings = new vscode.RelativePattern(vscode.Uri.joinPath(file, '..'), '*');
  return watchFiles(siblings, (uri, type) => uri.toString() === file.toString() && listener(type));
}

/** Tells of each edit. Closing a document may discard unsaved text, so that is told too, with no changes. */
export function watchTexts(listener: (uri: vscode.Uri, changes: TextChanges) => void): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument(
      ({ document, contentChanges }) => contentChanges.length > 0 && listener(document.uri, contentChanges),
    ),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => listener(uri, [])),
  );
}

/** Tells of the editors on show, the active one last, and from then on of each that becomes active. */
export function watchActiveEditor(listener: (editor: vscode.TextEditor) => void): vscode.Disposable {
  for (const editor of [...vscode.window.visibleTextEditors, vscode.window.activeTextEditor])
    if (editor) listener(editor);
  return vscode.window.onDidChangeActiveTextEditor((editor) => editor && listener(editor));
}
