import { version } from '../../../package.json';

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

/** False if the arguments ask for no server. The usage or the version has then been printed. */
export function asksForServer(args: string[]): boolean {
  const has = (...flags: string[]): boolean => flags.some((flag) => args.includes(flag));
  if (has('-h', '--help')) process.stdout.write(USAGE);
  else if (has('-V', '--version')) process.stdout.write(`${version}\n`);
  else if (args.some((arg) => TRANSPORT.test(arg))) return true;
  else {
    process.stderr.write(USAGE);
    process.exitCode = 2;
  }
  return false;
}
