import { defineConfig } from 'vitest/config';

// The extension in a real VS Code: packaged and driven through a browser, and from inside the extension host.
export default defineConfig({
  test: {
    name: 'editor',
    include: ['test/editor/**/*.test.{ts,mjs}'],
    globalSetup: 'test/editor/support/global-setup.mjs',
    fileParallelism: false,
    testTimeout: 120_000,
    // The first to run installs code-server.
    hookTimeout: 600_000,
    expect: { poll: { timeout: 30_000, interval: 100 } },
  },
});
