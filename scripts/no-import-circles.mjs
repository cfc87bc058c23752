// An ESLint rule. The usual plugins overlook type imports, which tie two files together as much as any other.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

const importsByFile = new Map();

function fileOf(importer, specifier) {
  if (!specifier.startsWith('.')) return undefined;
  return ['.ts', '/index.ts'].map((ending) => resolve(dirname(importer), specifier) + ending).find(existsSync);
}

function importsOf(file) {
  if (!importsByFile.has(file)) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'));
    importsByFile.set(file, importedFiles.map(({ fileName }) => fileOf(file, fileName)).filter(Boolean));
  }
  return importsByFile.get(file);
}

/** The shortest chain of imports between two files, if there is one. */
function chainBetween(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, chain] of chains) {
    if (file === to) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

export const noImportCircles = {
  meta: { type: 'problem', schema: [] },
  create: (context) => ({
    'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration[source]'({ source }) {
      const imported = fileOf(context.filename, String(source.value));
      const chain = imported && chainBetween(imported, context.filename);
      if (!chain) return;
      const names = chain.map((file) => relative(dirname(context.filename), file));
      context.report({ node: source, message: `These imports form a circle: ${names.join(' → ')}.` });
    },
  }),
};
