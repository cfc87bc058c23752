// Installs the dependencies if any is missing, so that one command is enough in a fresh clone.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, run } from './run.mjs';

const { devDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

if (!Object.keys(devDependencies).every((name) => existsSync(join(ROOT, 'node_modules', name)))) {
  // No dependency needs its install script, and this project's own would build twice.
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'], { stdio: 'inherit' });
}
