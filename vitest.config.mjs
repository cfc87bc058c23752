import { defineConfig } from 'vitest/config';

/** The bundle loads some of its own modules late, through `require`, which cannot read TypeScript here. */
const lateModules = {
  name: 'late-modules',
  transform(code, id) {
    const [call, path] = (id.includes('/server/src/') && /require\(["'](\.[^"']+)["']\)/.exec(code)) || [];
    return call && `import * as lateModule from '${path}'; ${code.replace(call, 'lateModule')}`;
  },
};

export default defineConfig({
  test: {
    projects: [
      // Needs Node alone.
      {
        plugins: [lateModules],
        test: { name: 'unit', include: ['test/unit/**/*.test.{ts,mjs}'], testTimeout: 60_000, hookTimeout: 60_000 },
      },
      // Needs the real tools: Groovy, javac, libxml2 and the like.
      {
        plugins: [lateModules],
        test: { name: 'tools', include: ['test/tools/**/*.test.{ts,mjs}'], testTimeout: 600_000, hookTimeout: 600_000 },
      },
    ],
  },
});
