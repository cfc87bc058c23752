import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';

/** It holds nothing of a document. The policy lets only Xen's own script run, and lets nothing leave. */
export function pageFor(webview: vscode.Webview, extension: vscode.Uri): string {
  const nonce = randomUUID();
  const address = (file: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(extension, 'dist', file)).toString();
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'; img-src data:`;
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="UTF-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <link rel="stylesheet" nonce="${nonce}" href="${address('table.css')}">
  </head>
  <body data-vscode-context='{"preventDefaultContextMenuItems": true}'>
    <header>
      <input id="search" aria-label="Filter rows" placeholder="Filter rows" spellcheck="false">
      <span id="count" role="status">Loading…</span>
    </header>
    <p id="problem" role="alert"></p>
    <main id="grid"></main>
    <script nonce="${nonce}" src="${address('table.js')}"></script>
  </body>
</html>`;
}
