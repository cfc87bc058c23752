// Some faults of an edit show only in its surroundings: an undeclared prefix, two attributes of one name, text that
// joins into "]]>".
import { NameTable } from '../tree/names';
import { DOCUMENT, type NodeId, type XmlError } from '../tree/node';
import { parse } from '../tree/parse';
import { getOrInsert } from '../tree/get-or-insert';
import { findSiblingRun, parseInside, type SiblingRun } from '../tree/sibling-runs';
import type { Destination } from '../tree/space';
import type { Tree } from '../tree/tree';
import { XenError } from '../tree/xen-error';
import type { Layout } from './layout';
import { applyEdits, checkGrowth, type Edit } from './text-edits';

/** Takes edits in order, and throws if they would break the document. Returns a function that parses the result. */
export function validateXmlEdits(layout: Layout, edits: Edit[]): () => Tree {
  const toleratedErrors = new Set(layout.tree.errors.map(({ code }) => code));
  const isNew = ({ code }: XmlError): boolean => !toleratedErrors.has(code);
  const parseResult = (): Tree => parse(applyEdits(layout.text, edits));
  checkGrowth(layout.tree.source.length, edits);
  if (areWellFormedNearby(layout, edits, isNew)) return parseResult;
  const result = parseResult();
  const fault = result.limitError ?? result.errors.find(isNew)?.message;
  if (fault !== undefined) throw new XenError(`The edit would break the document: ${fault}`);
  return () => result;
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
