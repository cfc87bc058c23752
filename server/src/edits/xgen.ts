import { getOrInsert } from '../tree/get-or-insert';
import { escapeAttribute } from './escape';
import type { NewContent } from './fragment';
import { readFragmentFor } from './html';
import type { LineStyle } from './line-rules';
import { checkLength } from './text-edits';
import { parseXGen, type XGenStep } from './xgen-parser';

/** Marks a tab stop. XML forbids this character, so no value holds it. */
const BLANK = '\uFFFF';
const ONE_LINE: LineStyle = { eol: '', indent: '', unit: '' };

/** The path's elements, given the quote to put around their attributes. */
export function xgenContent(path: string, isHtml = false): (quote: string) => NewContent {
  const steps = parseXGen(path);
  const contents = new Map<string, NewContent>();
  return (quote) =>
    getOrInsert(contents, quote, () => readFragmentFor(isHtml, write(steps, ONE_LINE, quote, ''), 'pretty'));
}

/** The path's elements as XML on one line. */
export function xgenXml(path: string): string {
  return write(parseXGen(path), ONE_LINE, '"', '');
}

/** In LSP's snippet syntax, with a tab stop in each empty attribute and each innermost element. */
export function xgenSnippet(path: string): string {
  let stops = 0;
  return write(parseXGen(path), { eol: '\n', indent: '', unit: '\t' }, '"', BLANK)
    .replace(/[\\$}]/g, '\\$&')
    .replaceAll(BLANK, () => `\${${++stops}}`);
}

function write(steps: XGenStep[], { eol, indent, unit }: LineStyle, quote: string, blank: string): string {
  const lineBreaks = [eol + indent];
  while (lineBreaks.length <= steps.length) lineBreaks.push(lineBreaks.at(-1) + unit);
  return steps.reduceRight((inner, { name, attributes, repeats }, depth) => {
    let element = `<${name}`;
    for (const [key, value] of attributes)
      element += ` ${key}=${quote}${escapeAttribute(value, quote) || blank}${quote}`;
    const content = inner ? lineBreaks[depth + 1] + inner + lineBreaks[depth] : blank;
    element += content ? `>${content}</${name}>` : '/>';
    checkLength((element.length + lineBreaks[depth].length) * repeats);
    return element + (lineBreaks[depth] + element).repeat(repeats - 1);
  }, '');
}
