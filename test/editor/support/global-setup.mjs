import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageExtension } from '../../../scripts/package.mjs';

export default function setup(project) {
  const folder = mkdtempSync(join(tmpdir(), 'xen-vsix-'));
  project.provide('vsix', packageExtension(folder));
  return () => rmSync(folder, { recursive: true });
}
