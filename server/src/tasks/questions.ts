// Between the protocol's questions and items and the query layer's queries and matches.
import { previewOf } from '../output/preview';
import { PathWriter, styleFor, subjectAt } from '../paths/path-writer';
import type { Dialect, Hints, Item, Messages, QueryParams, Question, Range } from '../protocol';
import { isPasteable } from '../shared/paths';
import { type Hint, isBuilt, isNode, type Match, nodeIn, perFile, type TreeNode } from '../query/engine';
import { nodeKindOf } from '../query/node-kind';
import { type DialectQuery, textOf } from '../query/run-query';
import { isBlank } from '../tree/characters';
import { Kind, type NodeId, TOLERATED_ERRORS } from '../tree/node';
import { wholeElementsIn } from '../tree/part';
import { serialize } from '../tree/serialize';
import type { Tree } from '../tree/tree';
import { type FileAccess, type WithFiles, withFiles } from './file-loader';

export type Asked = Omit<Question, 'uri'> & { uri?: string; access?: FileAccess };
type ItemParams = Omit<QueryParams, 'uri'> & { hasPreviews?: boolean };

const MAX_VALUE_LENGTH = 1000;
const MAX_MARKUP_LENGTH = 200;

export function queryOf(tree: Tree, question: Asked): DialectQuery & WithFiles {
  const { uri, expression, dialect, namespaces, strictNamespaces, variables, access } = question;
  const context = question.context ? subjectAt(tree, tree.lines.offsetAt(question.context)) : undefined;
  const within = question.within && tree.lines.spanOf(question.within);
  const files = withFiles(access, { tree, uri });
  return { ...files, expression, dialect: dialect ?? 'auto', context, within, namespaces, strictNamespaces, variables };
}

export function hintsOf(hints: Hint[]): Hints {
  return { hints: hints.map(({ text }) => text), hintCodes: hints.map(({ code }) => code) };
}

/** Of a log, only errors inside its messages count. Undefined for one document, and for stray text in what is meant as XML. */
export function messagesIn(tree: Tree, isMeantAsXml: boolean, within?: Range): Messages | undefined {
  if (tree.wellFormed || (tree.readAs !== 'messages' && tree.roots.length < 2)) return undefined;
  const mayHaveText = tree.readAs === 'messages' && !isMeantAsXml;
  const tolerated = [...TOLERATED_ERRORS, 'several-roots', ...(mayHaveText ? ['text-outside-root'] : [])];
  const faults = tree.errors.filter(({ code }) => !tolerated.includes(code));
  if (faults.length > 0 && !mayHaveText) return undefined;
  const span = within && tree.lines.spanOf(within);
  const limit = span && wholeElementsIn(tree, span).length > 0 ? span : undefined;
  const fault = faults.find(({ start }) => !limit || (limit.start <= start && start <= limit.end));
  const count = tree.roots.length;
  return fault ? { count, fault: { message: fault.message, range: tree.lines.rangeOf(fault) } } : { count };
}

/** Describes the matches of one outcome. */
export function itemMaker(tree: Tree, dialect: Dialect, params: ItemParams): (match: Match) => Item {
  return perFile((file) => {
    const itemOf = itemMakerIn(file?.tree ?? tree, dialect, params);
    return file ? (match) => ({ ...itemOf(match), uri: file.uri }) : itemOf;
  });
}

function itemMakerIn(tree: Tree, dialect: Dialect, params: ItemParams): (match: Match) => Item {
  const { hasPreviews = params.pathStyle !== undefined } = params;
  const style = params.pathStyle === 'auto' ? styleFor(dialect, params.expression) : params.pathStyle;
  const paths = style && new PathWriter(tree, params);
  const longest = params.whole ? Infinity : MAX_VALUE_LENGTH;
  return (match) => {
    const value = textOf(tree, dialect, match, longest + 1);
    const item: Item = { kind: isNode(match) ? nodeKindOf(tree, match) : match.kind, value };
    if (value.length > longest) Object.assign(item, { value: cutAt(value, longest), cut: true });
    if (isBuilt(match))
      Object.assign(item, builtNodeOf(match.roundedNode ?? match.node, params.whole ? Infinity : MAX_MARKUP_LENGTH));
    const found = hasPreviews && !item.markup ? nodeIn(tree, match) : undefined;
    const preview = found && previewOf(found.tree, found.node, MAX_MARKUP_LENGTH + 1);
    if (preview) item.gist = preview.length > MAX_MARKUP_LENGTH ? `${cutAt(preview, MAX_MARKUP_LENGTH)}…` : preview;
    if (!isNode(match)) return match.rounded === undefined ? item : { ...item, rounded: cutAt(match.rounded, longest) };
    item.range = tree.lines.rangeOf(tree.span(match));
    if (tree.name(match).qualified) item.name = tree.name(match).qualified;
    if (!paths) return item;
    item.path = paths.writeOrXPath(match, style);
    if (params.pathStyle === 'auto' && !isPasteable(item.path)) item.path = paths.write(match, 'xpath');
    if (item.kind === 'element' && isBlank(value)) item.markup = markupOf(tree, match);
    return item;
  };
}

/** It has no place to jump to, so it shows as its XML. */
function builtNodeOf({ tree, node }: TreeNode, longest: number): Partial<Item> {
  const { kind, qualified } = tree.name(node);
  const built = { built: true as const, ...(qualified && { name: qualified }) };
  if (kind === Kind.Text) return built;
  const xml = kind === Kind.Attribute ? tree.sourceOf(node) : serialize(tree, node, undefined, longest + 1);
  return { ...built, markup: xml.length > longest ? `${cutAt(xml, longest)}…` : xml };
}

function markupOf(tree: Tree, element: NodeId): string {
  const { start, end } = tree.span(element);
  return cutAt(tree.source.slice(start, Math.min(end, start + MAX_MARKUP_LENGTH + 1)), MAX_MARKUP_LENGTH);
}

/** Never between the halves of a surrogate pair. */
function cutAt(text: string, length: number): string {
  return text.slice(0, text.codePointAt(length - 1)! > 0xffff ? length - 1 : length);
}
