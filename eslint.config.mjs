import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { noImportCircles } from './scripts/no-import-circles.mjs';

/** From the bottom up. A folder may import only from the rows above its own. */
const LAYERS = [
  ['protocol'],
  ['languages'],
  ['shared'],
  ['tree'],
  ['query'],
  ['paths'],
  ['summary'],
  ['output'],
  ['codegen', 'diff', 'edits', 'sheets', 'structure'],
  ['files'],
  ['tasks'],
  ['workers'],
  ['lsp', 'cli', 'library'],
];
const FIRST_LAYER_WITH_IO = LAYERS.findIndex((layer) => layer.includes('files'));

const restrictImports = (files, patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

const layerRules = LAYERS.flatMap((layer, height) =>
  layer.map((folder) => {
    const notBelow = LAYERS.slice(height)
      .flat()
      .filter((other) => other !== folder);
    return restrictImports(
      [`server/src/${folder}/**`],
      [
        { regex: `^(\\.\\./)+(${notBelow.join('|')}|client)(/|$)`, message: 'Imports point to lower layers only.' },
        { regex: '^vscode$', message: 'The server does not depend on VS Code.' },
        ...(folder === 'lsp' ? [] : [{ regex: '^vscode-language', message: 'Only lsp/ knows the protocol library.' }]),
        ...(height >= FIRST_LAYER_WITH_IO
          ? []
          : [{ regex: '^node:(?!buffer$)', message: 'The lower layers do no I/O.' }]),
      ],
    );
  }),
);

export default defineConfig(
  { ignores: ['dist/', '.vscode-test/', 'test-results/', '**/__snapshots__/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['client/src/**/*.ts', 'server/src/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
    },
  },
  {
    files: ['client/src/**/*.ts', 'server/src/**/*.ts'],
    plugins: { xen: { rules: { 'no-import-circles': noImportCircles } } },
    rules: { 'xen/no-import-circles': 'error' },
  },
  // The server loads what it seldom needs with `require`, which unlike `import()` works in the midst of a call.
  { files: ['**/*.cjs', 'server/src/**'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  layerRules,
  restrictImports(
    ['client/src/**'],
    [
      {
        regex: '/server/src/(?!protocol$|languages(/|$)|shared/)',
        message: 'Of the server, the client imports only protocol.ts, languages/ and shared/.',
      },
    ],
  ),
);
