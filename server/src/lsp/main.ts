#!/usr/bin/env node
import { createConnection } from 'vscode-languageserver/node';
import { serveConversions } from './convert';
import { serveDerivations } from './derive';
import { serveDiagnostics } from './diagnostics';
import { serveEdits } from './edit';
import { serveExports } from './export';
import { serveFiles } from './files';
import { servePaths } from './paths';
import { serveQueries } from './query';
import { Server } from './server';
import { serveSheets } from './sheets';

const server = new Server(createConnection());
serveQueries(server);
servePaths(server);
serveDiagnostics(server);
serveConversions(server);
serveEdits(server);
serveFiles(server);
serveExports(server);
serveDerivations(server);
serveSheets(server);
server.connection.listen();
