// Hints about the document itself that may affect an answer: its errors, unknown entities and dropped elements.
import { listed } from '../shared/text';
import { lowerBound } from '../tree/collections';
import { droppedTagsIn } from '../tree/html/elements';
import { elementsWrittenAs } from '../tree/name-index';
import { Flag, type NodeId } from '../tree/node';
import type { Tree } from '../tree/tree';
import { type Hint, isNode, type Match, type Query } from './engine';

const ANY_ELEMENT = /\*|^(?:select|optgroup|option|node|element|children|depthfirst|breadthfirst)$/;
const ABSOLUTE_PATH_IN_PREDICATE = /\[(?:[^[\]]*[\s(,=<>|])?\/\S/;

/** The references that no DTD here resolves. */
interface UnknownReferences {
  /** The first that is read as HTML's. */
  guessed?: string;
  /** Those that stay as they are written, each with the nodes that hold it. */
  unresolved: Map<string, NodeId[]>;
}

export function documentHints({ tree, expression, joined }: Query, matches: ArrayLike<Match>): Hint[] {
  const entities = entityHints(tree, matches).map((text): Hint => ({ code: 'entity', text }));
  const ofFiles = joined ? joinedFileHints(expression) : [];
  return [...entities, ...ofFiles, ...droppedElementHints(tree, expression), ...errorHints(tree)];
}

/** In `//line[@currency != /invoice/@currency]`, people expect the line's own invoice. */
function joinedFileHints(expression: string): Hint[] {
  if (!ABSOLUTE_PATH_IN_PREDICATE.test(expression.replace(/'[^']*'|"[^"]*"/g, ''))) return [];
  const advice = "For the root of a node's own file, write ancestor::*[last()].";
  return [{ code: 'pitfall', text: `A path that starts with / reaches all files, also in a predicate. ${advice}` }];
}

function errorHints(tree: Tree): Hint[] {
  const serious = tree.wellFormednessError();
  const error = serious ?? tree.errors.at(0);
  if (!error) return [];
  const text = tree.lines.describe(error);
  if (!serious) return [{ code: 'tolerated-error', text }];
  return [{ code: 'not-well-formed', text: `The XML is not well-formed, so matches may be off. ${text}` }];
}

/** Only for an expression that could have found one of them. */
function droppedElementHints(tree: Tree, expression: string): Hint[] {
  const dropped = tree.readAs === 'html' ? tree.derived(droppedTags) : [];
  const names = [...new Set(dropped.map(({ name }) => name))];
  const words = expression.toLowerCase().split(/[^\w*-]+/);
  if (names.length === 0 || !words.some((word) => names.includes(word) || ANY_ELEMENT.test(word))) return [];
  const [tags, line] = [listed(names.map((name) => `<${name}>`)), tree.lines.locate(dropped[0].offset).line + 1];
  const text = `Xen leaves out ${tags} inside <select>, as on line ${line}, which browsers keep. Their text stays.`;
  return [{ code: 'dropped-elements', text }];
}

function droppedTags(tree: Tree): ReturnType<typeof droppedTagsIn> {
  return Array.from(elementsWrittenAs(tree, 'select')).flatMap((select) => droppedTagsIn(tree, select));
}

export function entityHints(tree: Tree, matches: ArrayLike<Match>): string[] {
  const { entities } = tree.dtd;
  if (!entities.mayHaveUnknown) return [];
  const { guessed, unresolved } = tree.derived(unknownReferences);
  const hints: string[] = [];
  // Without a DTD it is a tolerated error, which has its own warning.
  if (guessed && entities.mayBeIncomplete && !entities.includesHtml) {
    hints.push(`Entities such as ${guessed} are read as in HTML, since Xen reads no DTD outside the document.`);
  }
  const met = [...unresolved.keys()].filter((each) => occursInMatches(tree, matches, each, unresolved.get(each)!));
  if (met.length > 0) hints.push(`No DTD that Xen reads gives the text of ${listed(met)}, so it counts as plain text.`);
  return hints;
}

function occursInMatches(tree: Tree, matches: ArrayLike<Match>, reference: string, holders: NodeId[]): boolean {
  for (let at = 0; at < matches.length; at++) {
    const match = matches[at];
    if (isNode(match) ? holders[lowerBound(holders, match)] < tree.subtreeEnd(match) : match.text.includes(reference))
      return true;
  }
  return false;
}

/** More references than a hint can list. It bounds the work for each answer. */
const MAX_NAMED = 50;

function unknownReferences(tree: Tree): UnknownReferences {
  const { entities } = tree.dtd;
  const { flags, size } = tree.columns;
  const unknown: UnknownReferences = { unresolved: new Map() };
  for (let node = 1; node < size; node++) {
    if (!(flags[node] & (Flag.Encoded | Flag.FromEntity))) continue;
    const written = tree.sourceOf(node);
    if (!written.includes('&')) continue;
    for (const { reference, isHtml } of entities.unknownIn(written)) {
      if (isHtml) unknown.guessed ??= reference;
      // A message of a log may have had a DTD of its own.
      else if (flags[node] & Flag.Stored && !tree.value(node).includes(reference)) continue;
      else if (unknown.unresolved.has(reference)) unknown.unresolved.get(reference)!.push(node);
      else if (unknown.unresolved.size < MAX_NAMED) unknown.unresolved.set(reference, [node]);
    }
  }
  return unknown;
}
