import { join } from 'node:path';
import { ROOT, run } from './run.mjs';

/** Builds the extension as it is published, and gives the path of the .vsix. */
export function packageExtension(folder) {
  const vsix = join(folder, 'xen-xml.vsix');
  run('npm', ['run', 'package', '--', '--out', vsix], { cwd: ROOT });
  return vsix;
}
