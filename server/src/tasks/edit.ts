import type { Repertoire } from '../edits/escape';
import { layoutOf } from '../edits/layout';
import { planEdit } from '../edits/plan';
import { warningsFor } from '../edits/signature';
import { type Edit, listOf, sourceOf } from '../edits/text-edits';
import { encodingOf, misread, repertoireWhenSaved } from '../files/editor-text';
import { repertoireOf } from '../files/repertoire';
import type { EditParams, EditResult, Failure, FormatResult } from '../protocol';
import { runQuery } from '../query/run-query';
import type { XmlError, XmlErrorCode } from '../tree/node';
import { Tree } from '../tree/tree';
import { queryOf } from './questions';
import { newTask } from './task';

/** Nobody previews more one by one, and their JSON would outgrow a string. */
const MOST_EDITS_APART = 200_000;

export const editTask = newTask<EditParams, Omit<EditResult, 'version'>>('edit', (tree, params) => {
  const refuse = (error: Failure): Omit<EditResult, 'version'> => ({ edits: [], count: 0, error });
  const fault = faultIn(tree, []);
  if (fault) return refuse(fault);
  const query = queryOf(tree, params);
  const { matches, dialect, error } = runQuery({ ...query, explains: false });
  if (error) return refuse(error);
  const given = { repertoire: repertoireFor(tree, params), query: { ...query, dialect } };
  const { edits, count, changed, warnings } = planEdit(tree, matches, params.operation, given);
  const sent = edits.length > MOST_EDITS_APART ? listOf(tree.source, sourceOf(edits)) : edits;
  return { ...answerWith(tree, sent, warnings), count, changed };
});

export function answerWith(tree: Tree, edits: Edit[], known: string[] = []): Pick<FormatResult, 'edits' | 'warnings'> {
  const warnings = [...new Set([...warningsFor(tree, edits.length > 0), ...known])];
  const textEdits = edits.map((edit) => ({ range: tree.lines.rangeOf(edit), newText: edit.text }));
  return { edits: textEdits, ...(warnings.length > 0 && { warnings }) };
}

export function faultIn(tree: Tree, tolerated: XmlErrorCode[]): Failure | undefined {
  if (tree.limitError !== undefined) return { message: tree.limitError };
  const error = tree.wellFormednessError(tolerated);
  return error && failureAt(tree, error);
}

export function failureAt(tree: Tree, error: XmlError): Failure {
  const message = `The XML is not well-formed, so it is left as it is. ${tree.lines.describe(error)}`;
  return { message, range: tree.lines.rangeOf(error) };
}

/** The characters that will survive when the client saves the document. */
function repertoireFor(tree: Tree, { ignoresDeclaredEncoding, savesAs }: EditParams): Repertoire | undefined {
  const { text } = layoutOf(tree);
  const isHtml = tree.readAs === 'html';
  if (savesAs) return repertoireWhenSaved(text, savesAs, isHtml);
  const declared = repertoireOf(encodingOf(text, isHtml));
  if (!declared || !ignoresDeclaredEncoding) return declared;
  if (text.includes('\uFFFD')) throw misread(encodingOf(text, isHtml));
  // Nothing in ASCII text shows which encoding the client has chosen.
  return /[^\0-\x7F]/.test(text) ? declared : repertoireOf('us-ascii');
}
