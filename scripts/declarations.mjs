import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, posix } from 'node:path';

// An import would have Node scan all 9 MB of the compiler for its exports.
const ts = createRequire(import.meta.url)('typescript');
const SOURCES = 'server/src';

/** Writes index.d.ts and index.d.mts for the library's entry point, with the declarations that it leads to and no others. */
export function writeDeclarations(entry, outdir) {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, '.');
  const emitting = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true, stripInternal: true };
  const program = ts.createProgram([entry], { ...options, ...emitting, types: [] });
  const declarationOf = (source) => posix.join('types', posix.relative(SOURCES, source)).replace(/\.ts$/, '');

  rmSync(join(outdir, 'types'), { recursive: true, force: true });
  const reached = new Set([entry]);
  for (const source of reached) {
    program.emit(program.getSourceFile(source), (_, text) => {
      const file = join(outdir, `${declarationOf(source)}.d.ts`);
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, text);
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        const imported = posix.join(posix.dirname(source), fileName);
        const found = [`${imported}.ts`, `${imported}/index.ts`].find((name) => program.getSourceFile(name));
        if (!found) throw new Error(`The types of ${source} need ${fileName}, which the package does not hold.`);
        reached.add(found);
      }
    });
  }
  writeFileSync(join(outdir, 'index.d.ts'), `export * from './${declarationOf(entry)}';\n`);
  writeFileSync(join(outdir, 'index.d.mts'), "export * from './index.js';\nexport * as default from './index.js';\n");
}
