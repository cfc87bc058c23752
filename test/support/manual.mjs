// Reads the README and the pages under docs/. Pages are named by their path from the project's folder.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);

const BLOCK = /^ *```(\w*) ?(.*)\n([^]*?)^ *```$/gm;
const TABLE = /(?:^\|.*\n)+/gm;

export const textOn = (page) => readFileSync(join(ROOT, page), 'utf8');

/** The page without its fenced blocks. */
export const proseOn = (page) => textOn(page).replace(BLOCK, '');

export const codeIn = (text) => Array.from(text.matchAll(/`([^`]*)`/g), ([, code]) => code);

const headingAbove = (text, offset) => [...text.slice(0, offset).matchAll(/^##+ (.*)/gm)].at(-1)?.[1];

/** The fenced blocks, or those of one language. `label` is what follows the language on the opening line. */
export function blocksOn(page, only) {
  const text = textOn(page);
  return Array.from(text.matchAll(BLOCK), ({ 1: language, 2: label, 3: code, index }) => ({
    page,
    language,
    label,
    code,
    heading: headingAbove(text, index),
    offset: index,
  })).filter(({ language, label }) => !only || (language === only && !label));
}

/** The code of the page's one block of a language. A second would go untested, so it is an error. */
export function blockOn(page, language) {
  const blocks = blocksOn(page, language);
  if (blocks.length !== 1) throw new Error(`${page} has ${blocks.length} blocks of ${language}.`);
  return blocks[0].code;
}

const cellsOf = (row) =>
  row
    .split(/(?<!\\)\|/)
    .slice(1, -1)
    .map((cell) => cell.trim().replaceAll('\\|', '|'));

/** The tables, each with the last block of XML above it. */
export function tablesOn(page) {
  const text = textOn(page);
  const documents = blocksOn(page, 'xml');
  return Array.from(text.matchAll(TABLE), ({ 0: table, index }) => {
    const [heads, , ...rows] = table.trimEnd().split('\n').map(cellsOf);
    const xml = documents.findLast(({ offset }) => offset < index)?.code;
    return { page, heading: headingAbove(text, index), heads, rows, xml };
  });
}
