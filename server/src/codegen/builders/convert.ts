// The way in: select, read into the neutral model, fit to the target, fold, split, write, print.
import { apart, type Doc, extractValues, join, lines, paragraphs, print } from '../../languages/writing/printer';
import type { ConvertOptions, ConvertResult } from '../../protocol';
import { formatCount } from '../../shared/text';
import { readText } from '../../tree/read';
import type { Tree } from '../../tree/tree';
import { Coder } from './coder';
import { Destination, type Surroundings } from './destination';
import { fit } from './markup/fit';
import { foldLoops } from './markup/loops';
import type { Markup } from './markup/model';
import { markupOf } from './markup/read';
import { checkSize, type Selection } from './markup/select';
import { split } from './markup/split';
import { setUp, type Setup } from './set-up';
import { type Code, serialised } from './target';

/** Throws a XenError if the XML is broken or too large, or an option is wrong. */
export function convert(tree: Tree, options: ConvertOptions, selection: Selection = 'document'): ConvertResult {
  const setup = setUp(options);
  const coder = prepare(markupOf(tree, selection, setup.warn), setup);
  const code = setup.target.write(coder.markup, coder);
  const whole = setup.isProgram ? wholeProgram(code, coder) : snippetOf(code, coder);
  return { ...resultOf(whole, coder), variable: code.isExpression ? undefined : code.variable };
}

/** Call it last, when all imports and warnings are known. */
export function resultOf(code: Doc, coder: Coder): ConvertResult {
  const { options, info, indent, warnings } = coder.setup;
  const { text, values } = extractValues(print(code, indent));
  const result = { code: text, language: info.language, imports: coder.imports(), warnings: [...warnings] };
  return options.tabStops && !coder.isFunction ? { ...result, values } : result;
}

/** Fits the XML to the target, and gives what to write it with. A string can hold all that a program prints. */
export function prepare(markup: Markup<string>, setup: Setup, around: Surroundings = {}, isString = false): Coder {
  const { options, target, language, isProgram, warn } = setup;
  fit(markup, setup, isProgram || isString);
  const limits = { ...language.limits, ...target.limits };
  if (options.loops) foldLoops(markup, limits);
  split(markup, limits, warn);
  if (markup.depth > limits.depth && !(isProgram && target.programBringsStack)) {
    warn(`The XML is ${formatCount(markup.depth)} levels deep, so the code may need a larger stack to run.`);
  }
  const destination = new Destination(language, isProgram ? undefined : options.destination, around);
  return new Coder(setup, markup, destination, target.reserved);
}

export function snippetOf({ preamble = [], routines = [], statements }: Code, { language }: Coder): Doc {
  return apart([lines(preamble), ...(language.routines?.(routines, false) ?? []), lines(statements)]);
}

function wholeProgram(code: Code, coder: Coder): Doc {
  const main = paragraphs(code.statements, printing(code, coder));
  const routines = coder.language.routines?.(code.routines ?? [], true) ?? [];
  return programOf(coder, [], main, [...routines, ...(code.helpers?.() ?? [])]);
}

/** Call it last, when all imports are known. In a class, the helpers may come after the main statements. */
export function programOf(coder: Coder, declarations: Doc[], main: Doc, helpers: Doc[] = []): Doc {
  const { programClass, blankLines } = coder.language;
  const parts = programClass ? [programClass(declarations, main, helpers)] : [...declarations, ...helpers, main];
  return [apart([lines(coder.imports()), ...parts], coder.isFunction ? blankLines : 1), '\n'];
}

/** The statements with which a program prints the XML. */
export function printing(code: Code, coder: Coder): Doc[] {
  if (code.print) return code.print();
  const { statements = [], text, printable } = serialised(code);
  return [...statements, ...coder.language.print!(surrounded(printable ?? text, coder), coder)];
}

/** The library's output between the text that a program prints around it. */
export function surrounded(output: Doc, coder: Coder): Doc {
  const { before, after } = coder.markup;
  const ending = after === '' ? [] : [coder.string(`\n${after.trimEnd()}`)];
  return join(' + ', [...(before === '' ? [] : [coder.string(before)]), output, ...ending]);
}

/** Parses text to convert as a `fragment`. */
export function parseFragment(text: string, html = false): Tree {
  checkSize(text.length);
  return readText(text, { html });
}
