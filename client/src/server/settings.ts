import * as vscode from 'vscode';
import type { ServerSettings } from '../../../server/src/protocol';

const RED_HAT_XML = 'redhat.vscode-xml';
const RED_HAT_OFFERS = ['diagnostics', 'formatting', 'structure'] as const;

/** The `xen` settings of a folder or of the window, with what only the editor can decide decided. */
export function serverSettings(folder?: vscode.Uri): ServerSettings {
  const settings = vscode.workspace.getConfiguration(undefined, folder).get<ServerSettings>('xen') ?? {};
  // An enabled extension is listed before it has activated, which it does for the same documents as Xen.
  const auto = vscode.extensions.getExtension(RED_HAT_XML) ? 'off' : 'on';
  const decided = RED_HAT_OFFERS.map((name) => [name, settings[name] === 'auto' ? auto : settings[name]]);
  return { ...settings, ...Object.fromEntries(decided), untrusted: !vscode.workspace.isTrusted };
}

export function onDidChangeServerSettings(listener: () => void): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('xen') && listener()),
    vscode.extensions.onDidChange(listener),
    vscode.workspace.onDidGrantWorkspaceTrust(listener),
  );
}
