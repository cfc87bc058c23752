// Generated code, for the user of an editor that has no command of its own for it.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type CancellationToken, MessageType } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { targetInfo } from '../../codegen/builders/set-up';
import { LANGUAGES } from '../../languages';
import type { CodeLanguage, ConvertResult, InsertParams, InsertResult } from '../../protocol';
import { failureOf } from '../../query/run-query';
import type { Server } from '../server';
import { insert } from './insert';

/** Has the client change the file. Where it cannot, or the code has no right place, the code is shown. */
export async function insertChosen(server: Server, params: InsertParams, token: CancellationToken): Promise<void> {
  const { uri, target } = params;
  const loops = server.settings.of(uri).convert?.loops;
  const refuse = (error: unknown): InsertResult => ({ edits: [], warnings: [], error: failureOf(error) });
  const { edits, warnings, code, version, error } = await insert(server, { ...params, loops }, token).catch(refuse);
  if (error) server.tell(MessageType.Error, `Nothing was inserted. ${error.message}`);
  const { applyEdit, workspaceEdit } = server.client.capabilities?.workspace ?? {};
  const edit = workspaceEdit?.documentChanges
    ? { documentChanges: [{ textDocument: { uri, version: version! }, edits }] }
    : { changes: { [uri]: edits } };
  const mayApply = applyEdit && !error && version === server.documents.open(uri)?.version;
  if (mayApply && (await server.connection.workspace.applyEdit({ label: 'Convert to Builder Code', edit })).applied) {
    for (const warning of warnings) server.tell(MessageType.Warning, warning);
  } else if (code) void showCode(server, code, { language: targetInfo(target).language, warnings });
}

/** Writes the code to a temporary file, which the client opens if it can. */
export async function showCode(
  server: Server,
  code: string,
  result: Pick<ConvertResult, 'language' | 'warnings'>,
): Promise<void> {
  const file = written(code, result.language as CodeLanguage | 'json');
  const canOpen = file && server.client.capabilities?.window?.showDocument?.support;
  const isOpen = canOpen && (await open(server, file).catch(() => false));
  // Some editors have only one line for a message, so the file is named first.
  if (!isOpen) server.tell(MessageType.Info, file ? `The code is in ${file}\n\n${code}` : code);
  for (const warning of result.warnings) server.tell(MessageType.Warning, warning);
}

/** Undefined if there is no room for a temporary file. */
function written(code: string, language: CodeLanguage | 'json'): string | undefined {
  try {
    const file = scratchFile(language === 'json' ? language : LANGUAGES[language].extensions[0]);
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
