import * as vscode from 'vscode';
import type { Position } from '../../../server/src/protocol';
import { copyText, plainText, showFailure } from '../common/commands';
import { toRange } from '../common/ranges';
import * as buttons from './buttons';
import { caretAfterEdit } from './expression';
import { LivePick } from './live-pick';
import { row } from './rows';
import type { FindFiles, Search } from './search';
import type { Action, DialectChoice, Query, RecentQuery, Row, View } from './types';
import { dialectView, LIMITED, manyFilesRows, startView } from './views';

const RECENT_KEY = 'query.recent';
const DIALECT_KEY = 'query.dialect';
const MAX_RECENT = 20;

export interface QueryBoxOptions extends Partial<Query> {
  /** Names what the query is wanted for. With it, Enter gives the query back and goes to no match. */
  purpose?: string;
  /** Lists the files, if the query is meant for many. The document's matches are then only a preview. */
  findFiles?: FindFiles;
}

/** One opening of the query box. It can do without a document only when it has a purpose. */
export class QueryBox {
  /** The query, if the user submitted one for the purpose. */
  readonly closed: Promise<Query | undefined>;
  private resolve!: (query: Query | undefined) => void;
  private readonly live = new LivePick((view) => this.decorate(view));
  private readonly pick = this.live.pick;
  private readonly listeners: vscode.Disposable[];
  private dialect: DialectChoice;
  /** Where relative paths start, if not at the document. */
  private start?: Position;
  /** The dialect and the start that a recent query has replaced, to go back to once the box is emptied. */
  private beforeRecent?: [DialectChoice, Position | undefined];
  private isTogether: boolean;
  private expression = '';
  private caret = 0;
  private submitted?: Query;
  private isOpen = true;

  constructor(
    private readonly state: vscode.Memento,
    private readonly search: Search | undefined,
    private readonly options: QueryBoxOptions,
  ) {
    this.closed = new Promise((resolve) => (this.resolve = resolve));
    this.dialect = options.dialect ?? (options.expression ? 'auto' : state.get(DIALECT_KEY, 'auto'));
    this.start = options.context;
    this.isTogether = options.together !== undefined;
    this.listeners = [
      this.pick.onDidChangeValue((value) => this.typed(value)),
      this.pick.onDidChangeActive(([active]) => this.preview(active)),
      this.pick.onDidAccept(() => this.accept().catch(showFailure)),
      this.pick.onDidTriggerButton((button) => this.press(button).catch(showFailure)),
      this.pick.onDidTriggerItemButton(({ button, item }) => this.pressOnRow(button, item).catch(showFailure)),
      this.pick.onDidHide(() => void this.cancel()),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (document.uri.toString() === search?.uri) this.refresh();
      }),
    ];
    this.pick.title = this.decorate({ rows: [] }).summary;
    this.pick.placeholder = 'XPath, GPath or a dot path: //item[@id], root.item.size(), .item[0].name';
    this.pick.show();
    // Set before the box shows, the text would be selected, and lost at the first key.
    if (options.expression) this.fill(options.expression);
    else this.refresh();
  }

  /** Takes the active suggestion, or else the first. */
  async complete(): Promise<void> {
    const active = await this.live.activeRow();
    const suggestion = active && [active, ...this.pick.items].find(({ action }) => action?.kind === 'fill');
    if (suggestion?.action) await this.perform(suggestion.action);
  }

  /** Copies the value of the active match, and closes the box. */
  async copyValue(): Promise<void> {
    const action = (await this.live.activeRow())?.action;
    if (action?.kind !== 'match') return;
    await this.cancel();
    await this.copy(buttons.COPY_VALUE, action);
  }

  /** A box that has a purpose hands its query to nothing else, so there the key does what Enter does. */
  showResults(): Promise<void> {
    return this.options.purpose ? this.accept() : this.press(buttons.TO_RESULTS);
  }

  /** Resolves once the editors are as they were. */
  async cancel(): Promise<void> {
    if (!this.isOpen) return;
    // A glance at the answer is often all that a query is for.
    if (this.live.current?.some(({ action }) => action?.kind === 'match')) this.remember();
    this.close();
    await this.search?.preview?.scroller.restore().catch(showFailure);
  }

  private get query(): Query {
    const { expression, dialect, start: context } = this;
    const { html, namespaces, queryUri } = this.options;
    return { expression, dialect, context, html, namespaces, queryUri, together: this.isTogether ? [] : undefined };
  }

  /** A place in one document means nothing in the others. */
  private get cursor(): Position | undefined {
    return this.options.findFiles ? undefined : this.search?.cursor;
  }

  private get recent(): RecentQuery[] {
    return this.state.get(RECENT_KEY, []);
  }

  private remember(): void {
    const { expression, dialect, start } = this;
    const others = this.recent.filter((query) => query.expression !== expression);
    const latest: RecentQuery = { expression, dialect, fromCursor: start !== undefined };
    void this.state.update(RECENT_KEY, [latest, ...others].slice(0, MAX_RECENT));
  }

  private typed(expression: string): void {
    if (expression === this.expression) return;
    this.caret = caretAfterEdit(this.expression, expression);
    this.expression = expression;
    if (!expression && this.beforeRecent) {
      [this.dialect, this.start] = this.beforeRecent;
      this.beforeRecent = undefined;
    }
    this.refresh();
  }

  private fill(expression: string): void {
    this.expression = this.pick.value = expression;
    this.caret = expression.length;
    this.refresh();
  }

  private refresh(): void {
    const { search, query, caret, recent } = this;
    this.pick.buttons = [
      this.dialect === 'auto' ? buttons.PIN_DIALECT : buttons.CHANGE_DIALECT,
      ...(this.cursor ? [this.start ? buttons.FROM_DOCUMENT : buttons.FROM_CURSOR] : []),
      ...(this.options.findFiles ? [this.isTogether ? buttons.ONE_BY_ONE : buttons.TOGETHER] : []),
      ...(this.options.purpose ? [] : buttons.HAND_OVER),
    ];
    this.live.load(async (token) => {
      if (query.expression.trim()) return search ? search.answer(query, caret, token) : { rows: [] };
      search?.preview?.highlight([]);
      // The path at the cursor counts from the start of the file, so it would not hold in the selection.
      if (await search?.limit) return { ...startView(recent, this.dialect, undefined), isLimited: true };
      return startView(recent, this.dialect, await search?.pathsAtCursor(token));
    });
  }

  private decorate(view: View): View {
    const { purpose, findFiles } = this.options;
    const file = !findFiles && this.search?.fileName;
    const start = this.start && `from line ${this.start.line + 1}`;
    const limit = view.isLimited && LIMITED;
    const together = this.isTogether && 'all files together';
    const outcome = view.summary ?? (!purpose && 'Query Path');
    const summary = [purpose, together, outcome, limit, start, file].filter(Boolean).join(' · ');
    if (!purpose || !this.expression.trim() || view.active?.action?.kind === 'pin') return { ...view, summary };
    const submit = row('play', purpose, { description: 'with this query', action: { kind: 'submit' } });
    const offers = findFiles ? manyFilesRows(this.expression, this.isTogether, view) : [];
    return { summary, rows: [submit, ...offers, ...view.rows], active: submit };
  }

  private preview(active: Row | undefined): void {
    const item = active?.action?.kind === 'match' ? active.action.item : undefined;
    // The whole document is no place to show.
    const range = item?.range && !item.uri && item.kind !== 'document' ? toRange(item.range) : undefined;
    const preview = this.search?.preview;
    preview?.reveal(range).catch(showFailure);
    // No scrolling brings the first lines out from under the box. Only newer versions of VS Code show a prompt.
    const line = range && preview?.lineOf(range);
    // A blank prompt keeps the list from jumping between a match and another row.
    const blank = preview && this.pick.items.some(({ action }) => action?.kind === 'match' && action.item.range);
    Object.assign(this.pick, { prompt: line ? plainText(line) : blank ? '\u00a0' : '' });
  }

  private async accept(): Promise<void> {
    // A preview of all files takes as long as the run itself, so Enter does not wait for it.
    if (this.isTogether && this.expression.trim() && !this.live.current) return this.perform({ kind: 'submit' });
    const action = (await this.live.activeRow())?.action;
    if (action) await this.perform(this.options.purpose && action.kind === 'match' ? { kind: 'submit' } : action);
  }

  private async perform(action: Action): Promise<void> {
    const { query, search } = this;
    if (action.kind === 'fill') {
      if (action.dialect) {
        this.beforeRecent = [this.dialect, this.start];
        this.dialect = action.dialect;
        this.start = action.fromCursor ? this.cursor : undefined;
      }
      return this.fill(action.expression);
    }
    if (action.kind === 'together') return this.press(buttons.TOGETHER);
    if (action.kind === 'pin') {
      this.dialect = action.dialect;
      this.beforeRecent = undefined;
      void this.state.update(DIALECT_KEY, action.dialect);
      return this.fill(this.expression);
    }
    this.remember();
    if (action.kind === 'match' && action.item.range) {
      // The box stays until the editor has the keyboard, or the next keys could go to the Explorer.
      this.isOpen = false;
      return search?.select(action.item.range, action.item.uri).finally(() => this.close());
    }
    const completed = (await search?.completed(query)) ?? query;
    if (action.kind === 'submit') this.submitted = completed;
    await this.cancel();
    if (action.kind === 'copyPortable') await search?.copyPortable(query);
    if (action.kind === 'match') await this.copy(buttons.COPY_VALUE, action);
    if (action.kind === 'command')
      await vscode.commands.executeCommand(action.command, { ...completed, uris: [search?.uri] });
  }

  private async press(button: buttons.Button): Promise<void> {
    if (button.command) {
      if (this.expression.trim()) await this.perform({ kind: 'command', command: button.command });
    } else if (button === buttons.FROM_CURSOR || button === buttons.FROM_DOCUMENT) {
      this.start = this.start ? undefined : this.cursor;
      this.refresh();
    } else if (button === buttons.TOGETHER || button === buttons.ONE_BY_ONE) {
      this.isTogether = !this.isTogether;
      this.refresh();
    } else {
      this.live.load(() => dialectView(this.dialect));
    }
  }

  private async pressOnRow(button: buttons.Button, { message, action }: Row): Promise<void> {
    if (button !== buttons.SHOW_MESSAGE) return this.copy(button, action);
    await vscode.window.showInformationMessage(message ?? '', { modal: true });
  }

  private async copy(button: buttons.Button, action: Action | undefined): Promise<void> {
    if (action?.kind !== 'match' || !this.search) return;
    const { item, index } = action;
    this.remember();
    const path = button === buttons.COPY_PATH && item.path;
    await copyText(path || (await this.search.wholeValue(this.query, item, index)));
  }

  private close(): void {
    this.isOpen = false;
    vscode.Disposable.from(...this.listeners, this.live).dispose();
    this.search?.preview?.close();
    this.resolve(this.submitted);
  }
}
