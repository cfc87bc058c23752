// Help with writing a sheet: completion, and the lines that Save to Sheet adds.
import { readdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import { type CompletionItem, CompletionItemKind, type Position } from 'vscode-languageserver';
import { pathFrom } from '../../files/sources';
import { type Completion, RULE_KINDS, type SheetLinesParams } from '../../protocol';
import { onOneLine } from '../../query/one-line';
import { errorInExpression } from '../../query/run-query';
import { hasArchiveExtension, hasXmlExtension } from '../../shared/file-names';
import { formatCount, oneLine } from '../../shared/text';
import { classify, DIALECT_CHOICES, DIRECTIVES, isRuleKind, readSheet } from '../../sheets/syntax';
import { completeTask } from '../../tasks/query';
import { XenError } from '../../tree/errors';
import { pathOf } from '../documents';
import { requireOneOf, requireStrings } from '../params';
import { runOnDocuments } from '../run-on-documents';
import type { Server } from '../server';
import { type LiveSheet, questionOf } from './live-sheet';
import { findSource, folderOf, isInSource, readablePaths } from './sources';

/** Of a glob's files, this many are tried until one has something at the cursor. */
const MAX_FILES_TRIED = 8;

const KINDS: Record<Completion['kind'], CompletionItemKind> = {
  element: CompletionItemKind.Field,
  attribute: CompletionItemKind.Property,
  value: CompletionItemKind.Value,
  axis: CompletionItemKind.Keyword,
  function: CompletionItemKind.Function,
  method: CompletionItemKind.Method,
};

/** What to write between two places in the line. */
interface Offer extends Pick<CompletionItem, 'label' | 'kind' | 'detail'> {
  text: string;
  start: number;
  end: number;
}

export async function completionsAt(live: LiveSheet, at: Position, signal: AbortSignal): Promise<CompletionItem[]> {
  const { line } = at;
  const text = live.sheet.lines[line] ?? '';
  const cursor = Math.min(at.character, text.length);
  const position = { line, character: cursor };
  const parsed = classify(text);
  let offers: Offer[] = [];
  if (parsed.kind === 'directive' && cursor >= parsed.valueStart) {
    const { name, valueStart: start } = parsed;
    if (!isRuleKind(name)) offers = await valueOffers(live, name, text.slice(0, cursor), start);
    else if (text[start - 1] !== ':') offers = await queryOffers(live, position, start, signal);
  } else if (parsed.kind === 'query' || parsed.kind === 'blank') {
    const indent = Math.min(text.length - text.trimStart().length, cursor);
    offers = [...(await queryOffers(live, position, indent, signal)), ...directiveOffers(text)];
  }
  return offers.map(({ text: newText, start, end, ...item }, rank) => ({
    ...item,
    sortText: String(rank).padStart(5, '0'),
    filterText: newText,
    textEdit: { newText, range: { start: { line, character: start }, end: { line, character: end } } },
  }));
}

function directiveOffers(text: string): Offer[] {
  const typed = text.trim();
  const [start, kind] = [text.length - text.trimStart().length, CompletionItemKind.Keyword];
  const names = DIRECTIVES.filter((name) => name.startsWith(typed));
  return names.map((name) => ({ label: `${name}:`, text: `${name}: `, kind, start, end: text.length }));
}

async function valueOffers(live: LiveSheet, directive: string, before: string, valueStart: number): Promise<Offer[]> {
  const { server, folder } = live;
  const offer = (text: string, kind: CompletionItemKind, start: number): Offer => {
    const lead = before.endsWith(':') && start === before.length ? ' ' : '';
    return { label: text, text: lead + text, kind, start, end: before.length };
  };
  if (directive === 'dialect')
    return DIALECT_CHOICES.map((name) => offer(name, CompletionItemKind.EnumMember, valueStart));
  if (directive !== 'source' || !folder) return [];
  const start = Math.max(valueStart, before.lastIndexOf('/') + 1);
  const listed = resolve(folder, before.slice(valueStart, start));
  const entries = readablePaths(server)(listed) ? await readdir(listed, { withFileTypes: true }).catch(() => []) : [];
  return entries.flatMap((entry) => {
    if (entry.name.startsWith('.')) return [];
    if (entry.isDirectory()) return [offer(`${entry.name}/`, CompletionItemKind.Folder, start)];
    const isSource = hasXmlExtension(entry.name) || hasArchiveExtension(entry.name);
    return isSource ? [offer(entry.name, CompletionItemKind.File, start)] : [];
  });
}

async function queryOffers(live: LiveSheet, position: Position, indent: number, signal: AbortSignal): Promise<Offer[]> {
  const [{ server }, { line, character }] = [live, position];
  const { source, ...scope } = live.sheet.scopes[line] ?? live.sheet.scopes.at(-1);
  const written = live.sheet.lines[line] ?? '';
  const question = questionOf(server, live.document.uri, { ...scope, text: written.slice(indent) });
  const params = [{ ...question, cursor: character - indent }];
  const { files = [] } = live.sourceOf(source) ?? (source ? await findSource(live, source.text, signal) : {});
  let found: Completion[] = [];
  for (const { uri } of files.slice(0, MAX_FILES_TRIED)) {
    for await (const [, [report]] of runOnDocuments(server, completeTask, [{ uri, params }], signal)) {
      if ('result' in report) found = report.result.items;
    }
    if (found.some(({ count }) => count !== undefined)) break;
  }
  return found.map(({ label, text, kind, start, end, count, detail: signature }) => {
    const detail = count === undefined ? signature : `×${formatCount(count)}`;
    return { label, text, kind: KINDS[kind], detail, start: indent + start, end: indent + end };
  });
}

/** A directive is added only where the sheet's last lines would give the query another meaning. */
export async function linesToAdd(server: Server, params: SheetLinesParams): Promise<string> {
  requireStrings(params, 'uri', 'source', 'expression');
  const { uri, source, rule, message, dialect = 'auto', namespaces = {} } = params;
  if (rule) requireOneOf(rule, 'rule', RULE_KINDS);
  const [folder, path] = [folderOf(server, uri), pathOf(source)];
  if (!folder || !path) throw new XenError('A sheet and its source must be files.');
  const error = errorInExpression(params);
  if (error) throw new XenError(error.message);

  const { lines, scopes } = readSheet(server.documents.open(uri)?.text ?? '');
  const scope = scopes.at(-1)!;
  const hasSource = scope.source && (await isInSource(path, folder, scope.source.text));
  const added = [
    ...(hasSource ? [] : [`source: ${pathFrom(folder, path)}`]),
    ...(scope.dialect === dialect ? [] : [`dialect: ${dialect}`]),
    ...Object.entries(namespaces)
      .filter(([prefix, name]) => scope.namespaces[prefix] !== name)
      .map(([prefix, name]) => `namespace: ${prefix} = ${name}`),
    ...(message?.trim() ? [`# ${oneLine(message)}`] : []),
    (rule ? `${rule}: ` : '') + onOneLine(params.expression, dialect === 'gpath'),
  ];
  // After an empty line, a comment at the sheet's end does not become the rule's message.
  const wantsGap = (rule || added.length > 1) && (lines.at(-1) || lines.at(-2))?.trim();
  return `${lines.at(-1) ? '\n' : ''}${wantsGap ? '\n' : ''}${added.join('\n')}\n`;
}
