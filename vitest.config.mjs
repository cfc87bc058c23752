import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    projects: [
      // Needs Node alone.
      { test: { name: 'unit', include: ['test/unit/**/*.test.{ts,mjs}'], testTimeout: 60_000, hookTimeout: 60_000 } },
      // Needs the real tools: Groovy, javac, libxml2 and the like.
      {
        test: { name: 'tools', include: ['test/tools/**/*.test.{ts,mjs}'], testTimeout: 600_000, hookTimeout: 600_000 },
      },
    ],
  },
});
