// XML to JSON and back, for the editor.
import { checkWellFormed, selectSpan } from '../codegen/builders/markup/select';
import { checkIndent } from '../edits/format';
import { fromJson, readJson, whyRootIsNeeded } from '../edits/from-json';
import { toJsonObject } from '../output/json';
import type { ConvertParams, ConvertResult, ParamsOf, ResultOf } from '../protocol';
import { DOCUMENT, FRAGMENT_FAULTS, Kind } from '../tree/node';
import { XenError } from '../tree/xen-error';
import { formatted } from './extract';
import { spanOf } from './positions';
import type { Task } from './task';

const ROOT = 'root';

export const toJsonTask: Task<ConvertParams, ConvertResult> = {
  name: 'toJson',
  alwaysEnds: true,
  run(tree, params) {
    const { indent = '  ' } = params;
    checkIndent(indent);
    checkWellFormed(tree, FRAGMENT_FAULTS);
    const range = 'range' in params ? params.range : undefined;
    const nodes = range ? selectSpan(tree, spanOf(tree, range)).nodes : [DOCUMENT];
    if (!nodes.some((node) => tree.kind(node) <= Kind.Element)) throw new XenError('The selection holds no element.');
    const { object, warnings } = toJsonObject(tree, nodes);
    return { code: JSON.stringify(object, null, indent), language: 'json', imports: [], warnings };
  },
};

export const fromJsonTask: Task<ParamsOf<'xen/fromJson'>, ResultOf<'xen/fromJson'>> = {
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
