// Some faults of an edit show only in its surroundings: an undeclared prefix, two attributes of one name, text that
// joins into "]]>".
import { NameTable } from '../tree/names';
import { DOCUMENT, type NodeId, type XmlError } from '../tree/node';
import { parse } from '../tree/parse';
import { getOrInsert } from '../tree/get-or-insert';
import { scan } from '../tree/scanner/scanner';
import { findSiblingRun, parseInside, type SiblingRun } from '../tree/sibling-runs';
import type { Destination } from '../tree/space';
import type { Tree } from '../tree/tree';
import { Utf8Text } from '../tree/utf8-text';
import { XenError } from '../tree/xen-error';
import { ByteWriter } from './byte-writer';
import type { Layout } from './layout';
import { applyEdits, checkGrowth, type Edit, listOf, MANY_EDITS, sourceOf } from './text-edits';

/** The scanner reads so many characters in the time that it takes to parse the surroundings of one edit. */
const SCANNED_PER_EDIT = 2000;

/** Takes edits in order, and throws if they would break the document. Returns a function that parses the result. */
export function validateXmlEdits(layout: Layout, edits: Edit[]): () => Tree {
  const toleratedErrors = new Set(layout.tree.errors.map(({ code }) => code));
  const isNew = ({ code }: XmlError): boolean => !toleratedErrors.has(code);
  const resultText = (): string => applyEdits(layout.text, listOf(layout.text, sourceOf(edits)));
  const parseResult = (): Tree => parse(resultText());
  checkGrowth(layout.tree.source.length, edits);
  const { source } = layout.tree;
  const areDense = edits.length > MANY_EDITS + source.length / SCANNED_PER_EDIT;
  if (!areDense && areWellFormedNearby(layout, edits, isNew)) return parseResult;
  const result =
    scanned(source instanceof Utf8Text ? bytesAfter(source, edits) : Buffer.from(resultText())) ?? parseResult();
  const fault = result.limitError ?? result.errors.find(isNew)?.message;
  if (fault !== undefined) throw new XenError(`The edit would break the document: ${fault}`);
  return () => result;
}

function bytesAfter(source: Utf8Text, edits: Edit[]): Buffer {
  // A UTF-16 unit is at most three bytes. What is never written takes no memory.
  const bytes = Buffer.allocUnsafe(edits.reduce((most, { text }) => most + 3 * text.length, source.bytes.length));
  let length = 0;
  new ByteWriter(source, (piece) => (length += piece.copy(bytes, length))).write(sourceOf(edits));
  return bytes.subarray(0, length);
}

function scanned(bytes: Buffer): Tree | undefined {
  const scanning = scan(bytes);
  let step = scanning.next();
  while (!step.done) step = scanning.next();
  return step.value;
}

/** Parses only the siblings around each edit. Those with the same namespaces in scope are parsed together. */
function areWellFormedNearby(layout: Layout, edits: Edit[], isFault: (error: XmlError) => boolean): boolean {
  const { tree } = layout;
  const runs = edits.map((edit) => findSiblingRun(tree, tree.source, edit));
  if (runs.includes(undefined)) return false;
  const batches = new Map<Destination, { deepest: NodeId; depth: number; texts: string[] }>();
  let next = 0;
  for (const { parent, start, end } of outermost(runs as SiblingRun[])) {
    const own: Edit[] = [];
    for (; next < edits.length && edits[next].end <= end; next++) {
      own.push({ start: edits[next].start - start, end: edits[next].end - start, text: edits[next].text });
    }
    const destination = layout.destinationIn(parent);
    const batch = getOrInsert(batches, destination, () => ({ deepest: DOCUMENT, depth: 0, texts: [] }));
    const depth = tree.depthOf(parent);
    if (depth > batch.depth) Object.assign(batch, { deepest: parent, depth });
    batch.texts.push(applyEdits(layout.slice(start, end), own));
  }
  const { entities } = tree.dtd;
  const { spent } = entities;
  // A new table keeps new names out of the tree: the edit may never be made, and cached data knows only the old.
  const names = new NameTable();
  const contents = [...batches.values()].map(({ deepest, texts }) =>
    parseInside(tree, deepest, texts.join('<!---->'), names),
  );
  entities.spent = spent;
  return contents.every((content) => content && !content.errors.some(isFault));
}

/** Merges runs that touch. Such runs are siblings, or one holds the other. */
function outermost(runs: SiblingRun[]): SiblingRun[] {
  const kept: SiblingRun[] = [];
  for (const run of runs.sort((a, b) => a.start - b.start || b.end - a.end)) {
    const last = kept.at(-1);
    if (last && run.start <= last.end) last.end = Math.max(last.end, run.end);
    else kept.push(run);
  }
  return kept;
}
