import { convert, MalformedXmlError, parseFragment, type Selection } from '../builders/convert';
import { TARGETS, type ConvertOptions, type ConvertParams, type ConvertResult, type Failure } from '../protocol';
import type { Tree } from '../tree/tree';
import type { Feature, Task } from './feature';
import { requireStrings } from './params';
import { rangeOf, spanOf } from './positions';

const convertTask: Task<ConvertParams, ConvertResult> = {
  name: 'convert',
  alwaysEnds: true,
  run(tree, params) {
    try {
      return convert(tree, params, selectionOf(tree, params));
    } catch (error) {
      if (!(error instanceof MalformedXmlError)) throw error;
      return refuse({ message: error.message, range: rangeOf(tree, error.span) }, params);
    }
  },
};

export const convertFeature: Feature = {
  tasks: [convertTask],
  register(server) {
    server.handle(
      'xen/convert',
      (params, token) => {
        requireStrings(params, 'target');
        if ('text' in params) {
          requireStrings(params, 'text');
          return server.perform(convertTask, parseFragment(params.text), params, token);
        }
        requireStrings(params, 'uri');
        return server.perform(convertTask, server.documents.get(params.uri).tree, params, token);
      },
      refuse,
    );
  },
};

function selectionOf(tree: Tree, params: ConvertParams): Selection {
  if ('text' in params) return 'fragment';
  return params.range ? spanOf(tree, params.range) : 'document';
}

function refuse(error: Failure, { target }: ConvertOptions): ConvertResult {
  const language = TARGETS.find(({ id }) => id === target)?.language ?? '';
  return { code: '', language, imports: [], warnings: [], error };
}
