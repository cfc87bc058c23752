// What `xen edit` and `xen format` do to each of their inputs.
import { ByteWriter } from '../edits/byte-writer';
import { Formatter } from '../edits/format';
import { HTML_IS_NOT_FORMATTED, withoutTruncatedTail } from '../edits/format-broken';
import { layoutOf } from '../edits/layout';
import type { FormatMode } from '../edits/line-rules';
import { planEdit } from '../edits/plan';
import { warningsFor } from '../edits/signature';
import { type EditSource, sourceOf } from '../edits/text-edits';
import { byteOrderMark, editBytes } from '../files/encode';
import { packLike } from '../files/gzip';
import type { XmlFile } from '../files/read';
import { repertoireOf } from '../files/repertoire';
import type { Operation } from '../protocol';
import { LIMITS } from '../tree/limits';
import { FRAGMENT_FAULTS } from '../tree/node';
import { Tree } from '../tree/tree';
import { Utf8Text } from '../tree/utf8-text';
import { XenError } from '../tree/xen-error';
import {
  type Found,
  type InputParams,
  queryOn,
  search,
  type SearchParams,
  ifWellFormed,
  type WithWarnings,
} from './command-line';
import { type Report, reported, type Task } from './task';

/** A small file may be edited in a worker, which sends one buffer much faster than many pieces. */
const JOINED_UP_TO = 8 * 1024 * 1024;

export interface Rewritten {
  /** The new file, in pieces to save a copy. Undefined if there is nothing to write or print. */
  pieces: Uint8Array[] | undefined;
  /** What the file must still hold when it is written over. */
  original?: Uint8Array;
  /** In place of `pieces`: makes the new file while it is printed, and returns the warnings. */
  stream?(print: (piece: Uint8Array) => void): string[];
  warnings: string[];
}

type Rewriting = { inPlace?: boolean };

export const rewriteTask: Task<
  SearchParams & Rewriting & { operation: Operation },
  WithWarnings<{ found: Found; rewritten: Report<Rewritten> }>
> = {
  name: 'rewrite',
  needsFile: true,
  run: (tree, params, { file }) =>
    ifWellFormed(tree, params, () => {
      const query = queryOn(tree, params.query);
      const [{ matches, dialect }, found] = search(query);
      const given = { repertoire: repertoireOf(file!.encoding), query: { ...query, dialect } };
      const rewritten = reported(() => {
        const { edits, count, warnings } = planEdit(tree, matches, params.operation, given);
        // What `ensure` has created needs no explaining.
        if (count > 0 && found.count === 0)
          Object.assign(found, { count, looksEmpty: false, hints: [], corrections: [] });
        return rewrite(tree, file!, sourceOf(edits), params, warnings);
      });
      return { found, rewritten };
    }),
};

export const reformatTask: Task<
  InputParams & Rewriting & { mode: FormatMode; unit: string; width?: number },
  WithWarnings<Rewritten>
> = {
  name: 'reformat',
  needsFile: true,
  run(tree, params, { file }) {
    const style = { eol: layoutOf(tree).eol, indent: '', unit: params.unit, width: params.width };
    if (tree.readAs === 'html') throw new XenError(HTML_IS_NOT_FORMATTED);
    const edits: EditSource = (sink) => {
      const whole = tree.wellFormednessError(FRAGMENT_FAULTS) ? withoutTruncatedTail(tree) : tree;
      new Formatter(whole, params.mode, style, sink).document();
    };
    const { source } = tree;
    const streams = !params.inPlace && source instanceof Utf8Text && source.bytes.length > JOINED_UP_TO;
    const work = (): Rewritten =>
      streams ? streamed(tree, source, file!, edits) : rewrite(tree, file!, edits, params);
    return ifWellFormed(tree, params, work, FRAGMENT_FAULTS);
  },
  pack({ warnings, result }) {
    const pieces: Uint8Array[] = [];
    const told = result.stream?.((piece) => pieces.push(Buffer.from(piece)));
    return { warnings, result: told ? { pieces, warnings: told } : result };
  },
};

function streamed(tree: Tree, source: Utf8Text, file: XmlFile, edits: EditSource): Rewritten {
  const stream: Rewritten['stream'] = (print) => {
    print(byteOrderMark(file));
    const writer = new ByteWriter(source, print, LIMITS.printedBytes);
    edits(writer);
    writer.finish();
    return warningsFor(tree, writer.isChanged);
  };
  return { pieces: undefined, stream, warnings: [] };
}

function rewrite(
  tree: Tree,
  file: XmlFile,
  edits: EditSource,
  { inPlace }: Rewriting,
  known: string[] = [],
): Rewritten {
  const edited = editBytes(file, tree.source, edits);
  let pieces = edited ?? (inPlace ? undefined : [file.bytes]);
  if (pieces && inPlace && file.packed) pieces = [packLike(file.packed, Buffer.concat(pieces)), file.trailing!];
  if (pieces && file.bytes.length <= JOINED_UP_TO) pieces = [Buffer.concat(pieces)];
  const original = pieces && inPlace ? (file.packed ?? file.bytes) : undefined;
  return { pieces, original, warnings: [...warningsFor(tree, edited !== undefined), ...known] };
}
