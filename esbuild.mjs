import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import * as esbuild from 'esbuild';
import { writeDeclarations } from './scripts/declarations.mjs';
import { thirdPartyNotices } from './scripts/notices.mjs';

const ENTRY_POINTS = {
  extension: 'client/src/extension.ts',
  server: 'server/src/lsp/main.ts',
  worker: 'server/src/workers/main.ts',
  cli: 'server/src/cli/main.ts',
  index: 'server/src/library/index.ts',
};

/** Large libraries that are loaded on first use. Each has a file of its own, so that start-up does not even read it. */
const LAZY_LIBRARIES = {
  'language-client': 'vscode-languageclient/node',
  parse5: 'parse5',
  'iconv-lite': 'iconv-lite',
};

const lazyLibraries = {
  name: 'lazy-libraries',
  setup(build) {
    for (const [file, library] of Object.entries(LAZY_LIBRARIES)) {
      build.onResolve({ filter: new RegExp(`^${library}$`) }, ({ kind }) =>
        kind === 'entry-point' ? undefined : { path: `./${file}.js`, external: true },
      );
    }
  },
};

const watching = process.argv.includes('--watch');
const options = {
  entryPoints: { ...ENTRY_POINTS, ...LAZY_LIBRARIES },
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  external: ['vscode'],
  plugins: [lazyLibraries],
  // Names stay, for the sake of stack traces and profiles.
  minifyWhitespace: !watching,
  lineLimit: 500,
  legalComments: 'none',
  sourcemap: true,
  metafile: true,
  logLevel: 'warning',
};

if (watching) {
  await (await esbuild.context({ ...options, logLevel: 'info' })).watch();
} else {
  const { metafile } = await esbuild.build(options);
  // The npm package takes all of dist, so a bundle that is no longer built must not linger there.
  for (const file of readdirSync('dist').map((name) => `dist/${name}`)) {
    if (/\.js(\.map)?$/.test(file) && !(file in metafile.outputs)) rmSync(file);
  }
  writeFileSync('dist/THIRD-PARTY-NOTICES.txt', thirdPartyNotices(Object.keys(metafile.inputs)));
  writeDeclarations(ENTRY_POINTS.index, 'dist');
}
