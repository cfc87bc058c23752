// From samples to code that takes data: a function with its types, or classes that also read the XML.
import type { Parameter } from '../../languages/data/syntax';
import { isIdentifier } from '../../languages/names';
import { apart, type Doc, lines } from '../../languages/writing/printer';
import type { ConvertOptions, ConvertResult } from '../../protocol';
import { formatCount } from '../../shared/text';
import { XenError } from '../../tree/errors';
import type { Tree } from '../../tree/tree';
import type { Coder } from '../builders/coder';
import { convert, printing, programOf, resultOf, surrounded } from '../builders/convert';
import { Destination, type Surroundings } from '../builders/destination';
import { fit } from '../builders/markup/fit';
import { type Markup, plainElement } from '../builders/markup/model';
import { markupOf } from '../builders/markup/read';
import type { Selection } from '../builders/markup/select';
import { setUp } from '../builders/set-up';
import { type Code, serialised } from '../builders/target';
import { FunctionCoder } from './function-coder';
import { childElements, keyOf, type Sample } from './model';
import { writeReader } from './reader';
import { sampleArguments } from './sample-data';
import { Template } from './template';
import { Types } from './types';

/** Python's parser takes 200 levels of brackets, and the sample's data needs two for each level of elements. */
const DEEPEST = 80;
/** Only the main function sets the library up. */
const SET_UP_EXCEPTIONS = /ParserConfiguration/;
/** Results that are only the way to a string. */
const WRITERS = /StringWriter$|^FluentXml$/;

type Source = [Tree, Selection];

/**
 * Writes the form that the options ask for. Only classes take several samples. Throws a XenError if the samples or the
 * options are wrong.
 */
export function convertSamples(samples: Source[], options: ConvertOptions, around: Surroundings = {}): ConvertResult {
  if (!options.as) return convert(samples[0][0], options, samples[0][1]);
  const setup = setUp(options);
  const { isProgram, info, target, language, warn } = setup;
  const { data, blankLines } = language;
  const markups = samples.map(([tree, selection]) => markupOf(tree, selection, warn));
  const reads = options.as === 'classes';
  if (reads && !('hasClasses' in info)) throw new XenError(`There are no classes for ${info.id}, only a function.`);
  const top = topOf(markups, reads);
  const markup: Markup<string> = { ...markups[0], nodes: [], parts: [] };
  // Node runs a program as it is, so that one has no type annotations.
  const destination = isProgram
    ? new Destination(language, undefined, { isJavaScript: true })
    : new Destination(language, options.destination, around);
  const needsClass =
    data.needsClass === true || data.needsClass?.(destination.code, options.destination?.fileName ?? '');
  const wraps = !isProgram && !destination.isInClass && needsClass;
  if (wraps) destination.isInClass = true;
  const coder = new FunctionCoder(setup, markup, destination);

  const subject = childElements(top)[0].local;
  const name = options.name === undefined ? coder.functionName(`build ${subject}`) : chosenName(options.name, coder);
  const types = new Types(top, coder);
  const parse = reads && coder.functionName(`parse ${subject}`);
  const read = parse ? writeReader(parse, types, coder) : { types: types.declarations(), reading: [] };
  const template = new Template(types, coder);
  const names = coder.newScope();
  types.nameParameters(names);

  markup.nodes = template.content(types.top, '', new Map(), names);
  markup.mixed = template.isMixed || (!reads && markup.mixed);
  markup.hasFragileText ||= reads;
  fit(markup, setup, isProgram);
  coder.markup.nodes = template.controlled(markup.nodes, markup.parts);
  const code = coder.inScope(names, () => target.write(markup, coder));

  const parameters = types.parameters.map(({ member }): Parameter => [types.typeOf(member), member.name]);
  const functions = functionsOf(code, name, parameters, coder);
  const argumentsOfCall = (): Doc[] =>
    parse ? [`${parse}(${data.reading.standardInput(coder)})`] : sampleArguments(types, coder);
  const main = isProgram && coder.inScope(names, () => mainOf(code, coder.call(name, ...argumentsOfCall()), coder));
  const helpers = [...coder.helpers, ...(code.helpers?.() ?? [])];
  const declarations = [lines(coder.shared), ...read.types, ...functions, ...helpers, ...read.reading];
  if (main) return resultOf(programOf(coder, declarations, main), coder);
  const all = apart(declarations, blankLines);
  return resultOf(wraps ? data.wrap!(coder.outer.takeCapitalised(`${subject} xml`), all) : all, coder);
}

/** An element that has the nodes of all samples as its children. */
function topOf(samples: Markup<string>[], reads: boolean): Sample {
  const children = samples.flatMap(({ nodes }) => nodes);
  const top = plainElement('', children);
  const roots = childElements(top);
  const other = roots.find((root) => keyOf(root) !== keyOf(roots[0]));
  if (roots.length === 0) throw new XenError('The selection holds no element.');
  if (reads && other)
    throw new XenError(`Classes need samples of one kind, not <${roots[0].name}> and <${other.name}>.`);
  let depth = 0;
  for (let level = roots; level.length > 0; level = level.flatMap(childElements)) depth++;
  if (depth > DEEPEST)
    throw new XenError(`A sample may be ${DEEPEST} levels deep, and this one has ${formatCount(depth)}.`);
  return top;
}

/** The statements with which a program calls the function, and prints the XML. */
function mainOf(code: Code, call: Doc, coder: Coder): Doc {
  const { declare, print, stringType } = coder.language;
  if (givesText(code)) return lines([declare(stringType!, 'xml', call), ...print!(surrounded('xml', coder), coder)]);
  return lines([declare(code.type ?? '', code.variable, call), ...printing(code, coder)]);
}

function givesText({ type = '' }: Code): boolean {
  return WRITERS.test(type);
}

/** The main function, and those for the content of types. */
function functionsOf(code: Code, name: string, parameters: Parameter[], coder: Coder): Doc[] {
  const { language } = coder;
  const { routines = [], statements, variable, isExpression } = code;
  const returns = givesText(code) ? language.stringType! : (code.type ?? '');
  const result = isExpression ? statements[0] : givesText(code) ? serialised(code).text : variable;
  const body = [...(isExpression ? [] : statements), coder.statement(['return ', result])];
  const exceptions = coder.exceptions.has('Exception') ? ['Exception'] : [...coder.exceptions];
  const inRoutines = { isPrivate: true, exceptions: exceptions.filter((each) => !SET_UP_EXCEPTIONS.test(each)) };
  const main = { name, parameters, returns, exceptions, body };
  const functions = [main, ...routines.map((each) => ({ ...each, ...inRoutines }))];
  return functions.map((each) => language.data.function(each, coder));
}

function chosenName(name: string, { language, outer }: FunctionCoder): string {
  if (!isIdentifier(name)) throw new XenError(`${name} cannot be the name of a function.`);
  if (!outer.isFree(name))
    throw new XenError(`${language.label} or the code needs the name ${name} for something else.`);
  return outer.takeLike(name);
}
