// A node's paths as the text of a hover, one row for each.
import { type ClientCapabilities, type MarkupContent, MarkupKind } from 'vscode-languageserver';
import { PATH_LANGUAGE, PATH_STYLE_LABELS, type PathStyle } from '../protocol';

/** About as many characters as fit beside the label and the link in VS Code's widest hover. */
const MAX_PATH_WIDTH = 68;
const COUNTS_FROM_ZERO: PathStyle[] = ['xenDot', 'gpath'];
const TABLE_TAGS = ['table', 'tr', 'td', 'em'];

type ShownPath = { style: PathStyle; path: string };

interface Row {
  label: string;
  path: string;
  note?: string;
  link?: string;
}

export function hoverText(paths: ShownPath[], client: ClientCapabilities, copyCommand?: string): MarkupContent {
  const hasMarkdown = client.textDocument?.hover?.contentFormat?.includes(MarkupKind.Markdown);
  const rows = paths.map((each) => rowFor(each, hasMarkdown ? copyCommand : undefined));
  if (!hasMarkdown) {
    return { kind: MarkupKind.PlainText, value: rows.map((row) => `${headOf(row)}: ${row.path}`).join('\n') };
  }
  const hasTables = TABLE_TAGS.every((tag) => client.general?.markdown?.allowedTags?.includes(tag));
  return { kind: MarkupKind.Markdown, value: hasTables ? asTable(rows) : asLines(rows) };
}

function rowFor({ style, path }: ShownPath, copyCommand: string | undefined): Row {
  const label = PATH_STYLE_LABELS[style];
  const note = COUNTS_FROM_ZERO.includes(style) && /\[\d+\]/.test(path) ? 'counts from 0' : undefined;
  // Without a link, the text is all that there is to copy, so it stays whole.
  if (!copyCommand) return { label, path, note };
  const link = `[Copy](command:${copyCommand}?${commandArguments(path)} "Copy this path")`;
  return { label, path: endOf(path, MAX_PATH_WIDTH - (note?.length ?? 0)), note, link };
}

/** Only a code block is coloured, and only a table can put something beside one. */
function asTable(rows: Row[]): string {
  const cell = (markdown: string, attributes = ''): string => `<td${attributes}>\n\n${markdown}\n\n</td>`;
  const unbroken = (text: string): string => text.replaceAll(' ', '&nbsp;');
  const cellsOf = ({ label, path, note, link }: Row): string[] => [
    cell(unbroken(`${label} `)),
    // A path is one line that never starts with a backtick, so it cannot end its own code block.
    cell(`\`\`\`${PATH_LANGUAGE}\n${path}\n\`\`\``, note ? '' : ' colspan="2"'),
    note ? cell(unbroken(` <em>${note}</em>`), ' align="right"') : '',
    link ? cell(`&nbsp;${link}`) : '',
  ];
  return `<table>${rows.map((row) => `<tr>${cellsOf(row).join('')}</tr>`).join('')}</table>`;
}

function asLines(rows: Row[]): string {
  return rows.map((row) => `${headOf(row)}: ${codeSpan(row.path)}${row.link ? ` ${row.link}` : ''}`).join('  \n');
}

function headOf({ label, note }: Row): string {
  return note ? `${label} (${note})` : label;
}

/** Its delimiter is longer than any run of backticks inside. A path neither starts nor ends with one. */
function codeSpan(path: string): string {
  const longestRun = (path.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
  const delimiter = '`'.repeat(longestRun + 1);
  return delimiter + path + delimiter;
}

/** The end of a long path, from the start of a step if one is in reach. */
function endOf(path: string, width: number): string {
  if (path.length <= width) return path;
  const end = path.slice(1 - width);
  // Steps are found in the whole path, since a slash or a dot may also stand in a quoted value.
  const starts = Array.from(path.matchAll(path.startsWith('/') ? /'[^']*'|"[^"]*"|\//g : /'[^']*'|"[^"]*"|\./g));
  const step = starts.find(({ 0: mark, index }) => mark.length === 1 && index >= path.length - end.length);
  // A dot would be lost among those of the ellipsis.
  return `…${step ? path.slice(step.index).replace(/^\./, '') : end.toWellFormed()}`;
}

/** VS Code decodes the query twice, so a percent sign is hidden from it in a JSON escape. */
function commandArguments(path: string): string {
  const json = JSON.stringify([path]).replaceAll('%', '\\u0025');
  return encodeURIComponent(json).replace(/[()'*!~_]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
}
