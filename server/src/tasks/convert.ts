// XML to builder code or JSON, and JSON to XML.
import { convert } from '../codegen/builders/convert';
import { checkWellFormed, MalformedXmlError, type Selection, selectSpan } from '../codegen/builders/markup/select';
import { convertSamples } from '../codegen/models/convert';
import { checkIndent } from '../edits/format';
import { fromJson, readJson, whyRootIsNeeded } from '../edits/from-json';
import { toJsonObject } from '../output/json';
import { type ConvertOptions, type ConvertResult, type ConvertSource, type Failure, TARGETS } from '../protocol';
import { DOCUMENT, FRAGMENT_FAULTS, Kind, type Span } from '../tree/node';
import type { Tree } from '../tree/tree';
import { XenError } from '../tree/xen-error';
import { formatted } from './extract';
import { rangeOf, spanOf } from './positions';
import type { Task } from './task';

const ROOT = 'root';

export const convertTask: Task<ConvertOptions & ConvertSource, ConvertResult> = {
  name: 'convert',
  alwaysEnds: true,
  run(tree, params) {
    const selection = selectionOf(tree, params);
    if (params.target === 'json') return jsonFor(tree, selection, params);
    try {
      return codeFor([[tree, selection]], params);
    } catch (error) {
      if (!(error instanceof MalformedXmlError)) throw error;
      return refuseConversion({ message: error.message, range: rangeOf(tree, error.span) }, params);
    }
  },
};

export const fromJsonTask: Task<{ text: string; indent?: string }, { xml: string; warnings: string[] }> = {
  name: 'fromJson',
  alwaysEnds: true,
  run(_, { text, indent = '  ' }) {
    checkIndent(indent);
    const json = readJson(text);
    const why = whyRootIsNeeded(json);
    const { xml } = formatted(fromJson(json, why && ROOT).source.toString(), indent);
    return { xml: `${xml}\n`, warnings: why ? [`${why} So it is now inside <${ROOT}>.`] : [] };
  },
};

/** Only classes take several samples. */
export function codeFor(samples: [Tree, Selection][], options: ConvertOptions): ConvertResult {
  const [[tree, selection]] = samples;
  return options.as ? convertSamples(samples, options) : convert(tree, options, selection);
}

function jsonFor(tree: Tree, selection: Span | string, { indent = '  ' }: ConvertOptions): ConvertResult {
  checkIndent(indent);
  checkWellFormed(tree, FRAGMENT_FAULTS);
  const nodes = typeof selection === 'string' ? [DOCUMENT] : selectSpan(tree, selection).nodes;
  if (!nodes.some((node) => tree.kind(node) <= Kind.Element)) throw new XenError('The selection holds no element.');
  const { object, warnings } = toJsonObject(tree, nodes);
  return { code: JSON.stringify(object, null, indent), language: 'json', imports: [], warnings };
}

export function selectionOf(tree: Tree, params: ConvertSource): Span | 'fragment' | 'document' {
  if ('text' in params) return 'fragment';
  return params.range ? spanOf(tree, params.range) : 'document';
}

export function refuseConversion(error: Failure, { target }: ConvertOptions): ConvertResult {
  const language = TARGETS.find(({ id }) => id === target)?.language ?? '';
  return { code: '', language, imports: [], warnings: [], error };
}
