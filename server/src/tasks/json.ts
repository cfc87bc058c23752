// XML to JSON and back, for the editor.
import { checkWellFormed, selectSpan } from '../codegen/builders/markup/select';
import { checkIndent } from '../edits/format';
import { fromJson, readJson, whyRootIsNeeded } from '../edits/from-json';
import { toJson } from '../output/json';
import { xmlOf } from '../output/xml';
import type { ConvertedText, ParamsOf } from '../protocol';
import { entityHints } from '../query/document-hints';
import { DOCUMENT, FRAGMENT_FAULTS, Kind, type NodeId } from '../tree/node';
import { parseWithinLimits } from '../tree/parse';
import type { Tree } from '../tree/tree';
import { XenError } from '../tree/xen-error';
import { formatted } from './extract';
import { spanOf } from './positions';
import type { Task } from './task';

const ROOT = 'root';

export const toJsonTask: Task<ParamsOf<'xen/toJson'>, ConvertedText> = {
  name: 'toJson',
  alwaysEnds: true,
  run(whole, { range, indent = '  ' }) {
    checkIndent(indent);
    checkWellFormed(whole, FRAGMENT_FAULTS);
    const nodes = range && selectSpan(whole, spanOf(whole, range)).nodes;
    const part = nodes && alone(whole, nodes);
    const { contents, warnings } = part ? toJson(part, [part.rootElement]) : toJson(whole, [DOCUMENT]);
    if (nodes) warnings.push(...entityHints(whole, nodes));
    return { text: `${JSON.stringify(contents[0], null, indent)}\n`, warnings };
  },
};

/** The selected nodes in a root of their own, with the namespaces that they inherit. */
function alone(tree: Tree, nodes: NodeId[]): Tree {
  if (!nodes.some((node) => tree.kind(node) === Kind.Element)) throw new XenError('The selection holds no element.');
  return parseWithinLimits(`<selection>${nodes.map((node) => xmlOf(tree, node, false)).join('')}</selection>`);
}

export const fromJsonTask: Task<ParamsOf<'xen/fromJson'>, ConvertedText> = {
  name: 'fromJson',
  alwaysEnds: true,
  run(_, { text, indent = '  ' }) {
    checkIndent(indent);
    const json = readJson(text);
    const why = whyRootIsNeeded(json);
    const { xml } = formatted(fromJson(json, why && ROOT).source.toString(), indent);
    return { text: `${xml}\n`, warnings: why ? [`${why} So it is now inside <${ROOT}>.`] : [] };
  },
};
