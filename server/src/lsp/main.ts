#!/usr/bin/env node
import { createConnection } from 'vscode-languageserver/node';
import { version } from '../../../package.json';
import { serveCodeActions } from './convert/actions';
import { serveConversions } from './convert/requests';
import { serveDerivations } from './derive';
import { serveDiagnostics } from './diagnostics';
import { serveEdits } from './edit';
import { serveFiles } from './files';
import { serveFormatting } from './formatting';
import { servePaths } from './paths';
import { serveQueries } from './query';
import { Server } from './server';
import { serveSheets } from './sheets';
import { serveStructure } from './structure';
import { serveTables } from './table';

const FEATURES = [
  serveQueries,
  servePaths,
  serveDiagnostics,
  serveConversions,
  serveCodeActions,
  serveEdits,
  serveFormatting,
  serveStructure,
  serveFiles,
  serveDerivations,
  serveSheets,
  serveTables,
];
const TRANSPORT = /^--(?:stdio|node-ipc|socket|pipe)(?:=|$)/;
const USAGE = `Usage: xen-language-server TRANSPORT

The language server of Xen. An editor starts it; in a terminal, use the xen command.

Transports:
  --stdio          standard input and output
  --node-ipc       the channel of a parent Node process
  --socket=PORT    connect to this local port
  --pipe=NAME      connect to this pipe

Options:
  -h, --help       print this text
  -V, --version    print the version
`;

const args = process.argv.slice(2);
if (args.includes('-h') || args.includes('--help')) process.stdout.write(USAGE);
else if (args.includes('-V') || args.includes('--version')) process.stdout.write(`${version}\n`);
else if (args.some((arg) => TRANSPORT.test(arg))) {
  const server = new Server(createConnection());
  for (const serve of FEATURES) serve(server);
  server.connection.listen();
} else {
  process.stderr.write(USAGE);
  process.exitCode = 2;
}
