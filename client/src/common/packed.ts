// VS Code cannot show a compressed file or a part of an archive, so its text has a URI of its own.
import { type Stats, statSync } from 'node:fs';
import * as vscode from 'vscode';
import { hasGzipExtension, PART_IS_READ_ONLY, splitPart } from '../../../server/src/shared/file-names';

export const UNPACKED_SCHEME = 'xen-unpacked';

const GZIP_IS_READ_ONLY = 'VS Code cannot save a gzip file. Use the command "xen edit", which keeps it compressed.';

/** Where a document can be read. The name gives the language; as `.svg` it would open as a picture. */
export function readableUri(document: vscode.Uri | string): vscode.Uri {
  const uri = typeof document === 'string' ? vscode.Uri.parse(document) : document;
  if (uri.scheme !== 'file' || !(hasGzipExtension(uri.path) || archiveOf(uri))) return uri;
  const path = uri.path.replace(/\.gz$/i, '').replace(/\.svgz?$/i, '$&.xml');
  return uri.with({ scheme: UNPACKED_SCHEME, path, query: uri.path });
}

export function packedUri(unpacked: vscode.Uri): vscode.Uri {
  return unpacked.with({ scheme: 'file', path: unpacked.query, query: '' });
}

/** The URI of the file whose text a document shows. */
export function storedUri(shown: vscode.Uri): vscode.Uri {
  return shown.scheme === UNPACKED_SCHEME ? packedUri(shown) : shown;
}

/** Undefined for a file that is no part of an archive. */
export function archiveOf(file: vscode.Uri): vscode.Uri | undefined {
  const statsOf = (path: string): Stats | undefined => {
    try {
      return statSync(file.with({ path }).fsPath);
    } catch {
      return undefined;
    }
  };
  const part = splitPart(file.path, statsOf);
  return part && file.with({ path: part.archive });
}

/** Undefined unless the document is packed. It takes the URI of the file or of its text. */
export function whyReadOnly(document: vscode.Uri | string): string | undefined {
  const uri = readableUri(document);
  if (uri.scheme !== UNPACKED_SCHEME) return undefined;
  return archiveOf(packedUri(uri)) ? PART_IS_READ_ONLY : GZIP_IS_READ_ONLY;
}
