import { convert } from '../codegen/builders/convert';
import { MalformedXmlError, type Selection } from '../codegen/builders/markup/select';
import { convertSamples } from '../codegen/models/convert';
import {
  TARGETS,
  type ConvertOptions,
  type ConvertParams,
  type ConvertResult,
  type ConvertSource,
  type Failure,
} from '../protocol';
import { Tree } from '../tree/tree';
import { rangeOf, spanOf } from './positions';
import type { Task } from './task';

export const convertTask: Task<ConvertParams, ConvertResult> = {
  name: 'convert',
  alwaysEnds: true,
  run(tree, params) {
    try {
      const selection = selectionOf(tree, params);
      return params.as ? convertSamples([[tree, selection]], params) : convert(tree, params, selection);
    } catch (error) {
      if (!(error instanceof MalformedXmlError)) throw error;
      return refuseConversion({ message: error.message, range: rangeOf(tree, error.span) }, params);
    }
  },
};

export function selectionOf(tree: Tree, params: ConvertSource): Selection {
  if ('text' in params) return 'fragment';
  return params.range ? spanOf(tree, params.range) : 'document';
}

export function refuseConversion(error: Failure, { target }: ConvertOptions): ConvertResult {
  const language = TARGETS.find(({ id }) => id === target)?.language ?? '';
  return { code: '', language, imports: [], warnings: [], error };
}
