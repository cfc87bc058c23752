import { copyFileSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import * as esbuild from 'esbuild';
import {
  asCommonJs,
  importedOnce,
  importingBuiltIns,
  inOnePart,
  lateFiles,
  withoutChildProcesses,
} from './scripts/bundling.mjs';
import { writeDeclarations } from './scripts/declarations.mjs';
import { withKernel } from './scripts/kernel.mjs';
import { thirdPartyNotices } from './scripts/notices.mjs';

/** Each is one file. */
const WHOLE = {
  extension: 'client/src/extension.ts',
  index: 'server/src/library/index.ts',
};
/** These start often, so they share their code in parts, and read only what they run. */
const SHARING = {
  server: 'server/src/lsp/main.ts',
  worker: 'server/src/workers/main.ts',
  cli: 'server/src/cli/main.ts',
};
/** What a query on an ordinary file needs. */
const CORE = ['server/src/tasks/command-line.ts', 'server/src/workers/job.ts'];

/** What is loaded on first use. Each has a file of its own, so that start-up does not even read it. */
const LATE_LIBRARIES = {
  'language-client': 'vscode-languageclient/node',
  parse5: 'parse5',
  'iconv-lite': 'iconv-lite',
  tinyglobby: 'tinyglobby',
  ignore: 'ignore',
  entities: 'entities/decode',
  'tree-sitter': '@vscode/tree-sitter-wasm',
  yauzl: 'yauzl',
};
const LATE_MODULES = {
  'part-xpath31': 'server/src/query/xpath31/engine.ts',
  'part-xquery': 'server/src/query/xquery/engine.ts',
  'part-gpath': 'server/src/query/gpath/index.ts',
  'part-corrections': 'server/src/query/corrections/index.ts',
  'part-parser': 'server/src/tree/read.ts',
};

/** tree-sitter's runtime and its grammars, which are copied as they are. */
const WASM = ['', '-c-sharp', '-java', '-python', '-tsx', '-typescript'].map((name) => `tree-sitter${name}.wasm`);

/** For a user's bundler, the library is one ES module that loads nothing late. */
const LIBRARY_MODULE = 'server/src/library/module.ts';
const IN_BROWSERS = {
  'node:buffer': './server/src/library/browser/buffer.ts',
  'iconv-lite': './server/src/library/browser/iconv-lite.ts',
};

/** A table's webview. Each entry is one file. */
const WEBVIEW = ['client/src/table/webview/main.ts', 'client/media/table.css'].map((file) => ({
  in: file,
  out: 'table',
}));

const watching = process.argv.includes('--watch');
const common = {
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20',
  // Names stay, for the sake of stack traces and profiles.
  minifyWhitespace: !watching,
  lineLimit: 500,
  legalComments: 'none',
  metafile: true,
  logLevel: watching ? 'info' : 'warning',
};
const asModule = { ...common, format: 'esm', outExtension: { '.js': '.mjs' } };
const builds = [
  {
    ...common,
    // tinyglobby's ES module needs `import.meta`, which a CommonJS bundle lacks.
    entryPoints: { ...WHOLE, ...LATE_LIBRARIES, tinyglobby: createRequire(import.meta.url).resolve('tinyglobby') },
    format: 'cjs',
    sourcemap: true,
    external: ['vscode'],
    plugins: [lateFiles(LATE_LIBRARIES)],
  },
  {
    ...common,
    entryPoints: { ...SHARING, ...LATE_MODULES },
    splitting: true,
    chunkNames: 'part-[hash]',
    plugins: [
      withKernel,
      lateFiles({ ...LATE_LIBRARIES, ...LATE_MODULES }),
      inOnePart(CORE),
      importedOnce('vscode-languageserver'),
      withoutChildProcesses,
      asCommonJs,
    ],
  },
  { ...common, entryPoints: WEBVIEW, platform: 'browser', target: 'chrome128', minify: !watching },
  { ...asModule, entryPoints: { 'index.node': LIBRARY_MODULE }, plugins: [importingBuiltIns] },
  {
    ...asModule,
    entryPoints: { 'index.browser': LIBRARY_MODULE },
    platform: 'browser',
    alias: IN_BROWSERS,
    inject: [IN_BROWSERS['node:buffer']],
  },
];

mkdirSync('dist', { recursive: true });
for (const file of WASM) copyFileSync(`node_modules/@vscode/tree-sitter-wasm/wasm/${file}`, `dist/${file}`);

if (watching) {
  for (const options of builds) await (await esbuild.context(options)).watch();
} else {
  const metafiles = (await Promise.all(builds.map((options) => esbuild.build(options)))).map(
    ({ metafile }) => metafile,
  );
  const listed = (side) => metafiles.flatMap((metafile) => Object.keys(metafile[side]));
  // The packages take all of dist, so a file that is no longer built must not linger there.
  for (const file of readdirSync('dist').map((name) => `dist/${name}`)) {
    if (/\.js(\.map)?$/.test(file) && !listed('outputs').includes(file.replace(/\.map$/, ''))) rmSync(file);
  }
  // The kernel holds a little of AssemblyScript's standard library.
  const bundled = [...listed('inputs'), 'node_modules/assemblyscript/std'];
  writeFileSync('dist/THIRD-PARTY-NOTICES.txt', thirdPartyNotices(bundled));
  // Node gets the CommonJS library either way, so that a program which both imports and requires it has one copy.
  writeFileSync('dist/index.mjs', "export * from './index.js';\nexport { default } from './index.js';\n");
  writeDeclarations(WHOLE.index, 'dist');
}
