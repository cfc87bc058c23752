// The outline, folding, and selections that grow by nodes.
import * as lsp from 'vscode-languageserver';
import type { Position } from '../protocol';
import { foldsOf } from '../structure/folds';
import { spansAround } from '../structure/selection';
import { entriesOf } from '../structure/symbols';
import type { Stepwise } from '../structure/walk';
import type { Tree } from '../tree/tree';
import { BackgroundTask } from './background-task';
import type { OpenDocument } from './documents';
import { requirePosition } from './params';
import type { Server } from './server';

const KINDS = { element: lsp.SymbolKind.Field, rest: lsp.SymbolKind.Array };

export function serveStructure(server: Server): void {
  const isWanted = (): boolean => server.settings.general.structure !== 'off';
  const served = (uri: string): OpenDocument | undefined => {
    const document = server.documents.open(uri);
    return isWanted() && document?.isXml ? document : undefined;
  };
  const symbols = new BackgroundTask<lsp.DocumentSymbol[] | lsp.SymbolInformation[]>(({ xmlTree: tree, uri }) => {
    const nests = server.clientCapabilities.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport;
    return nests ? nestedSymbols(tree) : flatSymbols(tree, uri);
  });
  const folds = new BackgroundTask(({ xmlTree }) =>
    foldsOf(xmlTree, server.clientCapabilities.textDocument?.foldingRange?.rangeLimit),
  );
  server.provide(lsp.DocumentSymbolRequest.type, { isWanted }, ({ textDocument }, signal) => {
    const document = served(textDocument.uri);
    return document ? symbols.resultFor(document, signal) : null;
  });
  server.provide(lsp.FoldingRangeRequest.type, { isWanted }, ({ textDocument }, signal) => {
    const document = served(textDocument.uri);
    return document ? folds.resultFor(document, signal) : null;
  });
  server.provide(lsp.SelectionRangeRequest.type, { isWanted }, ({ textDocument: { uri }, positions }) => {
    for (const position of Array.isArray(positions) ? positions : [undefined]) requirePosition(position);
    const tree = served(uri)?.xmlTree;
    return tree ? positions.map((position) => selectionAt(tree, position)) : null;
  });
}

function* nestedSymbols(tree: Tree): Stepwise<lsp.DocumentSymbol[]> {
  const top: lsp.DocumentSymbol[] = [];
  const symbols: lsp.DocumentSymbol[] = [];
  for (const { name, detail, kind, span, head, parent } of yield* entriesOf(tree)) {
    const [range, selectionRange] = [tree.lines.rangeOf(span), tree.lines.rangeOf(head)];
    const symbol = { name, detail, kind: KINDS[kind], range, selectionRange };
    symbols.push(symbol);
    (parent === undefined ? top : (symbols[parent].children ??= [])).push(symbol);
    yield;
  }
  return top;
}

function* flatSymbols(tree: Tree, uri: string): Stepwise<lsp.SymbolInformation[]> {
  const entries = yield* entriesOf(tree);
  const symbols: lsp.SymbolInformation[] = [];
  for (const { name, kind, span, parent } of entries.toSorted((a, b) => a.span.start - b.span.start)) {
    const containerName = parent === undefined ? undefined : entries[parent].name;
    symbols.push({ name, kind: KINDS[kind], location: { uri, range: tree.lines.rangeOf(span) }, containerName });
    yield;
  }
  return symbols;
}

function selectionAt(tree: Tree, position: Position): lsp.SelectionRange {
  return spansAround(tree, tree.lines.offsetAt(position)).reduceRight<lsp.SelectionRange | undefined>(
    (parent, span) => ({ range: tree.lines.rangeOf(span), parent }),
    undefined,
  )!;
}
