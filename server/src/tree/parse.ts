import { Dtd } from './dtd/dtd';
import { checkDepth, unlessRefused, XenError } from './errors';
import { findMessages, mayHoldMessages } from './messages/find';
import { Flag, Kind, NameTable, type Span, TOLERATED_ERRORS } from './node';
import { planRecovery, type RecoveryPlan } from './parser/end-tag-recovery';
import { NodeWriter } from './parser/node-writer';
import { NamespaceScope } from './parser/scope';
import { type ParseContext, TreeBuilder } from './parser/tree-builder';
import { SourceText } from './source-text';
import { appendRows } from './splice';
import { Tree, type TreeContent } from './tree';

/** Any text gives a tree: faults go to `errors`, and an exceeded limit to `limitError`. */
export function parse(text: string): Tree {
  return new Tree(new SourceText(text), parseDocument(text));
}

/** Like `parse`, but it throws a XenError if the text exceeds a limit. */
export function parseWithinLimits(text: string): Tree {
  const tree = parse(text);
  if (tree.limitError !== undefined) throw new XenError(tree.limitError);
  return tree;
}

export function parseDocument(text: string): TreeContent {
  const startsWithMarkup = /^\uFEFF?[ \t\r\n]*</.test(text);
  const whole = startsWithMarkup ? orLimitError(() => parseAlone(text)) : undefined;
  if (whole && !mayHoldMessages(text, whole)) return whole;
  const messages = findMessages(text);
  if (messages.length > 0) return orLimitError(() => joinMessages(text, messages));
  return whole ?? orLimitError(() => parseAlone(text));
}

function parseAlone(text: string, names = new NameTable()): TreeContent {
  return parseContent(text, { scope: new NamespaceScope(names), depth: 0 }, names, () => new Dtd(text.length));
}

/** One tree with a root for each message of a log. Each is parsed on its own, so that none can harm another. */
function joinMessages(text: string, messages: Span[]): TreeContent {
  const writer = new NodeWriter(text, new NameTable(), new Dtd(text.length));
  const { columns, names, dtd } = writer;
  let at = text.startsWith('\uFEFF') ? 1 : 0;
  for (const [index, { start, end }] of messages.entries()) {
    writer.checkTextOutsideRoot(at, start);
    const source = text.slice(start, end);
    const message = parseAlone(source, names);
    const { doctype, entities } = message.dtd;
    dtd.entities.mayHaveUnknown ||= entities.mayHaveUnknown;
    dtd.entities.spend(entities.spent);
    if (doctype || entities.allowsControls) storeValues(new Tree(new SourceText(source), message));
    const root = columns.size - 1 + message.columns.kinds.indexOf(Kind.Element);
    appendRows(columns, message.columns, 1, message.columns.size, start);
    if (index > 0) writer.reportSecondRoot(names.all[columns.nameIds[root]].qualified, columns.starts[root]);
    for (const error of message.errors) writer.error(error.code, error.message, start + error.start, start + error.end);
    at = end;
  }
  writer.checkTextOutsideRoot(at, text.length);
  return { ...writer.content(), readAs: 'messages' };
}

/** Stores a message's decoded values, since the joined tree has no DTD by which to decode them later. */
function storeValues(message: Tree): void {
  const { kinds, flags, storedValues, size } = message.columns;
  for (let node = 1; node < size; node++) {
    if (flags[node] === 0 || kinds[node] === Kind.Element) continue;
    storedValues.set(node, message.value(node));
    flags[node] |= Flag.Stored;
  }
}

/** An exceeded limit gives an empty tree. */
export function orLimitError(parseText: () => TreeContent): TreeContent {
  return unlessRefused(parseText, ({ message }) => ({ ...parseAlone(''), errors: [], limitError: message }));
}

export interface ParsedContent extends TreeContent {
  /** The names of the end tags that matched nothing. */
  strayNames: Set<string>;
}

/** Parses `text` as the children of node 0. `getDtd` is asked for each pass. Throws a XenError if a limit is exceeded. */
export function parseContent(text: string, context: ParseContext, names: NameTable, getDtd: () => Dtd): ParsedContent {
  const pass = (plan?: RecoveryPlan): ParsedContent => {
    const builder = new TreeBuilder(text, names, getDtd(), context, plan);
    const content = { ...builder.build(), strayNames: builder.unpairedTags.strayNames };
    const mayImprove = !plan && content.errors.some(({ code }) => !TOLERATED_ERRORS.includes(code));
    const planned = mayImprove && planRecovery(new Tree(new SourceText(text), content), builder.unpairedTags);
    if (planned) return pass(planned);
    checkDepth(builder.deepest);
    return content;
  };
  return pass();
}
