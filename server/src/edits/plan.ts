// From matches and an operation to text edits.
import type { Dialect, Operation } from '../protocol';
import { isBuilt, isNode, type Match, type Query } from '../query/engine';
import { missingSteps } from '../query/missing';
import { checkMatchCount, XenError } from '../tree/errors';
import { usualQuote } from '../tree/markup';
import { Kind, type NodeId } from '../tree/node';
import type { Tree } from '../tree/tree';
import { checkComputation, computeValues, roundingWarnings, setComputedValue } from './computed';
import { checkCharacters, checkName, type Repertoire, withReferences } from './escape';
import { readFragmentFor } from './fragment';
import { type Intent, validateHtmlEdits } from './html-check';
import { type Layout, layoutOf } from './layout';
import { append, insertAfter, insertBefore, move, remove, replace } from './placement';
import { checkPrefix, rename, renamePrefix } from './rename';
import { create, setAttribute, type Setting, setValue } from './set-value';
import { targetsOf, withoutImplied } from './targets';
import { checkGrowth, type Edit } from './text-edits';
import { validateXmlEdits } from './validate';
import { xgenContent } from './xgen';

export interface Plan {
  /** In order; no two touch. */
  edits: Edit[];
  /** The nodes matched, each once. */
  count: number;
  /** How many of the matched nodes the edits change. */
  changed: number;
  /** What the edits do, or leave undone, that the user may not expect. */
  warnings: string[];
}

export interface EditOptions {
  /** The characters that can be saved as they are. Default: all. */
  repertoire?: Repertoire;
  /** The query that found the matches, for `setFrom` and `ensure`. */
  query?: Query & { dialect: Dialect };
}

/** Gives the edits of each node, or of all together. It may add to `warnings`. */
type Editor = (layout: Layout, nodes: NodeId[], query: Query | undefined, warnings: string[]) => Iterable<Edit[]>;

/** The tree must be well-formed. Throws a XenError with the reason, rather than return edits that would break it. */
export function planEdit(tree: Tree, matches: ArrayLike<Match>, operation: Operation, given: EditOptions = {}): Plan {
  const isHtml = tree.readAs === 'html';
  const editor = editorFor(operation, isHtml);
  const layout = layoutOf(tree);
  const warnings: string[] = [];
  const nodes = distinctNodes(matches);
  const written = withoutImplied(tree, nodes, warnings);
  const targets = targetsOf(tree, written, operation.kind);
  const rounding = { isAvoided: false, hasOccurred: false };
  const all: Edit[] = [];
  // Only HTML needs these, and there may be millions.
  const byNode: Edit[][] = [];
  let [changed, length] = [written.length, tree.source.length];
  for (const edits of editor(layout, targets, given.query && { ...given.query, rounding }, warnings)) {
    if (edits.length === 0) changed--;
    for (const edit of edits) all.push(edit);
    // Millions of edits take a while, so a result that grows too large is refused on the way.
    length = checkGrowth(length, edits);
    if (isHtml) byNode.push(edits);
  }
  const intents = isHtml ? intentsOf(tree, operation, targets, byNode) : [];
  const ensuring = 'ensure' in operation && operation.ensure ? given.query : undefined;
  const missing = ensuring ? missingSteps(ensuring, ensuring.dialect) : [];
  for (const each of missing) {
    const edits = create(layout, each, operation as Setting, ensuring!);
    all.push(...edits);
    intents.push({ edits: each.steps[0].isAttribute ? [] : edits, target: each.parent, parent: each.parent });
  }
  const count = nodes.length + missing.length;
  if (rounding.hasOccurred) warnings.push(...roundingWarnings(tree, all));
  if (all.length === 0) return { edits: [], count, changed: 0, warnings };

  const { edits, readResult } = isHtml ? validateHtmlEdits(layout, all, intents) : validateXmlEdits(layout, all);
  if (ensuring && missingSteps({ ...ensuring, tree: readResult() }, ensuring.dialect).length > 0) {
    throw new XenError('After this edit the path would not find what it has set, so each run would create it again.');
  }
  const savable = given.repertoire ? withReferences(edits, readResult(), given.repertoire) : edits;
  return { edits: savable, count, changed: changed + missing.length, warnings };
}

/** Throws if the operation is invalid whatever the document. */
export function checkOperation(operation: Operation, isHtml = false): void {
  editorFor(operation, isHtml);
}

function intentsOf(tree: Tree, { kind }: Operation, targets: NodeId[], byNode: Edit[][]): Intent[] {
  const isBeside = kind === 'insertBefore' || kind === 'insertAfter' || kind === 'replace';
  const addsNodes = (target: NodeId): boolean =>
    !['remove', 'rename', 'setAttribute'].includes(kind) && tree.kind(target) !== Kind.Attribute;
  return targets.map((target, at) => ({
    edits: addsNodes(target) ? byNode[at] : [],
    target,
    isGone: kind === 'remove' || kind === 'replace',
    parent: isBeside || tree.kind(target) !== Kind.Element ? tree.parent(target) : target,
  }));
}

function editorFor(operation: Operation, isHtml: boolean): Editor {
  const each = (edit: (layout: Layout, node: NodeId) => Edit[]): Editor =>
    function* (layout, nodes) {
      for (const node of nodes) yield edit(layout, node);
    };
  switch (operation?.kind) {
    case 'setValue': {
      const value = checkCharacters(required(operation.value, 'value'));
      return each((layout, node) => setValue(layout, node, value));
    }
    case 'setFrom': {
      const expression = required(operation.expression, 'expression');
      checkComputation(expression);
      return (layout, nodes, query = { tree: layout.tree, expression }) =>
        computeValues(expression, nodes, query).map((value, at) => setComputedValue(layout, nodes[at], value));
    }
    case 'setAttribute': {
      const [name, value] = [checkName(operation.name), checkCharacters(required(operation.value, 'value'))];
      return each((layout, node) => setAttribute(layout, node, name, value));
    }
    case 'rename': {
      const name = checkName(operation.name);
      return (layout, nodes, _, warnings) => rename(layout, nodes, name, warnings);
    }
    case 'remove':
      return (layout, nodes) => [remove(layout, nodes)];
    case 'move': {
      const expression = required(operation.to, 'to');
      checkComputation(expression);
      return (layout, nodes, query) => [move(layout, nodes, { ...query, tree: layout.tree, expression })];
    }
    case 'renamePrefix': {
      const [from, to] = [checkPrefix(required(operation.from, 'from')), checkPrefix(required(operation.to, 'to'))];
      return (layout, nodes, _, warnings) => (nodes.length > 0 ? [renamePrefix(layout, from, to, warnings)] : []);
    }
    case 'append':
    case 'insertBefore':
    case 'insertAfter':
    case 'replace': {
      const place = { append, insertBefore, insertAfter, replace }[operation.kind];
      const content = readFragmentFor(isHtml, required(operation.xml, 'xml'));
      return each((layout, node) => [place(layout, node, content)]);
    }
    case 'create': {
      const contentWith = xgenContent(required(operation.path, 'path'), isHtml);
      return each((layout, node) => [append(layout, node, contentWith(layout.tree.derived(usualQuote)))]);
    }
    default:
      throw new XenError(`There is no operation "${(operation as Operation | undefined)?.kind}".`);
  }
}

function required(text: string, field: string): string {
  if (typeof text !== 'string') throw new XenError(`The operation needs a string as its "${field}".`);
  return text;
}

/** In document order. */
function distinctNodes(matches: ArrayLike<Match>): NodeId[] {
  checkMatchCount(matches.length);
  const nodes = Array.from(matches, asNode).sort((a, b) => a - b);
  return nodes.filter((node, at) => at === 0 || node !== nodes[at - 1]);
}

function asNode(match: Match): NodeId {
  if (isNode(match)) return match;
  if (match.file) throw new XenError(`A match is in another file, ${match.file.name}. Run the edit on that file.`);
  const value = match.kind === 'namespace' ? 'a namespace node' : `a value (${match.kind})`;
  const what = isBuilt(match) ? 'a node that it has built' : value;
  throw new XenError(`The expression gives ${what}, which has no place in the text to edit.`);
}
