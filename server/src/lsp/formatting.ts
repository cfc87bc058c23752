// Pretty-Print and Minify, as a request of Xen's and as LSP's formatter.
import * as lsp from 'vscode-languageserver';
import { languageOf } from '../languages';
import type { FormatParams, FormatResult, Range, TextEdit } from '../protocol';
import { failureOf } from '../query/run-query';
import { hasHtmlExtension } from '../shared/file-names';
import { formatTask, type Formatting } from '../tasks/format';
import { XenError } from '../tree/errors';
import { hasXhtmlExtension } from '../tree/html/signs';
import type { OpenDocument } from './documents';
import { invalidParams, requireRange, requireStrings } from './params';
import type { Server } from './server';

const MAX_TAB_SIZE = 64;

export function serveFormatting(server: Server): void {
  const isWanted = (): boolean => server.settings.general.formatting !== 'off';
  /** LSP's answer has no room for a reason, so that goes to the user as a message. */
  async function prettyPrint(
    { textDocument: { uri }, options }: lsp.DocumentFormattingParams,
    signal: AbortSignal,
    ranges?: Range[],
  ): Promise<TextEdit[] | null> {
    const { tabSize, insertSpaces } = options ?? {};
    if (insertSpaces && !(Number.isInteger(tabSize) && tabSize >= 0 && tabSize <= MAX_TAB_SIZE)) {
      throw invalidParams(`The option tabSize must be from 0 to ${MAX_TAB_SIZE}.`);
    }
    if (!isWanted() || !server.documents.open(uri)?.isXml) return null;
    const indent = insertSpaces ? ' '.repeat(tabSize) : '\t';
    const params = { uri, mode: 'pretty', ranges, indent, tabSize } as const;
    const { edits, warnings = [], error } = await formatDocument(server, params, signal);
    for (const message of error ? [error.message] : warnings) server.tell(lsp.MessageType.Warning, message);
    return edits;
  }

  server.handle('xen/format', (params, signal) => formatDocument(server, params, signal));
  server.provide(lsp.DocumentFormattingRequest.type, { isWanted }, prettyPrint);
  server.provide(lsp.DocumentRangeFormattingRequest.type, { isWanted }, (params, signal) => {
    requireRange(params.range);
    return prettyPrint(params, signal, [params.range]);
  });
}

async function formatDocument(server: Server, params: FormatParams, signal: AbortSignal): Promise<FormatResult> {
  requireStrings(params, 'uri');
  const open = server.documents.open(params.uri);
  const version = open?.version ?? null;
  try {
    if (open && params.mode === 'pretty' && params.ranges?.some((range) => isInLineComment(open, range))) {
      throw new XenError('This kind of comment cannot hold line breaks, so the XML is left as it is.');
    }
    const width = params.width ?? server.settings.of(params.uri).format?.width ?? 0;
    const formatting = { ...params, width, hostLanguage: hostLanguageOf(open) };
    // What the editor calls XML is formatted as XML, whatever its doctype.
    const document = open ? { uri: params.uri, tree: open.xmlTree } : server.documents.get({ uri: params.uri });
    return { ...(await server.perform(formatTask, document, formatting, signal)), version };
  } catch (error) {
    return { edits: [], version, error: failureOf(error) };
  }
}

function hostLanguageOf(document: OpenDocument | undefined): Formatting['hostLanguage'] {
  if (!document || document.claimsToBeXml || hasXhtmlExtension(document.uri)) return 'markup';
  if (/html$/.test(document.languageId) || hasHtmlExtension(document.uri)) return 'html';
  return languageOf(document.languageId)?.lineBased ?? 'other';
}

/** Whether the first tag of the range stands in a line comment. */
function isInLineComment(document: OpenDocument, { start, end }: Range): boolean {
  const mark = languageOf(document.languageId)?.lineComment;
  if (!mark) return false;
  const text = document.textIn({ start: { line: start.line, character: 0 }, end });
  const linesBefore = text.slice(0, Math.max(text.indexOf('<', start.character), 0)).split(/[\r\n]/);
  return mark.test(linesBefore.at(-1)!);
}
