// The outline, folding, and selections that grow by nodes.
import {
  type DocumentSymbol,
  DocumentSymbolRequest,
  FoldingRangeRequest,
  type SelectionRange,
  SelectionRangeRequest,
  type SymbolInformation,
  SymbolKind,
  type TextDocumentClientCapabilities,
} from 'vscode-languageserver';
import type { Position } from '../protocol';
import { foldsOf } from '../structure/folds';
import { spansAround } from '../structure/selection';
import { entriesOf, type OutlineEntry } from '../structure/symbols';
import type { Stepwise } from '../structure/walk';
import { rangeOf } from '../tasks/positions';
import type { Tree } from '../tree/tree';
import type { OpenDocument } from './documents';
import { requirePosition } from './params';
import { offerProviders, type Provider } from './providers';
import type { Server } from './server';
import { BackgroundTask } from './background-task';

const PROVIDERS: Provider[] = [
  { ability: 'documentSymbol', capability: 'documentSymbolProvider', type: DocumentSymbolRequest.type },
  { ability: 'foldingRange', capability: 'foldingRangeProvider', type: FoldingRangeRequest.type },
  { ability: 'selectionRange', capability: 'selectionRangeProvider', type: SelectionRangeRequest.type },
];
const KINDS: Record<OutlineEntry['kind'], SymbolKind> = { element: SymbolKind.Field, rest: SymbolKind.Array };

export function serveStructure(server: Server): void {
  const isWanted = (): boolean => server.settings.general.structure !== 'off';
  const served = (uri: string): OpenDocument | undefined => {
    const document = server.documents.open(uri);
    return isWanted() && document?.isXml ? document : undefined;
  };
  offerProviders(server, PROVIDERS, { isWanted });

  const abilities = (): TextDocumentClientCapabilities => server.client.capabilities?.textDocument ?? {};
  const symbols = new BackgroundTask<DocumentSymbol[] | SymbolInformation[]>(({ xmlTree: tree, uri }) =>
    abilities().documentSymbol?.hierarchicalDocumentSymbolSupport ? nestedSymbols(tree) : flatSymbols(tree, uri),
  );
  const folds = new BackgroundTask(({ xmlTree }) => foldsOf(xmlTree, abilities().foldingRange?.rangeLimit));
  server.answer(DocumentSymbolRequest.type, ({ textDocument }, token) => {
    const document = served(textDocument.uri);
    return document ? symbols.resultFor(document, token) : null;
  });
  server.answer(FoldingRangeRequest.type, ({ textDocument }, token) => {
    const document = served(textDocument.uri);
    return document ? folds.resultFor(document, token) : null;
  });
  server.answer(SelectionRangeRequest.type, ({ textDocument: { uri }, positions }) => {
    for (const position of Array.isArray(positions) ? positions : [undefined]) requirePosition(position);
    const tree = served(uri)?.xmlTree;
    return tree ? positions.map((position) => selectionAt(tree, position)) : null;
  });
}

function* nestedSymbols(tree: Tree): Stepwise<DocumentSymbol[]> {
  const top: DocumentSymbol[] = [];
  const symbols: DocumentSymbol[] = [];
  for (const { name, detail, kind, span, head, parent } of yield* entriesOf(tree)) {
    const symbol = { name, detail, kind: KINDS[kind], range: rangeOf(tree, span), selectionRange: rangeOf(tree, head) };
    symbols.push(symbol);
    (parent === undefined ? top : (symbols[parent].children ??= [])).push(symbol);
    yield;
  }
  return top;
}

function* flatSymbols(tree: Tree, uri: string): Stepwise<SymbolInformation[]> {
  const entries = yield* entriesOf(tree);
  const symbols: SymbolInformation[] = [];
  for (const { name, kind, span, parent } of entries.toSorted((a, b) => a.span.start - b.span.start)) {
    const containerName = parent === undefined ? undefined : entries[parent].name;
    symbols.push({ name, kind: KINDS[kind], location: { uri, range: rangeOf(tree, span) }, containerName });
    yield;
  }
  return symbols;
}

function selectionAt(tree: Tree, position: Position): SelectionRange {
  return spansAround(tree, tree.lines.offsetAt(position)).reduceRight<SelectionRange | undefined>(
    (parent, span) => ({ range: rangeOf(tree, span), parent }),
    undefined,
  )!;
}
