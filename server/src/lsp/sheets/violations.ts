// The rules of the workspace's sheets, run on open documents.
import { resolve } from 'node:path';
import { type Diagnostic, DiagnosticSeverity, DidChangeWatchedFilesNotification } from 'vscode-languageserver';
import { decodeQuery } from '../../files/decode';
import { findByGlob, PACKAGES } from '../../files/find';
import { readBytes, statsOf } from '../../files/read';
import { messageOf, type RuleResult } from '../../sheets/rules';
import { isRule, readSheet, type SheetRule } from '../../sheets/syntax';
import { checkTask } from '../../tasks/check';
import { uriOf } from '../../tasks/file-loader';
import { getOrInsert } from '../../tree/collections';
import { unlessRefused } from '../../tree/errors';
import { SHARES } from '../../workers/limits';
import { runInWorker } from '../../workers/run';
import { type OpenDocument, pathOf } from '../documents';
import { workspaceFoldersOf } from '../query';
import type { Server } from '../server';
import { questionOf } from './live-sheet';
import { rangeIn, START_OF_FILE } from './present';
import { folderOf, isInSource } from './sources';

const SHEETS = '**/*.xenq';
const MAX_MARKS_OF_RULE = 1000;

type FoundRule = SheetRule & { sheet: string };

export class Violations {
  /** The URIs of the sheets on disk. They are looked for when the first document needs them. */
  private listed?: Promise<string[]>;
  /** For each document, whether it is in a source, by the sheet's folder and the source's text. */
  private readonly inSource = new WeakMap<OpenDocument, Map<string, Promise<boolean>>>();

  /** `onChange` is called when the rules or the settings may have changed. */
  constructor(
    private readonly server: Server,
    onChange: () => void,
  ) {
    const { connection, documents, settings } = server;
    server.onDidInitialize(() => {
      if (!server.clientCapabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
      const watchers = [{ globPattern: SHEETS }];
      connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {});
    });
    const listAgain = (): void => {
      this.listed = undefined;
      onChange();
    };
    connection.onDidChangeWatchedFiles(listAgain);
    settings.onDidChange(listAgain);
    documents.onDidChange(({ isSheet }) => isSheet && onChange());
    documents.onDidClose(({ isSheet }) => isSheet && listAgain());
  }

  /** The rules always run in a worker, so that no request has to wait for them. */
  async in(document: OpenDocument, signal: AbortSignal): Promise<Diagnostic[]> {
    const { server } = this;
    const rules = await this.rulesFor(document);
    if (rules.length === 0 || document.xmlTree.limitError || document.xmlTree.wellFormednessError()) return [];
    const { uri, text } = document;
    // Each runs on its own, so that one that reaches the time limit costs no other its answer.
    const params = rules.map((each) => {
      const asked = { ...questionOf(server, each.sheet, each), rule: each.rule.kind };
      return { name: uri, uri, rules: [asked] };
    });
    const job = { source: { text }, params, seconds: server.timeLimitFor(uri) };
    const reports = await runInWorker(checkTask, job, { share: SHARES.small, signal });
    return reports.flatMap((report, at) =>
      diagnosticsOf(rules[at], 'result' in report ? report.result.results[0] : { error: report.failure }),
    );
  }

  private async rulesFor(document: OpenDocument): Promise<FoundRule[]> {
    const { server } = this;
    const { checks, untrusted } = server.settings.of(document.uri);
    const path = pathOf(document.uri);
    if (checks === false || untrusted || !path || !document.claimsToBeXml) return [];
    const known = getOrInsert(this.inSource, document, () => new Map<string, Promise<boolean>>());
    const rules: FoundRule[] = [];
    const listed = await (this.listed ??= sheetsIn(workspaceFoldersOf(server)));
    const open = server.documents.allOpen().flatMap(({ isSheet, uri }) => (isSheet && pathOf(uri)) || []);
    for (const sheet of new Set([...listed, ...open.map(uriOf)])) {
      const folder = folderOf(server, sheet)!;
      for (const rule of readSheet(this.textOf(sheet)).queries.filter(isRule)) {
        const source = rule.source?.text;
        if (source && (await getOrInsert(known, `${folder}\0${source}`, () => isInSource(path, folder, source))))
          rules.push({ ...rule, sheet });
      }
    }
    return rules;
  }

  private textOf(sheet: string): string {
    const path = pathOf(sheet)!;
    const onDisk = (): string | undefined =>
      statsOf(path)?.isFile() ? unlessRefused(() => decodeQuery(readBytes(path))) : undefined;
    return this.server.documents.open(sheet)?.text ?? onDisk() ?? '';
  }
}

/** A project's rules may well lie in a hidden folder, such as .github. */
async function sheetsIn(folders: string[]): Promise<string[]> {
  const exclude = { ...PACKAGES, '**/.git/**': true };
  const find = async (glob: string, folder: string): Promise<string[]> =>
    (await findByGlob(glob, { folder, exclude })).files.map((file) => uriOf(resolve(folder, file)));
  const found = folders.flatMap((folder) => [find(SHEETS, folder), find(`.*/${SHEETS}`, folder)]);
  return (await Promise.all(found)).flat();
}

function diagnosticsOf(found: FoundRule, { violations = [], error }: Partial<RuleResult>): Diagnostic[] {
  const { sheet, rule } = found;
  const relatedInformation = [{ location: { uri: sheet, range: rangeIn(found) }, message: rule.written }];
  const common = { source: 'Xen', code: rule.kind, severity: DiagnosticSeverity.Warning, relatedInformation };
  if (error) return [{ ...common, range: START_OF_FILE, message: `A rule could not be checked. ${error}` }];
  const marked = violations.slice(0, MAX_MARKS_OF_RULE);
  return marked.map((each) => ({ ...common, range: each.range, message: messageOf(rule.message, each) }));
}
