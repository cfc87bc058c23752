import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** What a package holds of other projects without naming them in its licence file. */
const CREDITS = {
  '@vscode/tree-sitter-wasm': `It holds builds of tree-sitter and of its grammars for C#, Java, Python and TypeScript, under the same licence.
Copyright (c) 2014-2023 Max Brunsfeld, Ayman Nadeem, Damien Guard, Amaan Qureshi, and contributors.`,
};

/** The licences of the packages that these bundled files come from. */
export function thirdPartyNotices(files) {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const notices = new Set([...folders].map(notice).sort());
  return ['Xen includes the following software.', ...notices].join(`\n\n${'-'.repeat(80)}\n\n`) + '\n';
}

function notice(folder) {
  const { name, version, license, author, repository } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  const text = file
    ? readFileSync(join(folder, file), 'utf8').trim()
    : `By ${author?.name ?? author}. The package has no licence file; see ${repository?.url ?? repository}`;
  return [`${name} ${version} (${license})`, text, CREDITS[name] ?? []].flat().join('\n\n');
}
