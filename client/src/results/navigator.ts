import * as vscode from 'vscode';
import type { FileAnswer } from '../../../server/src/protocol';
import { formatCount } from '../../../server/src/shared/text';
import { setContext } from '../common/commands';
import { editorOf, openDocument, showDocument, shows } from '../common/documents';
import { noteJump } from '../common/jumps';
import { readableUri } from '../common/packed';
import { toRange, toRanges } from '../common/ranges';
import { Queue } from '../common/scheduling';
import { client } from '../server/xen-client';
import { PAGE_SIZE } from './paging';
import type { Match, ResultSet } from './result-set';
import type { ResultsView } from './view';

const DEFAULT_CURSOR_LIMIT = 10_000;

type Place = Pick<Match, 'uri' | 'index'>;

/** Takes the editor to the matches. */
export class Navigator {
  /** The match last shown, and the answer that its index belongs to. */
  private last?: Place & { results: ResultSet; answer?: FileAnswer };
  /** Steps wait for each other, so that none is lost when the key is held down. */
  private readonly steps = new Queue();

  constructor(private readonly view: ResultsView) {}

  async open(listed: Match, preserveFocus: boolean): Promise<void> {
    const { results } = this.view;
    setContext('xen.stepsResults', true);
    const { uri } = listed;
    const isCurrent = !listed.item.uri && listed.version !== null && openDocument(uri)?.version === listed.version;
    const match = isCurrent ? listed : likeliest(listed, await results.around(listed).catch(this.failsIn(uri)));
    if (JSON.stringify(match?.item) !== JSON.stringify(listed.item)) this.view.noteChanged(uri);
    if (!match) throw new Error('The file has changed, and this match is gone.');
    this.last = { results, uri, index: match.index, answer: results.answers.get(uri) };
    const { range, uri: file = uri } = match.item;
    const viewColumn = editorOf(file)?.viewColumn;
    await showDocument(vscode.Uri.parse(file), { selection: range && toRange(range), preserveFocus, viewColumn });
  }

  step(direction: 1 | -1): Promise<void> {
    return this.steps.run(async () => {
      const results = await this.view.current();
      const { uri, index } = await this.placeAfter(results, direction);
      const match = (await results.page(uri, index - (index % PAGE_SIZE)).catch(this.failsIn(uri)))[index % PAGE_SIZE];
      if (!match) return this.view.noteChanged(uri);
      // Not awaited: the editor must not depend on a view that is being redrawn.
      void this.view.select(match);
      await this.open(match, false);
    });
  }

  /** In the active editor if that has matches, or else in the file of the last match shown. */
  async selectAll(): Promise<void> {
    const results = await this.view.current();
    const files = withPlaces(results).flatMap(({ uri, items }) => (items[0].uri ? [] : uri));
    if (files.length === 0) throw new Error('Only the matches of a query on their own file can be selected.');
    const active = vscode.window.activeTextEditor;
    const preferred = [active && files.find((file) => shows(active, file)), this.last?.uri];
    const uri = preferred.find((each) => each && files.includes(each)) ?? files[0];
    const editor = await vscode.window.showTextDocument(readableUri(uri));
    const limit = vscode.workspace.getConfiguration('editor').get('multiCursorLimit', DEFAULT_CURSOR_LIMIT);
    const { ranges, total, error } = await client.request('xen/ranges', { ...results.query, uri, limit });
    if (error || ranges.length === 0) throw new Error(error?.message ?? 'The matches are gone.');
    const matches = toRanges(ranges);
    noteJump(uri, matches[0]);
    editor.selections = matches.map(({ start, end }) => new vscode.Selection(start, end));
    editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    if (total <= limit) return;
    void vscode.window.showWarningMessage(
      `The first ${formatCount(limit)} of ${formatCount(total)} matches are selected, as editor.multiCursorLimit allows no more. Edit Results reaches all.`,
    );
  }

  /** A file that is not watched can go unnoticed. Once it has been asked again, the next step passes over it. */
  private failsIn(uri: string): (error: unknown) => never {
    return (error) => {
      this.view.noteChanged(uri);
      throw error;
    };
  }

  private async placeAfter(results: ResultSet, direction: 1 | -1): Promise<Place> {
    const files = withPlaces(results);
    const edgeOf = ({ uri, total }: FileAnswer): Place => ({ uri, index: direction > 0 ? 0 : total - 1 });
    const { last } = this;
    if (last?.results !== results) return edgeOf(files.at(direction > 0 ? 0 : -1)!);

    const onward = direction > 0 ? files : files.toReversed();
    const answer = results.answers.get(last.uri);
    // The file is gone, but a listing is sorted, so its name still tells where it stood.
    if (!answer) return edgeOf(onward.find(({ uri }) => (uri > last.uri ? 1 : -1) === direction) ?? onward[0]);
    const hasChanged = answer !== last.answer && !answer.reads;
    const fromCursor = hasChanged ? await this.indexFromCursor(results, last.uri, direction) : undefined;
    const index = fromCursor ?? last.index + direction;
    if (index >= 0 && index < answer.total) return { uri: last.uri, index };
    const order = new Map([...results.answers.keys()].map((uri, at) => [uri, at * direction]));
    return edgeOf(onward.find(({ uri }) => order.get(uri)! > order.get(last.uri)!) ?? onward[0]);
  }

  /** After an edit the numbers have moved: the match that was just mended may be gone. */
  private async indexFromCursor({ query }: ResultSet, uri: string, direction: 1 | -1): Promise<number | undefined> {
    const editor = editorOf(uri);
    if (!editor) return undefined;
    const { ranges, total } = await client.request('xen/ranges', { ...query, uri });
    const { line, character } = editor.selection.start;
    const sideOf = (index: number): number => ranges[4 * index] - line || ranges[4 * index + 1] - character;
    // A bare cursor at a match's start has not been there yet.
    const isPassed = (index: number): boolean =>
      sideOf(index) < 0 || (sideOf(index) === 0 && direction > 0 && !editor.selection.isEmpty);
    let passed = 0;
    while (passed < total && isPassed(passed)) passed++;
    return direction > 0 ? passed : passed - 1;
  }
}

function withPlaces(results: ResultSet): FileAnswer[] {
  const files = results.matching.filter((answer) => answer.items[0].range);
  if (files.length > 0) return files;
  if (results.total === 0) throw new Error('There are no matches.');
  throw new Error('These results are values, which have no place in a file.');
}

/** Of a changed file's matches, the one that a listed match has become. An edit rarely changes both value and path. */
function likeliest({ item, index }: Match, matches: Match[]): Match | undefined {
  const near = matches
    .filter((each) => each.item.uri === item.uri)
    .toSorted((a, b) => Math.abs(a.index - index) - Math.abs(b.index - index));
  const sameValue = near.filter((each) => each.item.value === item.value);
  return (sameValue.length > 0 ? sameValue : near).find((each) => each.item.path === item.path) ?? sameValue[0];
}
