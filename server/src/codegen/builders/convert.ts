// The way in: select, read into the neutral model, fit to the target, fold, split, write, print.
import { LANGUAGES } from '../../languages';
import { extractValues, print, paragraphs } from '../../languages/writing/printer';
import { type ConvertOptions, type ConvertResult, TARGETS } from '../../protocol';
import { formatCount } from '../../shared/counts';
import { readText } from '../../tree/read';
import type { Tree } from '../../tree/tree';
import { XenError } from '../../tree/xen-error';
import { Coder } from './coder';
import { Destination } from './destination';
import { fit } from './markup/fit';
import { asXml, wholeHtml } from './markup/html';
import { foldLoops } from './markup/loops';
import type { Markup, Warn } from './markup/model';
import { readMarkup } from './markup/read';
import { checkSize, select, type Selection } from './markup/select';
import { split } from './markup/split';
import { WRITERS } from './targets';

/** Throws a XenError if the XML is broken or too large, or an option is wrong. */
export function convert(tree: Tree, options: ConvertOptions, selection: Selection = 'document'): ConvertResult {
  const { form = 'snippet' } = options;
  const info = TARGETS.find(({ id }) => id === options.target);
  if (!info) {
    throw new XenError(
      `There is no target "${options.target}". Choose from ${TARGETS.map(({ id }) => id).join(', ')}.`,
    );
  }
  if (form !== 'snippet' && form !== 'program') throw new XenError('The form must be snippet or program.');
  const target = WRITERS[info.id];
  const language = LANGUAGES[info.language];
  const indent = options.indent ?? language.indent;
  if (!/^[ \t]+$/.test(indent)) throw new XenError('Only spaces and tabs can indent.');

  const warnings = new Set<string>();
  const warn = (message: string): void => void warnings.add(message);
  const markup = markupOf(tree, selection, warn);
  fit(markup, target, { library: info.library, form, warn });
  const limits = { ...language.limits, ...target.limits };
  if (options.loops) foldLoops(markup, limits);
  split(markup, limits, warn);
  if (markup.depth > limits.depth && !(form === 'program' && target.programBringsStack)) {
    warn(`The XML is ${formatCount(markup.depth)} levels deep, so the code may need a larger stack to run.`);
  }

  const destination = new Destination(language, form === 'snippet' ? options.destination : undefined);
  const coder = new Coder(language, target.reserved ?? [], markup, { ...options, form }, destination);
  const code = target.write(markup, coder);
  const printing = form === 'program' ? code.print() : [];
  const imports = coder.imports();
  const { preamble = [], routines = [], statements, variable, helper } = code;
  const whole =
    form === 'program'
      ? [language.program({ imports, routines, statements, printing, helper }), '\n']
      : paragraphs(preamble, [language.snippet(routines, statements)]);
  const { text, values } = extractValues(print(whole, indent));
  return {
    code: text,
    language: info.language,
    imports,
    warnings: [...warnings],
    variable,
    ...(options.tabStops && { values }),
  };
}

function markupOf(tree: Tree, selection: Selection, warn: Warn): Markup<string> {
  if (tree.readAs !== 'html') return readMarkup(tree, select(tree, selection), warn);
  const [page, part] = typeof selection === 'string' ? wholeHtml(tree) : [tree, selection];
  return readMarkup(...asXml(page, select(page, part), warn), warn);
}

/** Parses text to convert as a `fragment`. */
export function parseFragment(text: string, html = false): Tree {
  checkSize(text.length);
  return readText(text, { html });
}
