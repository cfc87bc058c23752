#!/usr/bin/env node
import { createConnection } from 'vscode-languageserver/node';
import { serveConversions } from './convert';
import { serveDerivations } from './derive';
import { serveDiagnostics } from './diagnostics';
import { serveDiff } from './diff';
import { serveEdits } from './edit';
import { serveExports } from './export';
import { serveFiles } from './files';
import { serveFormatting } from './formatting';
import { servePaths } from './paths';
import { serveQueries } from './query';
import { Server } from './server';
import { serveSheets } from './sheets';
import { serveStructure } from './structure';
import { serveSummaries } from './summary';
import { serveTables } from './table';
import { asksForServer } from './usage';

const FEATURES = [
  serveQueries,
  servePaths,
  serveDiagnostics,
  serveConversions,
  serveDiff,
  serveEdits,
  serveFormatting,
  serveStructure,
  serveFiles,
  serveExports,
  serveDerivations,
  serveSheets,
  serveSummaries,
  serveTables,
];

if (asksForServer(process.argv.slice(2))) {
  const server = new Server(createConnection());
  for (const serve of FEATURES) serve(server);
  server.connection.listen();
}
