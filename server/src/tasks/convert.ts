// XML to builder code, also as edits to a file of code; XML to JSON, and JSON to XML.
import { checkWellFormed, selectSpan } from '../codegen/builders/markup/select';
import type { Place } from '../codegen/insertion/place';
import { setApart } from '../codegen/insertion/slots';
import { type Insertion, type Pieces, writePieces } from '../codegen/insertion/write';
import { convertSamples } from '../codegen/models/convert';
import { checkIndent } from '../edits/format';
import { fromJson, readJson, whyRootIsNeeded } from '../edits/from-json';
import { type Edit, inOrder } from '../edits/text-edits';
import { extractValues } from '../languages/writing/printer';
import { toJsonObject } from '../output/json';
import type { ConvertOptions, ConvertParams, ConvertResult, ConvertSource, ExtractResult, ParamsOf } from '../protocol';
import { XenError } from '../tree/errors';
import { DOCUMENT, FRAGMENT_FAULTS, Kind, type Span } from '../tree/node';
import type { Tree } from '../tree/tree';
import { formatted } from './extract';
import { linearTask } from './task';

const ROOT = 'root';

export const convertTask = linearTask<ConvertParams, ConvertResult>('convert', (tree, params) => {
  const selection = selectionOf(tree, params);
  if (params.target === 'json') return jsonFor(tree, selection, params);
  return convertSamples([[tree, selection]], params);
});

interface Inserted {
  /** With the offsets of the XML's values in each one's text. */
  edits: (Edit & { values: [number, number][] })[];
  /** All the pieces, one below the other. */
  code: string;
  warnings: string[];
}

export const insertTask = linearTask<Insertion & { source: ConvertSource }, Inserted>('insert', (tree, insertion) => {
  const { place, file, source } = insertion;
  const { warnings, ...pieces } = writePieces(tree, selectionOf(tree, source), insertion);
  const eol = /\r?\n/.exec(file.text)?.[0] ?? '\n';
  const edits = (place ? editsOf(pieces, place, file.text) : []).map((edit) => {
    const { text, values } = extractValues(edit.text.replaceAll('\n', eol));
    return { ...edit, text, values };
  });
  const { imports, statements, expression, members } = pieces;
  const code = extractValues([imports, statements, expression, members].filter(Boolean).join('\n\n')).text;
  return { edits, code: `${code}\n`, warnings };
});

function editsOf(pieces: Pieces, place: Place, file: string): Edit[] {
  const filled = (['imports', 'members', 'statements'] as const).filter((name) => pieces[name]);
  const slots = filled.map((name) => ({ ...place[name]!, code: pieces[name] }));
  const edits = setApart(slots, file).map(({ start, end, before, margin, after, code }) => ({
    start,
    end,
    text: before + code.replace(/^(?=.)/gm, margin) + after,
  }));
  const expression = pieces.expression.replace(/\n(?=.)/g, `\n${place.expression?.margin}`);
  const { start, end } = place.replaced;
  return inOrder([...edits, ...(expression || start < end ? [{ start, end, text: expression }] : [])]);
}

export const fromJsonTask = linearTask<ParamsOf<'xen/fromJson'>, ExtractResult>('fromJson', (_, params) => {
  const { text, indent = '  ' } = params;
  checkIndent(indent);
  const json = readJson(text);
  const why = whyRootIsNeeded(json);
  const { xml } = formatted(fromJson(json, why && ROOT).source.toString(), indent);
  return { xml: `${xml}\n`, warnings: why ? [`${why} So it is now inside <${ROOT}>.`] : [] };
});

function jsonFor(tree: Tree, selection: Span | string, { indent = '  ' }: ConvertOptions): ConvertResult {
  checkIndent(indent);
  checkWellFormed(tree, FRAGMENT_FAULTS);
  const nodes = typeof selection === 'string' ? [DOCUMENT] : selectSpan(tree, selection).nodes;
  if (!nodes.some((node) => tree.kind(node) <= Kind.Element)) throw new XenError('The selection holds no element.');
  const { object, warnings } = toJsonObject(tree, nodes);
  return { code: JSON.stringify(object, null, indent), language: 'json', imports: [], warnings };
}

function selectionOf(tree: Tree, params: ConvertSource): Span | 'fragment' | 'document' {
  if ('text' in params) return 'fragment';
  return params.range ? tree.lines.spanOf(params.range) : 'document';
}
