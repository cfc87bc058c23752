// The requests that convert: XML to builder code or JSON, JSON to XML, and builder code as edits to a file of code.
import { parseFragment } from '../../codegen/builders/convert';
import { targetInfo } from '../../codegen/builders/set-up';
import { errorsIn } from '../../codegen/insertion/host';
import { findDeclarationPlace, findPlace, type Place, type Request } from '../../codegen/insertion/place';
import { type Source, stringAt, withValuesShown, xmlAt } from '../../codegen/insertion/source';
import { ONLY_TEXT } from '../../codegen/insertion/values';
import type { Insertion } from '../../codegen/insertion/write';
import { applyEdits } from '../../edits/text-edits';
import { codeLanguageOf, LANGUAGES } from '../../languages';
import type { TargetLanguage } from '../../languages/language';
import type { ConvertParams, ConvertResult, ConvertSource, Failure, InsertParams, InsertResult } from '../../protocol';
import { failureOf } from '../../query/run-query';
import { convertTask, fromJsonTask, insertTask } from '../../tasks/convert';
import { formatMegabytes, LIMITS, unlessRefused, XenError } from '../../tree/errors';
import { LineIndex } from '../../tree/line-index';
import { FRAGMENT_FAULTS } from '../../tree/node';
import { SourceText } from '../../tree/source-text';
import { noDocument, type XmlDocument } from '../documents';
import { requireRange, requireStrings } from '../params';
import type { Server } from '../server';
import { withSyntax } from './parsers';

type PlaceRequest = Request & { isDeclaration: boolean };

export function serveConversions(server: Server): void {
  server.handle('xen/convert', (params, signal) => generate(server, params, signal), refuseConversion);
  server.handle('xen/insert', (params, signal) => insert(server, params, signal), refuseInsertion);
  server.handleOrRefuse('xen/fromJson', { xml: '', warnings: [] }, (params, signal) => {
    requireStrings(params, 'text');
    return server.perform(fromJsonTask, noDocument(), params, signal);
  });
}

/** Throws a XenError if the XML or an option is refused. */
export function generate(server: Server, params: ConvertParams, signal: AbortSignal): Promise<ConvertResult> {
  requireStrings(params, 'target');
  if (params.destination) requireStrings(params.destination, 'text');
  return server.perform(convertTask, documentOf(server, params), params, signal);
}

export function refuseConversion(error: Failure, { target }: { target: string }): ConvertResult {
  const language = unlessRefused(() => targetInfo(target).language) ?? '';
  return { code: '', language, imports: [], warnings: [], error };
}

/** Throws a XenError if the XML or an option is refused. A wrong place gives an `error` beside the code. */
export async function insert(server: Server, params: InsertParams, signal: AbortSignal): Promise<InsertResult> {
  requireStrings(params, 'uri', 'target');
  requireRange(params.range);
  const document = server.documents.open(params.uri);
  if (!document) throw new XenError(`The document ${params.uri} is not open.`);
  const { text, languageId, version, uri } = document;
  const info = targetInfo(params.target);
  const language = LANGUAGES[info.language];
  if ((codeLanguageOf(document) ?? info.language) !== info.language) {
    throw new XenError(`The target ${info.id} writes ${language.label}, which is not the language of this file.`);
  }
  // The document may change while the parser loads.
  const lines = new LineIndex(new SourceText(text));
  const selection = lines.spanOf(params.range);
  const given = params.text === undefined ? params.source : { text: params.text };
  const { xml = '', template, warnings }: Partial<Source> = given ? {} : xmlAt(text, selection, language.strings);
  const string = given ? stringAt(text, selection, language.strings) : template;
  const source = given ?? { text: xml };
  const { target, name, loops, indent = indentationOf(text) ?? language.indent } = params;
  const { values = [], isBytes } = template ?? {};
  if (params.as === 'classes' && values.length > 0)
    throw new XenError('Classes need XML without values of the program.');
  // A string that has values becomes a function in any case.
  const as = values.length > 0 ? undefined : params.as;

  const file = { text, languageId, fileName: uri };
  const { start, end } = string ?? selection;
  // Declarations take the place of bare XML only, since the code around a string or a selection still needs that.
  const span = as && (given || template) ? { start, end: start } : { start, end };
  const request = { span, isString: !!string, unit: indent, isDeclaration: !!as };
  let error: Failure | undefined;
  const place = await placeIn(file, language, request).catch((thrown) => void (error = failureOf(thrown)));

  const xmlDocument = documentOf(server, source);
  const fault = values.length > 0 ? xmlDocument.tree.wellFormednessError(FRAGMENT_FAULTS) : undefined;
  if (fault) throw new XenError(`The XML is not well-formed: ${withValuesShown(fault.message, values)} ${ONLY_TEXT}`);
  const endsLine = /\n\s*$/.test(template?.text ?? '');
  const insertion = { target, as, name, loops, indent, file, place, source, values, isBytes, endsLine };
  const result = await server.perform(insertTask, xmlDocument, insertion, signal);
  const errorsOf = (code: string): Promise<number> =>
    withSyntax({ text: code, languageId, cursor: 0 }, language, ({ root }) => errorsIn(root, false));
  // The code of a value is cut out of its literal without a parser.
  if (place && values.length > 0 && (await errorsOf(applyEdits(text, result.edits))) > (await errorsOf(text))) {
    throw new XenError('Xen cannot tell where a value in this string ends. Put the value in a variable first.');
  }
  return {
    edits: result.edits.map((edit) => ({
      range: lines.rangeOf(edit),
      newText: edit.text,
      ...(params.tabStops && { values: edit.values }),
    })),
    warnings: [...(warnings ?? []), ...result.warnings],
    code: result.code,
    version,
    ...(error && { error }),
  };
}

/** Without the error's range, which lies in the XML and not in the file of code. */
export function refuseInsertion({ message }: Failure): InsertResult {
  return { edits: [], warnings: [], error: { message } };
}

async function placeIn(file: Insertion['file'], language: TargetLanguage, request: PlaceRequest): Promise<Place> {
  if (file.text.length > LIMITS.convertCharacters) {
    throw new XenError(`The file is over the limit of ${formatMegabytes(LIMITS.convertCharacters)} for insertion.`);
  }
  const find = request.isDeclaration ? findDeclarationPlace : findPlace;
  return withSyntax({ ...file, cursor: request.span.start }, language, (host, reparse) => find(host, reparse, request));
}

function documentOf({ documents }: Server, source: ConvertSource): XmlDocument {
  if (!('text' in source)) return documents.get(source);
  requireStrings(source, 'text');
  return { uri: 'untitled:', tree: parseFragment(source.text, source.html) };
}

/** That of the first line that is indented below one that opens a block. */
function indentationOf(text: string): string | undefined {
  return /^(?![ \t]).*[{:][ \t]*(?:\r?\n)+(\t| +)[^\s*]/m.exec(text)?.[1];
}
