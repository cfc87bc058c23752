import { existsSync } from 'node:fs';
import * as esbuild from 'esbuild';

const entryPoints = Object.fromEntries(
  Object.entries({
    extension: 'client/src/extension.ts',
    server: 'server/src/lsp/main.ts',
    worker: 'server/src/lsp/worker-main.ts',
    cli: 'server/src/cli/main.ts',
    index: 'server/src/library/index.ts',
  }).filter(([, file]) => existsSync(file)),
);

const options = {
  entryPoints,
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  external: ['vscode'],
  sourcemap: true,
  logLevel: 'warning',
};

if (process.argv.includes('--watch')) await (await esbuild.context(options)).watch();
else await esbuild.build(options);
