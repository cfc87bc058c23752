// Parses a file of code. tree-sitter and each of its grammars are loaded on first use.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Language, Point, Tree } from '@vscode/tree-sitter-wasm';
import { errorsIn, type Host, type Reparse } from '../../codegen/insertion/host';
import type { SyntaxNode } from '../../languages/grammars/grammar';
import type { TargetLanguage } from '../../languages/language';
import { replaceSpan } from '../../query/engine';
import { getOrInsert } from '../../tree/collections';
import { XenError } from '../../tree/errors';

type TreeSitter = typeof import('@vscode/tree-sitter-wasm');

let runtime: Promise<TreeSitter> | undefined;
const grammars = new Map<string, Promise<Language>>();

/** The syntax trees last only while `work` runs. */
export async function withSyntax<Result>(
  { text, languageId, cursor }: { text: string; languageId: string; cursor: number },
  language: TargetLanguage,
  work: (host: Host, reparse: Reparse) => Result,
): Promise<Result> {
  const name = language.grammar.parser(languageId);
  if (typeof name === 'function') {
    const hostOf = (code: string): Host => ({ text: code, language, root: name(code) });
    return work(hostOf(text), (span, newText) => hostOf(replaceSpan(text, span, newText)));
  }
  const { Parser, Language } = await (runtime ??= start());
  const grammar = await getOrInsert(grammars, name, async () => Language.load(await wasm(`tree-sitter-${name}`)));
  const parser = new Parser().setLanguage(grammar);
  const trees: Tree[] = [];
  let visible = language.grammar.preprocess?.(text, cursor) ?? text;
  const parse = (code: string, old?: Tree): Tree => trees[trees.push(parser.parse(code, old)!) - 1];
  let original = parse(visible);
  if (language.terminator && original.rootNode.hasError) {
    const ended = withSemicolon(visible, cursor);
    const tree = parse(ended);
    if (errorsIn(rootOf(tree)) < errorsIn(rootOf(original))) [visible, original] = [ended, tree];
  }
  const reparse: Reparse = (span, newText) => {
    const [code, old] = [replaceSpan(visible, span, newText), original.copy()];
    const [startIndex, oldEndIndex, newEndIndex] = [span.start, span.end, span.start + newText.length];
    const [startPosition, oldEndPosition] = [pointAt(visible, startIndex), pointAt(visible, oldEndIndex)];
    const newEndPosition = pointAt(code, newEndIndex);
    old.edit({ startIndex, oldEndIndex, newEndIndex, startPosition, oldEndPosition, newEndPosition });
    trees.push(old);
    return { text: replaceSpan(text, span, newText), language, root: rootOf(parse(code, old)) };
  };
  try {
    return work({ text, language, root: rootOf(original) }, reparse);
  } finally {
    for (const each of [...trees, parser]) each.delete();
  }
}

async function start(): Promise<TreeSitter> {
  if (typeof WebAssembly === 'undefined') throw new XenError('Reading code needs WebAssembly, which is turned off.');
  const treeSitter = require('@vscode/tree-sitter-wasm') as TreeSitter;
  await treeSitter.Parser.init({ wasmBinary: await wasm('tree-sitter') } as never);
  return treeSitter;
}

/** The build puts these beside the bundles. */
function wasm(name: string): Promise<Buffer> {
  return readFile(join(__dirname, `${name}.wasm`));
}

function rootOf({ rootNode }: Tree): SyntaxNode {
  return rootNode as SyntaxNode;
}

/** The statement at the cursor often has no semicolon yet. One takes the place of the line feed, so that offsets stay. */
function withSemicolon(code: string, cursor: number): string {
  const lineEnd = code.indexOf('\n', cursor);
  const last = code.slice(0, lineEnd).trimEnd();
  const at = code.indexOf('\n', last.length);
  return lineEnd >= 0 && /[\w)\]"]$(?<!\b(?:return|throw|yield))/.test(last.slice(-20))
    ? replaceSpan(code, { start: at, end: at + 1 }, ';')
    : code;
}

function pointAt(text: string, offset: number): Point {
  const lines = text.slice(0, offset).split('\n');
  return { row: lines.length - 1, column: lines.at(-1)!.length };
}
