import * as vscode from 'vscode';
import type { ServerSettings } from '../../../server/src/protocol';

const RED_HAT_XML = 'redhat.vscode-xml';

/** The `xen` settings of a folder or of the window, with what only the editor can decide decided. */
export function serverSettings(folder?: vscode.Uri): ServerSettings {
  const settings = vscode.workspace.getConfiguration(undefined, folder).get<ServerSettings>('xen') ?? {};
  if (settings.diagnostics !== 'auto') return settings;
  // An enabled extension is listed before it has activated, which it does for the same documents as Xen.
  return { ...settings, diagnostics: vscode.extensions.getExtension(RED_HAT_XML) ? 'off' : 'on' };
}

export function onDidChangeServerSettings(listener: () => void): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('xen') && listener()),
    vscode.extensions.onDidChange(listener),
  );
}
