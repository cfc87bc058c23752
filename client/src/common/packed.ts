// VS Code cannot show a compressed file, so its text has a URI of its own.
import * as vscode from 'vscode';
import { hasGzipExtension } from '../../../server/src/shared/file-names';

export const UNPACKED_SCHEME = 'xen-unpacked';

export const PACKED_IS_READ_ONLY =
  'VS Code cannot save a gzip file. Use the command "xen edit", which keeps it compressed.';

/** Where a document can be read. The name gives the language; as `.svg` it would open as a picture. */
export function readableUri(document: vscode.Uri | string): vscode.Uri {
  const uri = typeof document === 'string' ? vscode.Uri.parse(document) : document;
  if (uri.scheme !== 'file' || !hasGzipExtension(uri.path)) return uri;
  const path = uri.path.replace(/\.gz$/i, '').replace(/\.svgz?$/i, '$&.xml');
  return uri.with({ scheme: UNPACKED_SCHEME, path, query: uri.path });
}

export function packedUri(unpacked: vscode.Uri): vscode.Uri {
  return unpacked.with({ scheme: 'file', path: unpacked.query, query: '' });
}

/** True for the file and for its text. */
export function isPacked(uri: string): boolean {
  return readableUri(uri).scheme === UNPACKED_SCHEME;
}
