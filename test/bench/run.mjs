// Usage: npm run bench [-- PART...]
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { dialects, typing } from './against-itself.mjs';
import { javascript, loading, queries } from './against-peers.mjs';
import { printTable, times } from './measure.mjs';
import { scaling } from './scaling.mjs';
import { WORKSPACE_QUERIES, workspace as timeWorkspace } from './workspace.mjs';

async function workspace() {
  const rows = [];
  for (const expression of WORKSPACE_QUERIES) {
    const { xen, xmllint, files } = await timeWorkspace(expression);
    rows.push([expression, files, xen.toFixed(), xmllint.toFixed(), times(xmllint / xen)]);
  }
  printTable('One query over the XML files of CLDR', [['', 'files', 'Xen ms', 'xmllint ms', "Xen's speed"], ...rows]);
}

const PARTS = { loading, queries, javascript, typing, dialects, scaling, workspace };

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
