// Real source code, from Debian's source packages.
import { mkdirSync, writeFileSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { cachedFolder } from '../../../../scripts/tool-cache.mjs';

/** Gives the folder with the upstream source of a package. It leaves the system's own lists of packages alone. */
export function debianSource(name) {
  return cachedFolder(`debian-source-${name}`, (draft) => {
    const cwd = join(draft, '..');
    const run = (command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
    const format = '$(REPO_URI) $(RELEASE) $(COMPONENT)';
    const sources = run('apt-get', 'indextargets', '--no-release-info', '--format', format).split('\n');
    const main = sources.find((line) => /\/debian\/? [a-z]+ main$/.test(line));
    writeFileSync(join(cwd, 'sources.list'), `deb-src ${main}\n`);
    for (const folder of [draft, join(cwd, 'lists/partial'), join(cwd, 'none')]) mkdirSync(folder, { recursive: true });
    const folders = {
      'Etc::SourceList': 'sources.list',
      'Etc::SourceParts': 'none',
      'State::Lists': 'lists',
      Cache: '.',
    };
    const options = Object.entries(folders).map(([key, path]) => `-oDir::${key}=${join(cwd, path)}`);
    run('apt-get', ...options, 'update');
    const uris = run('apt-get', ...options, 'source', '--print-uris', name);
    const [, uri, file, hash] = /^'(.*)' (\S+\.orig\.tar\.\w+) \d+ (\S+)/m.exec(uris);
    run('/usr/lib/apt/apt-helper', 'download-file', uri, join(cwd, file), hash);
    run('tar', '--extract', '--file', file, '--strip-components', '1', '--directory', draft);
  });
}
