// The way in: select, read into the neutral model, fit to the target, fold, split, write, print.
import { type Doc, extractValues, print, paragraphs } from '../../languages/writing/printer';
import type { ConvertOptions, ConvertResult, TargetInfo } from '../../protocol';
import { formatCount } from '../../shared/counts';
import type { Span } from '../../tree/node';
import { readText } from '../../tree/read';
import type { Tree } from '../../tree/tree';
import { Coder } from './coder';
import { Destination } from './destination';
import { fit } from './markup/fit';
import { foldLoops } from './markup/loops';
import type { Markup } from './markup/model';
import { checkSize, type Selection } from './markup/select';
import { split } from './markup/split';
import { markupOf, setUp } from './set-up';
import type { Code, Target } from './target';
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

export function prepare(
  tree: Tree,
  options: ConvertOptions,
  selection: Selection,
  { scope, isString, inspect }: Preparation = {},
): Prepared {
  const { form = 'snippet' } = options;
  const { info, target, language, indent, warnings, warn } = setUp(options);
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

/** Parses text to convert as a `fragment`. */
export function parseFragment(text: string, html = false): Tree {
  checkSize(text.length);
  return readText(text, { html });
}
