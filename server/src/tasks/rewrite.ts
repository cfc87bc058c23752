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
import { LIMITS, XenError } from '../tree/errors';
import { FRAGMENT_FAULTS } from '../tree/node';
import { Tree } from '../tree/tree';
import { Utf8Text } from '../tree/utf8-text';
import { type Found, type InputParams, queryOn, requireWellFormed, search, type SearchParams } from './command-line';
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

/** With `check`, `pieces` only says whether anything would change. */
type Rewriting = { inPlace?: boolean; check?: boolean };
export type Editing = SearchParams & Rewriting & { operation: Operation };
export type Reformatting = InputParams & Rewriting & { mode: FormatMode; unit: string; width?: number };

export const rewriteTask: Task<Editing, { warnings: string[]; found: Found; rewritten: Report<Rewritten> }> = {
  name: 'rewrite',
  needsFile: true,
  run(tree, params, { file }) {
    const warnings = requireWellFormed(tree, params);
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
    return { warnings, found, rewritten };
  },
};

export const reformatTask: Task<Reformatting, { warnings: string[]; rewritten: Rewritten }> = {
  name: 'reformat',
  needsFile: true,
  run(tree, params, { file }) {
    const style = { eol: layoutOf(tree).eol, indent: '', unit: params.unit, width: params.width };
    if (tree.readAs === 'html') throw new XenError(HTML_IS_NOT_FORMATTED);
    const edits: EditSource = (sink) => {
      const whole = tree.wellFormednessError(FRAGMENT_FAULTS) ? withoutTruncatedTail(tree) : tree;
      new Formatter(whole, params.mode, style, sink).document();
    };
    const warnings = requireWellFormed(tree, params, FRAGMENT_FAULTS);
    return { warnings, rewritten: rewrite(tree, file!, edits, params) };
  },
};

function rewrite(tree: Tree, file: XmlFile, edits: EditSource, how: Rewriting, known: string[] = []): Rewritten {
  const [{ source }, { inPlace, check }] = [tree, how];
  if (check) {
    let pieces: Rewritten['pieces'];
    edits({ replace: () => (pieces ??= []) });
    return { pieces, warnings: [] };
  }
  if (!inPlace && source instanceof Utf8Text && source.bytes.length > JOINED_UP_TO && isMainThread()) {
    const stream: Rewritten['stream'] = (print) => {
      print(byteOrderMark(file));
      const isChanged = new ByteWriter(source, print, LIMITS.printedBytes).write(edits);
      return [...warningsFor(tree, isChanged), ...known];
    };
    return { pieces: undefined, stream, warnings: [] };
  }
  const edited = editBytes(file, tree.source, edits);
  let pieces = edited ?? (inPlace ? undefined : [file.bytes]);
  if (pieces && inPlace && file.packed) pieces = [packLike(file.packed, Buffer.concat(pieces)), file.trailing!];
  if (pieces && file.bytes.length <= JOINED_UP_TO) pieces = [Buffer.concat(pieces)];
  const original = pieces && inPlace ? (file.packed ?? file.bytes) : undefined;
  return { pieces, original, warnings: [...warningsFor(tree, edited !== undefined), ...known] };
}

/** A worker cannot send a function. The module is slow to load, and small files do not need it. */
function isMainThread(): boolean {
  return (require('node:worker_threads') as typeof import('node:worker_threads')).isMainThread;
}
