// Usage: npm run bench [-- PART...]
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { dialects, typing } from './against-itself.mjs';
import { javascript, loading, queries } from './against-peers.mjs';
import { command, formatting, saxon, summary } from './command.mjs';
import { diff } from './diff.mjs';
import { insertion } from './insertion.mjs';
import { joins } from './joins.mjs';
import { library } from './library.mjs';
import { scaling } from './scaling.mjs';
import { workspace } from './workspace.mjs';

const PARTS = {
  loading,
  queries,
  javascript,
  typing,
  dialects,
  saxon,
  summary,
  joins,
  command,
  formatting,
  diff,
  scaling,
  library,
  workspace,
  insertion,
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = chosen.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`There is no part ${unknown}. Choose from ${Object.keys(PARTS).join(', ')}.`);

console.log(`Node ${process.version}, ${cpus().length} cores, ${cpus()[0].model}`);
const folder = mkdtempSync(join(tmpdir(), 'xen-bench-'));
try {
  for (const name of chosen) await PARTS[name](folder);
} finally {
  rmSync(folder, { recursive: true });
}
