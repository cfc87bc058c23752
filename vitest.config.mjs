import { defineConfig } from 'vitest/config';
import { KERNEL, kernelModule } from './scripts/kernel.mjs';

/** The bundle loads some of its own modules late, through `require`, which cannot read TypeScript here. */
const lateModules = {
  name: 'late-modules',
  transform(code, id) {
    if (!id.includes('/server/src/')) return undefined;
    const imports = [];
    const rest = code.replace(/require\((["']\.[^"']+["'])\)/g, (_, path) => `late${imports.push(path)}`);
    return imports.map((path, at) => `import * as late${at + 1} from ${path}; `).join('') + rest;
  },
};

const kernel = {
  name: 'kernel',
  resolveId: (id) => (id === KERNEL ? `\0${KERNEL}` : undefined),
  load: (id) => (id === `\0${KERNEL}` ? kernelModule() : undefined),
};

export default defineConfig({
  test: {
    projects: [
      // Needs Node alone.
      {
        plugins: [lateModules, kernel],
        test: { name: 'unit', include: ['test/unit/**/*.test.{ts,mjs}'], testTimeout: 60_000, hookTimeout: 60_000 },
      },
      // Needs the real tools: Groovy, javac, libxml2 and the like.
      {
        plugins: [lateModules, kernel],
        test: { name: 'tools', include: ['test/tools/**/*.test.{ts,mjs}'], testTimeout: 600_000, hookTimeout: 600_000 },
      },
    ],
  },
});
