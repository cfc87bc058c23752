// The manual, the manifest and the protocol name the same things.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import manifest from '../../../package.json';
import { PATH_STYLES } from '../../../server/src/protocol';
import { ARCHIVE_EXTENSIONS } from '../../../server/src/shared/file-names';
import { tablesOn } from '../../support/manual.mjs';

const { commands, configuration, menus, keybindings } = manifest.contributes;
const read = (file) => readFileSync(file, 'utf8');
const readAll = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith(ending))
    .map((file) => read(`${folder}/${file}`))
    .join('\n');
const found = (text, pattern) => [...new Set(text.match(pattern))].sort();
const manual = [readAll('docs', '.md'), readAll('client/media', '.md'), read('README.md')].join('\n');
const client = readAll('client/src', '.ts');
const server = readAll('server/src/lsp', '.ts');

/** The first two cells of each row in the table under a heading of docs/commands.md, without their markup. */
const table = (heading) =>
  tablesOn('docs/commands.md')
    .find((each) => each.heading === heading)
    .rows.map((cells) => cells.slice(0, 2).map((cell) => cell.replace(/^\[(.*)\]\(.*\)$/, '$1').replaceAll('`', '')));

const withoutEllipsis = (title) => title.replace(/…$/, '');

test('the table of commands is that of the manifest', () => {
  const declared = commands.map(({ title, command }) => [withoutEllipsis(title), command]);
  expect(table('Commands').sort()).toEqual(declared.sort());
});

test('the table of settings is that of the manifest', () => {
  const documented = table('Settings').map(([name, value]) => [name, JSON.parse(value)]);
  expect(documented).toEqual(Object.entries(configuration.properties).map(([name, each]) => [name, each.default]));
});

test('the manual names no command or setting that does not exist', () => {
  const titles = commands.map(({ title }) => withoutEllipsis(title));
  const mentioned = found(manual.replace(/\s+/g, ' '), /(?<=\*\*Xen: )[^*…]+/g);
  expect(mentioned.filter((title) => !titles.includes(title))).toEqual([]);
  const ids = [...commands.map(({ command }) => command), ...Object.keys(configuration.properties)];
  const isKnown = (id) => ids.includes(id) || [client, server].some((source) => source.includes(`'${id}'`));
  expect(found(manual, /(?<=`)xen(?:\.\w+)+(?=`)/g).filter((id) => !isKnown(id))).toEqual([]);
});

test('the manual names the requests of the protocol', () => {
  const declared = found(read('server/src/protocol.ts'), /(?<=')xen\/[\w/]+(?=':)/g);
  expect(found(manual, /(?<=`)xen\/[\w/]+(?=`)/g)).toEqual(declared);
});

test('the client sets each context key that menus and keys depend on', () => {
  const clauses = [...Object.values(menus).flat(), ...keybindings].map(({ when }) => when).join(' ');
  expect(found(clauses, /(?<!view == )xen\.\w+/g).filter((key) => !client.includes(`'${key}'`))).toEqual([]);
});

test('settings are described, have a scope, and offer every path style', () => {
  const { properties } = configuration;
  expect(Object.keys(properties).filter((name) => !properties[name].description || !properties[name].scope)).toEqual(
    [],
  );
  expect(properties['xen.hover.styles'].items.enum).toEqual(PATH_STYLES);
  expect(properties['xen.statusBar.style'].enum).toEqual([...PATH_STYLES, 'off']);
});

test("the Explorer's menu knows the extensions of archives", () => {
  const { when } = menus['explorer/context'].find(({ command }) => command === 'xen.queryArchive');
  expect(when).toContain(`(${ARCHIVE_EXTENSIONS.join('|')})`);
});
