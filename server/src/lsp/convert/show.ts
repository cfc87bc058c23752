// Generated code, put before the user of an editor that cannot insert it. The XML is never touched.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MessageType } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { LANGUAGES } from '../../languages';
import type { CodeLanguage, ConvertResult } from '../../protocol';
import { withImports } from '../../shared/targets';
import type { Server } from '../server';

/** Writes the code to a temporary file, which the client opens if it can. */
export async function showCode(server: Server, result: ConvertResult): Promise<void> {
  const code = withImports(result);
  const file = written(code, result.language as CodeLanguage);
  const canOpen = file && server.client.capabilities?.window?.showDocument?.support;
  const isOpen = canOpen && (await open(server, file).catch(() => false));
  // Some editors have only one line for a message, so the file is named first.
  if (!isOpen) server.tell(MessageType.Info, file ? `The code is in ${file}\n\n${code}` : code);
  for (const warning of result.warnings) server.tell(MessageType.Warning, warning);
}

/** Undefined if there is no room for a temporary file. */
function written(code: string, language: CodeLanguage): string | undefined {
  try {
    const file = scratchFile(LANGUAGES[language].extensions[0]);
    writeFileSync(file, code);
    return file;
  } catch {
    return undefined;
  }
}

async function open({ connection }: Server, file: string): Promise<boolean> {
  return (await connection.window.showDocument({ uri: URI.file(file).toString(), takeFocus: true })).success;
}

let scratchFolder: string | undefined;
let scratchFiles = 0;

/** A new name in a folder that only this user can read, and that is removed when the server exits. */
function scratchFile(extension: string): string {
  if (!scratchFolder) {
    const made = (scratchFolder = mkdtempSync(join(tmpdir(), 'xen-code-')));
    process.on('exit', () => rmSync(made, { recursive: true, force: true }));
  }
  return join(scratchFolder, `Builder${++scratchFiles}.${extension}`);
}
