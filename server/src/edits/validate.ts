// Some faults of an edit show only in its surroundings: an undeclared prefix, two attributes of one name, text that
// joins into "]]>".
import { getOrInsert } from '../tree/collections';
import { XenError } from '../tree/errors';
import { DOCUMENT, NameTable, type NodeId, type XmlError } from '../tree/node';
import { parse } from '../tree/parse';
import { findSiblingRun, parseInside } from '../tree/reparse';
import { runToEnd, scan } from '../tree/scanner/scanner';
import type { Destination } from '../tree/space';
import type { Tree } from '../tree/tree';
import { Utf8Text } from '../tree/utf8-text';
import { editedBytes } from './byte-writer';
import type { Layout } from './layout';
import { applyEdits, checkGrowth, type Edit, editedSpan, inOrder, listOf, MANY_EDITS, sourceOf } from './text-edits';

/** The scanner reads so many characters in the time that it takes to parse the surroundings of one edit. */
const SCANNED_PER_EDIT = 2000;

export interface ValidEdits {
  /** In order; no two touch. */
  edits: Edit[];
  readResult(): Tree;
}

/** Throws if the edits would break the document. */
export function validateXmlEdits(layout: Layout, given: Edit[]): ValidEdits {
  const edits = inOrder(given);
  const toleratedErrors = new Set(layout.tree.errors.map(({ code }) => code));
  const isNew = ({ code }: XmlError): boolean => !toleratedErrors.has(code);
  const resultText = (): string => applyEdits(layout.text, listOf(layout.text, sourceOf(edits)));
  const parseResult = (): Tree => parse(resultText());
  checkGrowth(layout.tree.source.length, edits);
  const { source } = layout.tree;
  const areDense = edits.length > MANY_EDITS + source.length / SCANNED_PER_EDIT;
  if (!areDense && areWellFormedNearby(layout, edits, isNew)) return { edits, readResult: parseResult };
  const pieces = source instanceof Utf8Text ? editedBytes(source, sourceOf(edits)) : undefined;
  const result = runToEnd(scan(pieces ? Buffer.concat(pieces) : Buffer.from(resultText()))) ?? parseResult();
  const fault = result.limitError ?? result.errors.find(isNew)?.message;
  if (fault !== undefined) throw new XenError(`The edit would break the document: ${fault}`);
  return { edits, readResult: () => result };
}

/** Parses only the siblings around each edit. Those with the same namespaces in scope are parsed together. */
function areWellFormedNearby(layout: Layout, edits: Edit[], isFault: (error: XmlError) => boolean): boolean {
  const { tree } = layout;
  const runs = edits.map((edit) => findSiblingRun(tree, tree.source, edit));
  if (!runs.every((run) => run !== undefined)) return false;
  const batches = new Map<Destination, { deepest: NodeId; depth: number; texts: string[] }>();
  let next = 0;
  // Runs that touch are joined. They are siblings, or the first holds the other.
  for (const { parent, start, end } of inOrder(runs.map((run) => ({ ...run, text: '' })))) {
    const first = next;
    while (next < edits.length && edits[next].end <= end) next++;
    const destination = layout.destinationIn(parent);
    const batch = getOrInsert(batches, destination, () => ({ deepest: DOCUMENT, depth: 0, texts: [] }));
    const depth = tree.depthOf(parent);
    if (depth > batch.depth) Object.assign(batch, { deepest: parent, depth });
    batch.texts.push(editedSpan(tree.source, { start, end }, edits.slice(first, next)));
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
