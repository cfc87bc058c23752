import * as vscode from 'vscode';
import type { FilesQuestion, Question } from '../../../server/src/protocol';
import { EDITS_ONE_BY_ONE } from '../../../server/src/shared/expressions';
import { plainText, registerCommands } from '../common/commands';
import { isHtml, nameOf } from '../common/documents';
import { askQuery } from '../query';
import { copyResults, exportResults, ResultsDocument } from './export';
import { Navigator } from './navigator';
import { registerQueryFiles } from './query-file';
import type { Match, Query, Scope } from './result-set';
import { archiveScope, browseFor, documentScope, folderScope, workspaceScope } from './scopes';
import { OPEN_MATCH } from './tree';
import { ResultsView } from './view';

export function registerResults(context: vscode.ExtensionContext): void {
  const view = new ResultsView();
  const navigator = new Navigator(view);
  const output = new ResultsDocument();
  context.subscriptions.push(view, output);
  registerQueryFiles(context, view, output);

  const askAndShow = async (purpose: string, scope: Scope, start?: Partial<Question>): Promise<void> => {
    const findFiles = scope.name ? scope.find : undefined;
    const query = await askQuery(context, { ...start, purpose, findFiles });
    if (query) await view.show(query, scope);
  };
  registerCommands(context, {
    'xen.showResults': ({ uris, ...query }: FilesQuestion) => view.show(query, documentScope(uris)),
    'xen.queryWorkspace': (argument?: { html?: boolean }) => {
      const document = vscode.window.activeTextEditor?.document;
      const page = document && isHtml(document) ? document.uri.toString() : undefined;
      if (!(argument?.html ?? page)) return askAndShow('Query Workspace', workspaceScope(false));
      return askAndShow('Query Workspace (HTML Files)', workspaceScope(true), { html: true, uri: page });
    },
    'xen.queryFolder': async (folder?: vscode.Uri) =>
      askAndShow('Query Folder', folderScope(folder ?? (await browseFor('Folder')))),
    // Query Path passes its query second, and the Explorer its selection.
    'xen.queryArchive': async (archive?: vscode.Uri, start?: Partial<Query> | vscode.Uri[]) => {
      const scope = archiveScope(archive ?? (await browseFor('Archive')));
      return askAndShow('Query Archive', scope, Array.isArray(start) ? undefined : start);
    },
    [OPEN_MATCH]: (match: Match) => navigator.open(match, true),
    'xen.results.next': () => navigator.step(1),
    'xen.results.previous': () => navigator.step(-1),
    'xen.results.selectAll': () => navigator.selectAll(),
    'xen.results.refresh': () => view.refresh(),
    'xen.results.stop': () => view.results.stop(),
    'xen.results.clear': () => view.clear(),
    'xen.results.copy': async () => copyResults(await view.complete()),
    'xen.results.export': async () => exportResults(await view.complete()),
    'xen.openResults': async () => output.show(await view.complete()),
    'xen.results.change': () => {
      const { query, scope, matching, uris } = view.results;
      const uri = matching[0]?.uri ?? (scope.name ? undefined : uris?.[0]);
      return askAndShow('Show Results', scope, { within: undefined, ...query, uri });
    },
    'xen.results.table': async () => {
      const { query, matching } = await view.complete();
      const files = matching.map(({ uri }) => ({ uri, label: plainText(nameOf(uri)) }));
      const title = 'Show the Matches of One File as a Table';
      const file = files.length > 1 ? await vscode.window.showQuickPick(files, { title }) : files[0];
      if (file) await vscode.commands.executeCommand('xen.showAsTable', { ...query, uri: file.uri });
    },
    // The view follows the edits by itself.
    'xen.results.edit': async () => {
      const { query, matching, unmatched, error } = await view.finished();
      if (error || query.together) throw new Error(error?.message ?? EDITS_ONE_BY_ONE);
      const [uris, others] = [matching, unmatched].map((answers) => answers.map(({ uri }) => uri));
      await vscode.commands.executeCommand('xen.editMatches', { ...query, uris, others });
    },
  });
}
