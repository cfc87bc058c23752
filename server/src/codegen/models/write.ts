// From samples to code that takes data: a function with its types, or classes that also read the XML.
import type { Writer } from '../../languages/data/syntax';
import type { Parameter, TargetLanguage } from '../../languages/language';
import { isIdentifier } from '../../languages/names';
import { type Doc, join, lines, paragraphs, verbatim } from '../../languages/writing/printer';
import type { ConvertOptions } from '../../protocol';
import { formatCount } from '../../shared/counts';
import type { Span } from '../../tree/node';
import { XenError } from '../../tree/xen-error';
import { Destination } from '../builders/destination';
import { fit } from '../builders/markup/fit';
import { elementsOf, isText, type Markup } from '../builders/markup/model';
import type { Setup } from '../builders/set-up';
import type { Code } from '../builders/target';
import { printed } from '../builders/targets/support/calls';
import { FunctionCoder } from './function-coder';
import { childElements, keyOf } from './groups';
import { inferTypes } from './infer';
import type { Sample } from './model';
import { Reader } from './reader';
import { Template } from './template';
import { Types } from './types';

/** Python's parser takes 200 levels of brackets, and the sample's data needs two for each level of elements. */
const DEEPEST = 80;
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
  // Node runs a program as it is, so that one has no type annotations.
  const host: Writer['host'] = { code: destination.code, isInClass, isJavaScript: isJavaScript || isProgram };
  const coder = new FunctionCoder(language, target.reserved ?? [], markup, options, destination, host);
  const { data } = language;

  const subject = childElements(top)[0].local;
  const name = options.name === undefined ? coder.functionName(`build ${subject}`) : chosenName(options.name, coder);
  const scalars = data.scalars(coder);
  const types = new Types(inferTypes(top, { reads, scalars, mostMembers: data.mostMembers, warn }), scalars, coder);
  for (const each of reads ? types.records : []) coder.outer.takeLike(data.reading.functionOf(each.name));
  const reader = reads ? new Reader(types, coder, coder.functionName(`parse ${subject}`)) : undefined;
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
  const declared = types.declarations(reader?.readingOf);
  const [entry, readerHelper] = reader?.declarations() ?? [];
  const targetHelper = code.helper?.();
  const members = [
    coder.shared.length > 0 ? lines(coder.shared) : undefined,
    ...declared,
    entry,
    ...functions,
    ...coder.helpers,
    readerHelper,
    targetHelper && verbatim(targetHelper),
  ].filter((member) => member !== undefined && member !== '') as Doc[];
  const all = join(Array<Doc>((language.blankLines ?? 1) + 1).fill('\n'), members);
  if (!isProgram) {
    const wrapped = data.wrap && !isInClass ? data.wrap(coder.outer.takeCapitalised(`${subject} xml`), all) : all;
    return { code: wrapped, imports: coder.imports() };
  }

  if (!reader) checkSize(top, language);
  const args = reader ? [`${reader.name}(${data.reading.standardInput(coder)})`] : types.argumentsFor(top);
  const variable = givesText(code) ? 'xml' : code.variable!;
  const printing = coder.inScope(names, () =>
    givesText(code)
      ? printed({ text: variable }, markup, coder)
      : (code.print?.() ?? printed(code.serialise(), markup, coder)),
  );
  const program = data.program(all, [language.declare(returns, variable, coder.call(name, ...args)), ...printing]);
  const gap = Array<Doc>((language.blankLines ?? 1) - 1).fill('\n');
  return { code: [paragraphs(coder.imports(), [[gap, program]]), '\n'], imports: coder.imports() };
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

/** An element that has the nodes of all samples as its children. */
function topOf(samples: Markup<string>[], reads: boolean): Sample {
  const children = samples.flatMap(({ nodes }) => nodes);
  const top: Sample = {
    kind: 'element',
    name: '',
    prefix: '',
    local: '',
    uri: '',
    attributes: [],
    children,
    scope: new Map(),
  };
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

function chosenName(name: string, { language, outer }: FunctionCoder): string {
  if (!isIdentifier(name) || language.keywords.includes(name))
    throw new XenError(`${name} cannot be the name of a function in ${language.label}.`);
  return outer.takeLike(name);
}

function awkwardCharacters(top: Sample): { text: string; attribute: string } {
  const elements = elementsOf([top]);
  const among = (nodes: { value: string }[]): string =>
    [...new Set(nodes.flatMap(({ value }) => value.match(/\p{Cc}/gu) ?? []))].join('');
  return {
    text: among(elements.flatMap(({ children }) => children.filter(isText))),
    attribute: among(elements.flatMap(({ attributes }) => attributes)),
  };
}

/** The sample's data is one expression, which has to fit into one method. */
function checkSize(top: Sample, { limits, label }: TargetLanguage): void {
  const count = elementsOf([top]).reduce((sum, { attributes }) => sum + 1 + attributes.length, 0);
  if (count <= limits.size) return;
  const limit = `a program in ${label} can hold ${formatCount(limits.size)}`;
  throw new XenError(
    `The sample has ${formatCount(count)} elements and attributes, and ${limit}. Select a part of it.`,
  );
}
