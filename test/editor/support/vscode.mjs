import { afterAll, afterEach, beforeAll, inject } from 'vitest';
import { Driver } from './driver.mjs';
import { startSession } from './session.mjs';

export const THEMES = [
  { name: 'Light Modern', look: 'light' },
  { name: 'Dark Modern', look: 'dark' },
];

/**
 * Gives the tests of a file one VS Code with the packaged extension installed, on a workspace of `files`.
 * A test that fails leaves a screenshot in test-results/.
 */
export function useVSCode(options) {
  const driver = new Driver();
  beforeAll(async () => {
    driver.attach(await startSession({ vsix: inject('vsix'), ...options }));
    await driver.load();
  });
  afterEach(async ({ task }) => {
    if (task.result?.state === 'fail') await driver.screenshot(`failed-${task.name.replace(/\W+/g, '-')}`);
  });
  afterAll(() => driver.session?.stop());
  return driver;
}
