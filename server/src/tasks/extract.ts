// Open as XML: the XML at a place, as a formatted document.
import { extractXml } from '../edits/extract';
import { checkIndent, format } from '../edits/format';
import { brokenWarning, withoutTruncatedTail } from '../edits/format-broken';
import type { Payload } from '../edits/payloads';
import { warningsFor } from '../edits/signature';
import { applyEdits } from '../edits/text-edits';
import { decodeBase64 } from '../files/base64';
import { xmlOf } from '../output/xml';
import type { ExtractParams, ExtractResult } from '../protocol';
import { entityHints } from '../query/document-hints';
import { normaliseLineEnds } from '../tree/characters';
import { XenError } from '../tree/errors';
import { FRAGMENT_FAULTS, type NodeId } from '../tree/node';
import { parse, parseWithinLimits } from '../tree/parse';
import type { Tree } from '../tree/tree';
import { linearTask } from './task';

/** The text has left its old encoding behind, and a new file is saved as UTF-8. */
const OTHER_ENCODING = /^(<\?xml\s[^>]*?\bencoding\s*=\s*["'])(?!utf-8["'])[^"'>]*/i;
const ABOUT_ROOTS = ['several-roots', 'text-outside-root'];

type Extracting = ExtractParams & { languageId: string };

export const extractTask = linearTask<Extracting, ExtractResult>('extract', (tree, params) => {
  const { range, languageId, indent = '  ' } = params;
  checkIndent(indent);
  const span = tree.lines.spanOf(range);
  const write = (elements: NodeId[]): Payload => ({
    documents: elements.map((element) => standalone(tree, element)),
    warnings: entityHints(tree, elements),
  });
  const payload = extractXml(tree, span, languageId, write, decodeBase64);
  if (!payload) throw new XenError(`There is no XML ${span.start < span.end ? 'in the selection' : 'at the cursor'}.`);
  const parts = payload.documents.map((document) => formatted(document, indent));
  const xml = parts.map(({ xml }) => `${xml}\n`).join('');
  const result = parts.some(({ isBroken }) => isBroken) ? parse(xml) : undefined;
  const fault = result?.wellFormednessError(FRAGMENT_FAULTS);
  const warnings = [...payload.warnings, ...parts.flatMap(({ warnings }) => warnings)];
  if (result && fault) warnings.push(brokenWarning(result, fault));
  return { xml, warnings: [...new Set(warnings)] };
});

/** Broken XML stays as it is written, since the recovered tree would make it look whole. */
function standalone(tree: Tree, element: NodeId): string {
  const { start, end } = tree.span(element);
  const isFaulty = tree.errors.some(({ start: at, code }) => start <= at && at <= end && !ABOUT_ROOTS.includes(code));
  return isFaulty && tree.readAs !== 'html' ? tree.sourceOf(element) : xmlOf(tree, element, false);
}

export function formatted(written: string, unit: string): { xml: string; warnings: string[]; isBroken: boolean } {
  const text = normaliseLineEnds(written).trim().replace(OTHER_ENCODING, '$1UTF-8');
  const tree = parseWithinLimits(text);
  const isBroken = tree.wellFormednessError(FRAGMENT_FAULTS) !== undefined;
  const edits = format(isBroken ? withoutTruncatedTail(tree) : tree, 'pretty', { eol: '\n', indent: '', unit });
  return { xml: applyEdits(text, edits), warnings: warningsFor(tree, edits.length > 0), isBroken };
}
