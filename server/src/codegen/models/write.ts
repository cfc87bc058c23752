// From samples to code that takes data: a function with its types, or classes that also read the XML.
import type { Parameter } from '../../languages/data/syntax';
import { isIdentifier } from '../../languages/names';
import { type Doc, join, lines, paragraphs, verbatim } from '../../languages/writing/printer';
import type { ConvertOptions } from '../../protocol';
import type { Span } from '../../tree/node';
import { XenError } from '../../tree/xen-error';
import { Destination } from '../builders/destination';
import { fit } from '../builders/markup/fit';
import type { Markup } from '../builders/markup/model';
import type { Setup } from '../builders/set-up';
import type { Code } from '../builders/target';
import { printed } from '../builders/targets/support/calls';
import { FunctionCoder } from './function-coder';
import { childElements } from './groups';
import { inferTypes } from './infer';
import { Reader } from './reader';
import { SampleData } from './sample-data';
import { awkwardCharacters, topOf } from './samples';
import { Template } from './template';
import { Types } from './types';

/** Only the main function sets the library up. */
const SET_UP_EXCEPTIONS = /ParserConfiguration/;
/** Results that are only the way to a string. */
const WRITERS = /StringWriter$|^FluentXml$/;

export interface Surroundings {
  /** The class that the code goes into. */
  scope?: Span;
  isInClass?: boolean;
  isJavaScript?: boolean;
}

/** Gives a whole program, or declarations, and their imports. Throws a XenError if the samples or the options are wrong. */
export function writeModel(
  samples: Markup<string>[],
  options: ConvertOptions,
  { info, target, language, warn }: Setup,
  { scope, isInClass = false, isJavaScript = false }: Surroundings = {},
): { code: Doc; imports: string[] } {
  const [reads, isProgram] = [options.as === 'classes', options.form === 'program'];
  if (reads && !('hasClasses' in info)) throw new XenError(`There are no classes for ${info.id}, only a function.`);
  const top = topOf(samples, reads);
  const markup: Markup<string> = { ...samples[0], nodes: [], parts: [] };
  const destination = new Destination(language, isProgram ? undefined : options.destination, scope);
  const { data } = language;
  const { needsClass } = data;
  const wraps =
    !isProgram &&
    !isInClass &&
    (needsClass === true || !!needsClass?.(destination.code, options.destination?.fileName ?? ''));
  // Node runs a program as it is, so that one has no type annotations.
  const host = { code: destination.code, isInClass: isInClass || wraps, isJavaScript: isJavaScript || isProgram };
  const coder = new FunctionCoder(language, target.reserved ?? [], markup, options, destination, host);

  const subject = childElements(top)[0].local;
  const name = options.name === undefined ? coder.functionName(`build ${subject}`) : chosenName(options.name, coder);
  const scalars = data.scalars(coder);
  const types = new Types(inferTypes(top, { reads, scalars, mostMembers: data.mostMembers, warn }), scalars, coder);
  const reader = reads ? new Reader(types, coder, coder.functionName(`parse ${subject}`)) : undefined;
  if (reads && data.reading.ignoresDtd && top.children.some((node) => node.kind === 'doctype' && node.subset))
    warn(
      'The reader ignores the DTD, so it refuses the entities and lacks the default values that are declared there.',
    );
  const template = new Template(types, coder, target, awkwardCharacters(top));
  const names = coder.newScope();
  types.nameParameters(names);

  markup.nodes = template.nodes(names);
  markup.mixed = template.isMixed || (!reads && markup.mixed);
  markup.hasFragileText ||= reads;
  fit(markup, target, { library: info.library, form: isProgram ? 'program' : 'snippet', warn });
  const controlled: Markup = markup;
  controlled.nodes = template.controlled(markup.nodes, controlled.parts);
  const code = coder.inScope(names, () => target.write(controlled, coder));

  const parameters = types.parameters.map((each): Parameter => [types.typeOf(each), each.name]);
  const { returns, functions } = functionsOf(code, name, parameters, coder);
  const read = reader?.declarations() ?? { types: types.declarations(), reading: [] };
  const argumentsOfCall = (): Doc[] =>
    reader ? [`${reader.name}(${data.reading.standardInput(coder)})`] : new SampleData(types, coder).argumentsFor(top);
  const main =
    isProgram &&
    coder.inScope(names, () => mainOf(code, returns, coder.call(name, ...argumentsOfCall()), markup, coder));
  const helper = code.helper?.();
  const constants = coder.shared.length > 0 && lines(coder.shared);
  const members = [
    constants,
    ...read.types,
    ...functions,
    ...coder.helpers,
    helper && verbatim(helper),
    ...read.reading,
  ];
  const gap = Array<Doc>((language.blankLines ?? 1) + 1).fill('\n');
  const all = join(gap, members.filter(Boolean) as Doc[]);
  const imports = coder.imports();
  if (main) return { code: [imports.length > 0 ? [lines(imports), gap] : '', data.program(all, main), '\n'], imports };
  return { code: wraps ? data.wrap!(coder.outer.takeCapitalised(`${subject} xml`), all) : all, imports };
}

/** The statements with which a program calls the function, and prints the XML. */
function mainOf(code: Code, type: string, call: Doc, markup: Markup, coder: FunctionCoder): Doc[] {
  const { declare } = coder.language;
  if (givesText(code)) return [declare(type, 'xml', call), ...printed({ text: 'xml' }, markup, coder)];
  return [declare(type, code.variable!, call), ...(code.print?.() ?? printed(code.serialise(), markup, coder))];
}

function givesText({ type = '' }: Code): boolean {
  return WRITERS.test(type);
}

/** The main function, and those for the content of types. */
function functionsOf(
  code: Code,
  name: string,
  parameters: Parameter[],
  coder: FunctionCoder,
): { returns: string; functions: Doc[] } {
  const { language } = coder;
  const { preamble = [], routines = [], statements, variable, isExpression } = code;
  const returns = givesText(code) ? language.stringType! : (code.type ?? '');
  const result = isExpression ? statements[0] : givesText(code) ? code.serialise().text : variable!;
  const body = [paragraphs(preamble, [...(isExpression ? [] : statements), coder.statement(['return ', result])])];
  const exceptions = coder.exceptions.has('Exception') ? ['Exception'] : [...coder.exceptions];
  const inRoutines = { isPrivate: true, exceptions: exceptions.filter((each) => !SET_UP_EXCEPTIONS.test(each)) };
  const functions = [
    { name, parameters, returns, exceptions, body },
    ...routines.map((each) => ({ ...each, ...inRoutines })),
  ];
  return { returns, functions: functions.map((each) => language.data.function(each, coder)) };
}

function chosenName(name: string, { language, outer }: FunctionCoder): string {
  if (!isIdentifier(name)) throw new XenError(`${name} cannot be the name of a function.`);
  if (!outer.isFree(name))
    throw new XenError(`${language.label} or the code needs the name ${name} for something else.`);
  return outer.takeLike(name);
}
