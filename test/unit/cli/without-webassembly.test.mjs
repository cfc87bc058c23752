import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { folderWith } from '../../support/folders.mjs';

const QUERY = ['dist/cli.js', 'query', 'count(//a)'];

test('the parser reads a file where Node has no WebAssembly', () => {
  const file = folderWith({ 'a.xml': '<r><a/><a/></r>' }).path('a.xml');
  expect(spawnSync(process.execPath, ['--jitless', ...QUERY, file], { encoding: 'utf8' }).stdout).toBe('2\n');
});

test.runIf(process.platform === 'linux')('or too little address space for it', () => {
  const file = folderWith({ 'a.xml': '<r><a/><a/></r>' }).path('a.xml');
  const limited = ['-c', 'ulimit -v 4000000 && exec "$@"', 'sh', process.execPath, ...QUERY, file];
  expect(spawnSync('sh', limited, { encoding: 'utf8' })).toMatchObject({ stdout: '2\n', stderr: '', status: 0 });
});
