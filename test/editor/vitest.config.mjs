import { defineConfig } from 'vitest/config';

// The packaged extension in a real VS Code, driven through a browser.
export default defineConfig({
  test: {
    name: 'browser',
    include: ['test/editor/browser/*.test.{ts,mjs}'],
    globalSetup: 'test/editor/support/global-setup.mjs',
    fileParallelism: false,
    testTimeout: 120_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 30_000, interval: 100 } },
  },
});
