// The plugins of the build.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, dirname, resolve } from 'node:path';
import { transform } from 'esbuild';

/** Leaves each `require` of these libraries or source files, by the names of their bundles, to run time. */
export function lateFiles(sources) {
  const bundles = new Map(
    Object.entries(sources).map(([name, source]) => [source.endsWith('.ts') ? resolve(source) : source, name]),
  );
  return {
    name: 'late-files',
    setup(build) {
      build.onResolve({ filter: /./ }, ({ kind, path, importer, resolveDir }) => {
        // A library may need another version of what Xen uses too. parse5 shares Xen's copy of `entities`.
        if (kind === 'entry-point' || /node_modules.(?!parse5\b)/.test(importer)) return undefined;
        if (path.startsWith('.') && kind !== 'require-call') return undefined;
        const name = bundles.get(path.startsWith('.') ? resolve(resolveDir, `${path}.ts`) : path);
        return name && { path: `./${name}.js`, external: true };
      });
    },
  };
}

/**
 * esbuild makes a part for each set of entry points that share some files, and every part costs time at the start.
 * When all of them import these files, those and all that they need become one.
 */
export function inOnePart(files) {
  const imports = files.map((file) => `import ${JSON.stringify(resolve(file))};`).join('');
  return {
    name: 'in-one-part',
    setup(build) {
      const entries = new Set(Object.values(build.initialOptions.entryPoints).map((file) => resolve(file)));
      build.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) => {
        if (kind === 'dynamic-import') entries.add(resolve(resolveDir, `${path}.ts`));
      });
      build.onLoad({ filter: /\.ts$/ }, ({ path }) =>
        entries.has(path) ? { contents: readFileSync(path, 'utf8') + imports, loader: 'ts' } : undefined,
      );
    },
  };
}

/** commander loads Node's streams and sockets for subcommands that are programs of their own. Xen has none. */
export const withoutChildProcesses = {
  name: 'without-child-processes',
  setup(build) {
    build.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      /[\\/]commander[\\/]/.test(importer) ? { path, namespace: 'empty' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: '' }));
  },
};

/** esbuild copies all exports of a CommonJS library for each file that imports it. This makes them share one copy. */
export function importedOnce(library) {
  return {
    name: 'imported-once',
    setup(build) {
      build.onResolve({ filter: new RegExp(`^${library}$`), namespace: 'file' }, ({ path }) => ({
        path,
        namespace: 'once',
      }));
      build.onLoad({ filter: /./, namespace: 'once' }, () => ({
        contents: `export * from '${library}';`,
        resolveDir: '.',
      }));
    },
  };
}

/** An ES module has no `require`, so what its CommonJS libraries require of Node must be imported for them. */
export const importingBuiltIns = {
  name: 'importing-built-ins',
  setup(build) {
    build.onResolve({ filter: /^[\w:]+$/ }, ({ kind, path }) =>
      kind === 'require-call' && isBuiltin(path) ? { path, namespace: 'built-in' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'built-in' }, ({ path }) => ({
      contents: `export * from '${path}';`,
    }));
  },
};

/** esbuild's getters would double the time of a loop that uses another part. No export changes its value. */
const PLAIN_EXPORTS = 'module.exports = { ...module.exports };';

/** esbuild splits only ES modules, which Node loads more slowly and never on demand in the midst of a call. */
export const asCommonJs = {
  name: 'as-common-js',
  setup(build) {
    const { target, minifyWhitespace, lineLimit } = Object.assign(build.initialOptions, {
      format: 'esm',
      sourcemap: 'inline',
      write: false,
    });
    const options = {
      target,
      minifyWhitespace,
      lineLimit,
      format: 'cjs',
      sourcemap: true,
      supported: { 'dynamic-import': false },
    };
    build.onEnd(async ({ outputFiles = [] }) => {
      for (const { path, text } of outputFiles) {
        const { code, map } = await transform(text, options);
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(path, `${inAscii(code)}${PLAIN_EXPORTS}\n//# sourceMappingURL=${basename(path)}.map\n`, {
          mode: code.startsWith('#!') ? 0o755 : 0o644,
        });
        writeFileSync(`${path}.map`, map);
      }
    });
  },
};

/** esbuild leaves such characters in regular expressions, and one of them slows the reading of the whole file. */
function inAscii(code) {
  return code.replace(/[^\0-\x7F]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
