// An expression that is selected in a source file or a stylesheet, as its engine would get it.
import * as vscode from 'vscode';
import { languageOf } from '../../../server/src/languages';
import { stringsAt } from '../../../server/src/languages/reading/joined-strings';
import { USUAL_STRINGS } from '../../../server/src/languages/reading/string-syntax';
import { type OneLineParams, SHEET_LANGUAGE } from '../../../server/src/protocol';
import { holdsXml, isHtml, isPlainText, isStylesheet } from '../common/documents';
import { ownSelection } from '../common/jumps';
import { fromPosition, toRange } from '../common/ranges';
import { client } from '../server/xen-client';
import type { Query } from './types';

const MARKUP = /^<|<\/[^\s<>]+>|\/>/;
const MAX_LENGTH = 5000;

/** Undefined at once without such a selection, so that the box can open before the next key. */
export function selectedExpression(editor: vscode.TextEditor): Promise<Query | undefined> | undefined {
  const { document } = editor;
  const selection = ownSelection(editor);
  const text = selection && document.getText(selection).trim();
  if (!selection || !text || text.length > MAX_LENGTH || MARKUP.test(text)) return undefined;
  if (isStylesheet(document)) return inStylesheet(document, selection);
  // These are queried themselves.
  if (holdsXml(document) || isHtml(document) || isPlainText(document)) return undefined;
  const inString = stringIn(document, selection);
  // What is not in a string, such as GPath in Groovy, is taken as it is.
  const isGroovy = inString === undefined && document.languageId === 'groovy';
  return onOneLine({ expression: inString ?? text, isGroovy }).then((expression) => ({ expression }));
}

/** The value of the selection, if it lies in a string. */
function stringIn(document: vscode.TextDocument, selection: vscode.Range): string | undefined {
  const selected = document.getText(selection);
  if (document.languageId === SHEET_LANGUAGE) return undefined;
  const known = languageOf(document.languageId)?.strings;
  // In another language, only the line is read: an apostrophe in a comment could put everything after it out of step.
  const from = known ? new vscode.Position(0, 0) : selection.start.with({ character: 0 });
  const offset = document.offsetAt(selection.start) - document.offsetAt(from);
  const at = { start: offset + selected.search(/\S/), end: offset + selected.replace(/[\s;,]+$/, '').length };
  const code = document.getText(new vscode.Range(from.line, 0, document.lineCount, 0));
  const [found] = stringsAt(code, at, known ?? USUAL_STRINGS, true);
  return found && found.start <= at.start && at.end <= found.end ? found.value : undefined;
}

async function inStylesheet(document: vscode.TextDocument, selection: vscode.Range): Promise<Query | undefined> {
  const uri = document.uri.toString();
  const selected = document.getText(selection);
  const offset = document.offsetAt(selection.start) + selected.search(/\S/);
  const [start, end] = [offset, offset + selected.trim().length].map((at) => document.positionAt(at));
  const node = await client.request('xen/path', { uri, position: fromPosition(start) });
  if (node?.kind !== 'attribute' || !toRange(node.range).contains(end)) return undefined;
  const attribute = toRange(node.range);
  const quote = document.offsetAt(attribute.start) + document.getText(attribute).search(/["']/);
  const value = new vscode.Range(document.positionAt(quote + 1), attribute.end.translate(0, -1));
  const part = value.intersection(new vscode.Range(start, end));
  if (!part || part.isEmpty) return undefined;
  // Braces mark an expression in a value template.
  const written = document.getText(part).replace(/^\{([^{}]*)\}$/, '$1');
  // XML reads a line end in an attribute as a space, unless it is written as a reference.
  const normalised = written.replace(/(?<!\s)\s*[\r\n]\s*/g, ' ');
  const { texts } = await client.requestOrThrow('xen/escape', { texts: [normalised], mode: 'unescape' });
  const expression = await onOneLine({ expression: texts[0] });
  return { expression, namespaces: await bindingsAt(uri, start, expression) };
}

/** The XML may have other prefixes for the stylesheet's namespaces. */
async function bindingsAt(uri: string, at: vscode.Position, expression: string): Promise<Record<string, string>> {
  const prefixes = new Set(expression.match(/[\p{L}_][\p{L}\d_.-]*(?=:[\p{L}_*])/gu));
  const bindings = [...prefixes].map(async (prefix) => {
    const question = { uri, context: fromPosition(at), expression: `../namespace::${prefix}` };
    const { items } = await client.request('xen/query', { ...question, dialect: 'xpath' });
    return items.map(({ value }) => [prefix, value]);
  });
  return Object.fromEntries((await Promise.all(bindings)).flat());
}

async function onOneLine(params: OneLineParams): Promise<string> {
  const expression = params.expression.trim();
  const isLong = /[\r\n]/.test(expression);
  return isLong ? (await client.request('xen/oneLine', params)).expression : expression;
}
