// Compiles the scanner's kernel from AssemblyScript to WebAssembly, for the build and for tests of the sources.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { DecoratorFlags, FunctionPrototype } from 'assemblyscript';
import { main as compile } from 'assemblyscript/asc';
import { ROOT } from './run.mjs';

/** What the sources import. */
export const KERNEL = 'xen:kernel';
const FOLDER = 'server/src/tree/scanner/kernel';
const OPTIONS = [
  ['--baseDir', ROOT],
  ['--outFile', 'kernel.wasm'],
  ['--optimizeLevel', '3'],
  ['--enable', 'simd'],
  // The kernel manages its own memory, and has no message to abort with.
  ['--runtime', 'stub'],
  ['--use', 'abort='],
  // It warns of vectors in any file's exports, though only those of index.ts reach JavaScript.
  ['--disableWarning', '112'],
].flat();

/**
 * Inlining saves a quarter of the kernel's time, but AssemblyScript's decorator for it is not valid TypeScript on a
 * function. So all get it, but those whose comment ends in `@noinline`.
 */
const inlining = {
  afterInitialize({ elementsByName }) {
    for (const element of elementsByName.values()) {
      if (!(element instanceof FunctionPrototype) || !element.bodyNode) continue;
      const { source, start } = element.declaration.range;
      const isKeptApart = /@noinline\s*\*\/\s*$/.test(source.text.slice(0, start));
      if (!source.isLibrary && !isKeptApart) element.decoratorFlags |= DecoratorFlags.Inline;
    }
  },
};

/** The text of a module whose default export is the binary in Base64. */
export async function kernelModule() {
  let binary;
  const { error, stderr } = await compile([`${FOLDER}/index.ts`, ...OPTIONS], {
    writeFile: (_, content) => void (binary = content),
    transforms: [inlining],
  });
  if (error) throw new Error(`The kernel does not compile: ${error.message}\n${stderr}`);
  return `export default '${Buffer.from(binary).toString('base64')}';`;
}

/** For esbuild. */
export const withKernel = {
  name: 'with-kernel',
  setup(build) {
    build.onResolve({ filter: new RegExp(`^${KERNEL}$`) }, ({ path }) => ({ path, namespace: 'kernel' }));
    build.onLoad({ filter: /./, namespace: 'kernel' }, async () => ({
      // If it threw, a watching build would miss the correction.
      ...(await kernelModule().then(
        (contents) => ({ contents }),
        ({ message }) => ({ errors: [{ text: message }] }),
      )),
      watchFiles: readdirSync(join(ROOT, FOLDER)).map((name) => join(ROOT, FOLDER, name)),
    }));
  },
};
