// XML to JSON and back. The result opens as a new document.
import type { Range } from '../../../server/src/protocol';
import { showWarnings } from '../common/commands';
import { activeEditor, activeSource, indentUnit, showUntitled, xmlIndentFor } from '../common/documents';
import { ownSelection } from '../common/jumps';
import { fromRange } from '../common/ranges';
import { client } from '../server/xen-client';

/** VS Code gives extensions no longer document. */
const MAX_CHARACTERS = 50 * 1024 * 1024;

/** A code action passes its range. Otherwise it takes the selection, or else the document. */
export async function convertToJson(given?: Range): Promise<void> {
  const { uri, editor } = activeSource();
  const selection = editor && ownSelection(editor);
  const range = given ?? (selection && fromRange(selection));
  const indent = editor && indentUnit(editor.options);
  const params = { uri: uri.toString(), range, indent, target: 'json' };
  const { code, warnings } = await client.requestOrThrow('xen/convert', params);
  await show('json', `${code}\n`, warnings);
}

export async function convertToXml(): Promise<void> {
  const { document, selection } = activeEditor();
  const text = document.getText(selection.isEmpty ? undefined : selection);
  const { xml, warnings } = await client.requestOrThrow('xen/fromJson', { text, indent: xmlIndentFor(document.uri) });
  await show('xml', xml, warnings);
}

async function show(language: string, text: string, warnings: string[]): Promise<void> {
  if (text.length > MAX_CHARACTERS)
    throw new Error(`The result is too large to open. Run "xen convert ${language}" in a terminal.`);
  await showUntitled(language, text);
  showWarnings(warnings.join(' '));
}
