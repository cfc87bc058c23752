// The way in: select, read into the neutral model, fit to the target, fold, split, write, print.
import { LANGUAGES } from '../../languages';
import { type Doc, extractValues, print, paragraphs } from '../../languages/writing/printer';
import { type ConvertOptions, type ConvertResult, type TargetInfo, TARGETS } from '../../protocol';
import { formatCount } from '../../shared/counts';
import type { Span } from '../../tree/node';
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
import type { Code, Target } from './target';
import { WRITERS } from './targets';
import { printed } from './targets/support/calls';

/** The XML, fitted to a target, and what to write it with. */
export interface Prepared {
  info: TargetInfo;
  target: Target;
  markup: Markup;
  coder: Coder;
  indent: string;
  warnings: Set<string>;
}

export interface Preparation {
  /** The class that takes helpers. */
  scope?: Span;
  /** The code will give a string, which can hold all that a program prints, and gets no indentation. */
  isString?: boolean;
  /** Sees the XML before it is fitted to the target. */
  inspect?(markup: Markup<string>): void;
}

/** Throws a XenError if the XML is broken or too large, or an option is wrong. */
export function convert(tree: Tree, options: ConvertOptions, selection: Selection = 'document'): ConvertResult {
  const { info, target, markup, coder, indent, warnings } = prepare(tree, options, selection);
  const code = target.write(markup, coder);
  const whole = options.form === 'program' ? programOf(code, markup, coder) : snippetOf(code, coder);
  const { text, values } = extractValues(print(whole, indent));
  return {
    code: text,
    language: info.language,
    imports: coder.imports(),
    warnings: [...warnings],
    variable: code.variable,
    ...(options.tabStops && { values }),
  };
}

export function targetInfo(id: string): TargetInfo {
  const info = TARGETS.find((each) => each.id === id);
  if (info) return info;
  throw new XenError(`There is no target "${id}". Choose from ${TARGETS.map((each) => each.id).join(', ')}.`);
}

export function prepare(
  tree: Tree,
  options: ConvertOptions,
  selection: Selection,
  { scope, isString, inspect }: Preparation = {},
): Prepared {
  const { form = 'snippet' } = options;
  const info = targetInfo(options.target);
  if (form !== 'snippet' && form !== 'program') throw new XenError('The form must be snippet or program.');
  const target = WRITERS[info.id];
  const language = LANGUAGES[info.language];
  const indent = options.indent ?? language.indent;
  if (!/^[ \t]+$/.test(indent)) throw new XenError('Only spaces and tabs can indent.');

  const warnings = new Set<string>();
  const warn = (message: string): void => void warnings.add(message);
  const markup = markupOf(tree, selection, warn);
  inspect?.(markup);
  if (isString) markup.mixed = true;
  fit(markup, target, { library: info.library, form: isString ? 'program' : form, warn });
  const limits = { ...language.limits, ...target.limits };
  if (options.loops) foldLoops(markup, limits);
  split(markup, limits, warn);
  if (markup.depth > limits.depth && !(form === 'program' && target.programBringsStack)) {
    warn(`The XML is ${formatCount(markup.depth)} levels deep, so the code may need a larger stack to run.`);
  }

  const destination = new Destination(language, form === 'snippet' ? options.destination : undefined, scope);
  const coder = new Coder(language, target.reserved ?? [], markup, { ...options, form }, destination);
  return { info, target, markup, coder, indent, warnings };
}

export function snippetOf({ preamble = [], routines = [], statements }: Code, { language }: Coder): Doc {
  return paragraphs(preamble, [language.snippet(routines, statements)]);
}

function programOf(code: Code, markup: Markup, coder: Coder): Doc {
  const { routines = [], statements } = code;
  const printing = code.print?.() ?? printed(code.serialise(), markup, coder);
  const helper = code.helper?.();
  return [coder.language.program({ imports: coder.imports(), routines, statements, printing, helper }), '\n'];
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
