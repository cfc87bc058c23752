// Completion in a sheet: directives, their values, and queries against the source.
import { readdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import { type CancellationToken, type CompletionItem, CompletionItemKind, type Position } from 'vscode-languageserver';
import type { Completion } from '../../protocol';
import { formatCount } from '../../shared/counts';
import { hasArchiveExtension, hasXmlExtension } from '../../shared/file-names';
import { classify, DIALECT_CHOICES, DIRECTIVES, isRuleKind } from '../../sheets/syntax';
import { completeTask } from '../../tasks/query';
import { signalOf } from '../cancellation';
import { Server } from '../server';
import { runOnDocuments } from '../run-on-documents';
import { questionOf } from './answers';
import type { LiveSheet } from './live-sheet';
import { findSource, readablePaths } from './sources';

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

export async function completionsAt(
  server: Server,
  live: LiveSheet,
  position: Position,
  token: CancellationToken,
): Promise<CompletionItem[]> {
  const { line } = position;
  const text = live.sheet.lines[line] ?? '';
  const cursor = Math.min(position.character, text.length);
  const parsed = classify(text);
  let offers: Offer[] = [];
  if (parsed.kind === 'directive' && isRuleKind(parsed.name)) {
    const start = parsed.valueStart;
    if (cursor >= start && text[start - 1] !== ':') offers = await queryOffers(server, live, position, start, token);
  } else if (parsed.kind === 'directive') {
    if (cursor >= parsed.valueStart)
      offers = await valueOffers(server, live, parsed.name, text.slice(0, cursor), parsed.valueStart);
  } else if (parsed.kind !== 'comment') {
    const indent = Math.min(text.length - text.trimStart().length, cursor);
    offers = [...(await queryOffers(server, live, position, indent, token)), ...directiveOffers(text)];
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

async function valueOffers(
  server: Server,
  { folder }: LiveSheet,
  directive: string,
  before: string,
  valueStart: number,
): Promise<Offer[]> {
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

async function queryOffers(
  server: Server,
  live: LiveSheet,
  { line, character }: Position,
  indent: number,
  token: CancellationToken,
): Promise<Offer[]> {
  const { source, ...scope } = live.sheet.scopes[line] ?? live.sheet.scopes.at(-1);
  const written = live.sheet.lines[line] ?? '';
  const cursor = Math.min(character, written.length);
  const params = [
    { ...questionOf(server, live.document.uri, { ...scope, text: written.slice(indent) }), cursor: cursor - indent },
  ];
  const { files = [] } =
    live.sourceOf(source) ?? (source ? await findSource(server, live.folder, source.text, signalOf(token)) : {});
  let found: Completion[] = [];
  for (const { uri } of files.slice(0, MAX_FILES_TRIED)) {
    for await (const [, [report]] of runOnDocuments(server, completeTask, [{ uri, params }], token)) {
      if ('result' in report) found = report.result.items;
    }
    if (found.some(({ count }) => count !== undefined)) break;
  }
  return found.map(({ label, text, kind, start, end, count, detail }) => ({
    label,
    text,
    kind: KINDS[kind],
    detail: count === undefined ? detail : `×${formatCount(count)}`,
    start: indent + start,
    end: indent + end,
  }));
}
