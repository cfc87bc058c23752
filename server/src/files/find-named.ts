// From what a user has named to files. An archive stands for its parts if it is named, or if a glob matches it.
import { resolve, sep } from 'node:path';
import { hasHtmlExtension, hasXmlExtension, splitPart } from '../shared/file-names';
import { unlessRefused } from '../tree/errors';
import { isArchive, partNames } from './archives';
import { statsOnDisk } from './disk';
import { type Files, findByGlob, findByGlobSync, findInList, type FolderSearch, type GlobSearch, isGlob } from './find';
import { statsOf } from './read';
import { entryName } from './zip';

type Search = GlobSearch & Pick<FolderSearch, 'html' | 'hidden'>;

/** Undefined for what names one file or part, or nothing at all. What exists is never taken for a pattern. */
export async function findNamed(written: string, search: Search = {}): Promise<Files | undefined> {
  const finding = find(written, search);
  let step = finding.next();
  while (!step.done) step = finding.next(await findByGlob(step.value, search));
  return step.value;
}

/** For a query, which cannot wait. */
export function findNamedSync(written: string, search: Search): Files | undefined {
  const finding = find(written, search);
  let step = finding.next();
  while (!step.done) step = finding.next(findByGlobSync(step.value, search));
  return step.value;
}

/** Yields a glob, and is given its files. */
function* find(written: string, search: Search): Generator<string, Files | undefined, Files> {
  const absolute = (path: string): string => pathIn(search, path);
  if (isArchive(absolute(written))) return findInArchive(written, '', search);
  if (statsOf(absolute(written))) return undefined;
  const part = splitPart(written, (path) => statsOnDisk(absolute(path)));
  if (part) {
    const found = findInArchive(part.archive, part.name, search);
    return found.files.length > 0 || found.faults || part.name === '' || isGlob(part.name) ? found : undefined;
  }
  if (!isGlob(written)) return undefined;

  const direct = yield written;
  // As in *.docx!/word/document.xml.
  const halves = direct.files.length === 0 ? /^(.+?)!\/(.*)$/s.exec(written.replaceAll(sep, '/')) : null;
  const { files, unreadable } = halves ? yield halves[1] : direct;
  const found: Omit<Files, 'unreadable'>[] = [];
  for (const file of files) {
    // What may not be read is left for the caller to refuse.
    const isOpened = (search.mayRead?.(absolute(file)) ?? true) && (halves || isArchive(absolute(file)));
    found.push(isOpened ? findInArchive(file, halves?.[2] ?? '', search) : { files: [file] });
  }
  return { files: found.flatMap((each) => each.files), unreadable, faults: found.flatMap((each) => each.faults ?? []) };
}

/** `inside` is a part, a folder or a glob. If it is empty, it means the whole archive. */
export function findInArchive(archive: string, inside: string, search: Search): Files {
  const names = (): string[] => partsNamed(entryName(inside), partNames(pathIn(search, archive)), search);
  return unlessRefused(
    () => ({ files: names().map((name) => `${archive}!/${name}`), unreadable: [] }),
    ({ message }) => ({ files: [], unreadable: [], faults: [{ archive, message }] }),
  );
}

function pathIn({ folder }: Search, path: string): string {
  return folder ? resolve(folder, path) : path;
}

function partsNamed(inside: string, names: string[], { html, hidden }: Search): string[] {
  if (names.includes(inside)) return [inside];
  const folder = inside.replace(/[^/]$/, '$&/');
  const below = names.filter((name) => name.startsWith(folder));
  if (below.length === 0 && isGlob(inside)) return findInList(inside, names);
  // macOS packs the attributes of a.xml as ._a.xml. The main list of an Office document's parts is named .rels.
  const skipped = hidden ? /(?:^|\/)\._/ : /(?:^|\/)\.(?!rels$)/;
  const hasExtension = html ? hasHtmlExtension : hasXmlExtension;
  return below.filter((name) => hasExtension(name) && !skipped.test(name.slice(folder.length)));
}
