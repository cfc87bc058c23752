import { posix } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import * as vscode from 'vscode';
import type { Item, Paths, Position, Question, Range } from '../../../server/src/protocol';
import { counted } from '../../../server/src/shared/text';
import { copyText, showWarnings } from '../common/commands';
import { nodePosition, showDocument, type Source, UNSEEN_CHANGES, urisWithUnseenChanges } from '../common/documents';
import { noteJump } from '../common/jumps';
import { fromPosition, toRange } from '../common/ranges';
import { client } from '../server/xen-client';
import { keepsRest } from './expression';
import { Preview, startOf } from './preview';
import { messageRows } from './rows';
import type { Query, View } from './types';
import { answerView } from './views';

const MAX_LISTED = 200;
/** Fetching the place of every match waits until the typing pauses. */
const HIGHLIGHT_DELAY_MS = 250;
/** How long matches wait for the completions that go above them. */
const COMPLETION_WAIT_MS = 500;

export type FindFiles = (token?: vscode.CancellationToken) => Promise<string[]>;

/** The query box's dealings with the one document that it was opened on. */
export class Search {
  readonly uri: string;
  readonly fileName: string;
  readonly cursor?: Position;
  readonly preview?: Preview;
  /** The selection, if it does limit the queries: only whole elements in a log or among several documents do. */
  readonly limit: Promise<Range | undefined>;
  private files?: Promise<string[]>;

  constructor(
    private readonly source: Source,
    selection?: Range,
    private readonly findFiles?: FindFiles,
  ) {
    this.uri = source.uri.toString();
    this.fileName = posix.basename(source.uri.path);
    this.cursor = source.editor && fromPosition(nodePosition(source.editor.document, source.editor.selection));
    this.preview = source.editor && new Preview(source.editor);
    const asking = selection && client.describe({ uri: this.uri, within: selection }).catch(() => undefined);
    this.limit = Promise.resolve(asking).then((found) => (found?.limitedTo ? selection : undefined));
  }

  /** The query with its limit, and with the files if they are asked together. */
  async completed(query: Query): Promise<Query> {
    const together = query.together && (await (this.files ??= this.findFiles?.()));
    return { ...query, together, within: await this.limit };
  }

  async pathsAtCursor(token?: vscode.CancellationToken): Promise<Paths | undefined> {
    const { uri, cursor: position } = this;
    return position && (await client.request('xen/path', { uri, position }, token))?.paths;
  }

  async answer(query: Query, caret: number, token: vscode.CancellationToken): Promise<View> {
    const question = { ...(await this.completed(query)), uri: this.uri };
    const answering = client.request('xen/query', { ...question, limit: MAX_LISTED, pathStyle: 'auto' }, token);
    const completing = client.request('xen/complete', { ...question, cursor: caret }, token).catch(() => undefined);
    const result = await answering;
    const completions = await (result.total > 0 ? Promise.race([completing, delay(COMPLETION_WAIT_MS)]) : completing);
    if (token.isCancellationRequested) throw new vscode.CancellationError();
    const listed = result.items.flatMap(packRange);
    this.preview?.highlight(listed);
    // The listed matches are highlighted already, which will do if this fails.
    if (listed.length > 0 && result.total > MAX_LISTED) this.highlightAll(question, token).catch(() => {});
    const asked = question.together ? counted(question.together.length, 'file') : `${this.fileName} alone`;
    const sample = this.findFiles && asked;
    const asking = { expression: query.expression, isPinned: query.dialect !== 'auto', sample };
    const fitting = completions?.items.filter((completion) => keepsRest(query.expression, caret, completion));
    const view = answerView(asking, result, fitting ?? []);
    if (!urisWithUnseenChanges().includes(this.uri)) return view;
    const rows = [...messageRows('warning', UNSEEN_CHANGES), ...view.rows];
    return { ...view, summary: `${view.summary} · as last saved`, rows };
  }

  /** A built element is shown as XML, and so is copied as that. */
  async wholeValue(query: Query, item: Item, index: number): Promise<string> {
    const isXml = item.built && (item.kind === 'element' || item.kind === 'document');
    if (!item.cut && !isXml) return item.rounded ?? item.value;
    const params = { ...(await this.completed(query)), uri: this.uri, offset: index, limit: 1, whole: true };
    const { items, error } = await client.request('xen/query', params);
    if (items.length === 0) throw new Error(error?.message ?? 'The match is gone.');
    return (isXml ? items[0].markup : items[0].rounded) ?? items[0].value;
  }

  async copyPortable(query: Query): Promise<void> {
    const question = { ...(await this.completed(query)), uri: this.uri };
    const { expression, warning } = await client.requestOrThrow('xen/portable', question);
    await copyText(expression);
    showWarnings(warning);
  }

  /** `other` is the file that the match is in, if that is not the queried one. */
  async select(match: Range, other?: string): Promise<void> {
    const selection = toRange(match);
    const { uri, editor } = this.source;
    // An editor on show may be one side of a diff, which opening its URI would leave.
    if (other || !editor || editor !== vscode.window.activeTextEditor)
      return showDocument(other ? vscode.Uri.parse(other) : uri, { selection, viewColumn: editor?.viewColumn });
    noteJump(uri, selection);
    editor.selection = new vscode.Selection(selection.start, selection.end);
    editor.revealRange(startOf(selection), vscode.TextEditorRevealType.InCenter);
    await focus(editor);
  }

  private async highlightAll(question: Question, token: vscode.CancellationToken): Promise<void> {
    if (!this.preview) return;
    await delay(HIGHLIGHT_DELAY_MS);
    const { ranges, error } = await client.request('xen/ranges', question, token);
    if (!error) this.preview.highlight(ranges);
  }
}

/** The editor of a tab is active even while the Explorer has the keyboard. Any other is active only by having it. */
async function focus({ document }: vscode.TextEditor): Promise<void> {
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  const uri =
    input instanceof vscode.TabInputTextDiff ? input.modified : input instanceof vscode.TabInputText && input.uri;
  if (uri && uri.toString() === document.uri.toString())
    await vscode.commands.executeCommand('workbench.action.focusActiveEditorGroup');
}

function packRange({ range, uri }: Item): number[] {
  return range && !uri ? [range.start.line, range.start.character, range.end.line, range.end.character] : [];
}
