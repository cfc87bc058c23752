// The code that reads XML into the types. It calls a small class that each language's descriptor brings.
import type { RecordType, Scalar } from '../../languages/data/syntax';
import { Names } from '../../languages/names';
import { type Doc, verbatim } from '../../languages/writing/printer';
import { stringLiteral } from '../../languages/writing/strings';
import type { FunctionCoder } from './function-coder';
import { type DataType, fieldsOf, type Member, membersOf } from './model';
import { patternOf } from './scalars';
import { isWrapper, type Types } from './types';

const INPUT = 'xml';

/** The types, and the code that reads them. `name` is that of the function that takes the document. */
export function writeReader(name: string, types: Types, coder: FunctionCoder): { types: Doc[]; reading: Doc[] } {
  const { data, declare, quoting, naming, capitalisesFunctions: capitalises } = coder.language;
  const { reading: syntax } = data;
  const lost = 'it refuses the entities and lacks the default values that are declared there';
  if (syntax.ignoresDtd && types.sample.children.some((node) => node.kind === 'doctype' && node.subset))
    coder.setup.warn(`The reader ignores the DTD, so ${lost}.`);
  const helper = coder.outer.takeLike('XmlInput');
  const nameFor = (type: DataType): string =>
    syntax.ownMethod ? `${type.name}.read` : coder.functionName(`read ${type.name}`);
  const functions = new Map(types.records.map((type) => [type, nameFor(type)]));
  const prefixes = prefixesFor(types);
  const scalars = new Set<Scalar>();
  const method = (words: string): string => new Names(naming, [], { capitalises }).take(words);
  const scalarMethod = (scalar: Scalar): string => {
    if (scalar !== 'text') scalars.add(scalar);
    return method(`read ${scalar}`);
  };

  const read = ({ role, xmlName, content, isList, isOptional }: Member, input: string): Doc => {
    if (role === 'text') return `${input}.${scalarMethod(content as Scalar)}()`;
    if (role === 'rest') return `${functions.get(content as DataType)}(${input})`;
    const optional = (): string => syntax.optional?.(types.nameOf(content)) ?? 'optional';
    const head = `${input}.${method(isList ? 'all' : isOptional ? optional() : 'one')}`;
    const prefix = role === 'attribute' && xmlName.uri === '' ? '' : prefixes.get(xmlName.uri)!;
    const key = coder.string((role === 'attribute' ? '@' : '') + prefix + xmlName.local);
    const reader = readerOf(content);
    return syntax.hasTrailingClosures ? [head, '(', key, ') ', reader] : coder.call(head, key, reader);
  };

  const readerOf = (content: Member['content']): Doc => {
    if (isWrapper(content)) return syntax.lambda('items', read(fieldsOf(content)[0], 'items'));
    if (typeof content !== 'string') return syntax.ownMethod?.(content.name) ?? functions.get(content)!;
    return syntax.passMethod?.(helper, scalarMethod(content)) ?? syntax.lambda('it', `it.${scalarMethod(content)}()`);
  };

  const readingOf = (type: DataType): NonNullable<RecordType['reading']> => {
    const values = fieldsOf(type).map((field) => [field.name, read(field, INPUT)] as const);
    return { parameter: [helper, INPUT], value: data.construct(type.name, values, coder) };
  };

  const declared = types.declarations(syntax.ownMethod && readingOf);
  const others = (syntax.ownMethod ? [] : [...functions]).map(([type, name]) => {
    const { parameter, value } = readingOf(type);
    const body = [coder.statement(['return ', value])];
    return data.function({ name, parameters: [parameter], returns: type.name, isPrivate: true, body }, coder);
  });
  const [{ member: root }] = types.parameters;
  const { type, exceptions } = syntax.input(coder);
  const entries = Array.from(prefixes, ([uri, prefix]): [Doc, Doc] => [coder.string(uri), coder.string(prefix)]);
  const result = read(root, `${helper}.${method('parse')}(source, prefixes)`);
  const body = [declare('var', 'prefixes', syntax.map(entries, coder)), coder.statement(['return ', result])];
  const returns = types.typeOf(root);
  const main = data.function({ name, parameters: [[type, 'source']], returns, exceptions, body }, coder);
  const methods = Array.from(scalars, (scalar) => {
    const { type, parse } = types.scalar(scalar);
    const pattern = stringLiteral(patternOf(scalar, coder.scalars), quoting);
    return `\n\n    ${syntax.method(method(`read ${scalar}`), type(), parse!(`${syntax.matching}(${pattern})`))}`;
  });
  const source = syntax.helper(methods.join(''), coder).replaceAll('XmlInput', helper);
  // Python needs the class before the functions whose parameter it is.
  return { types: declared, reading: [main, verbatim(source), ...others] };
}

/** For each namespace, what its names start with. */
function prefixesFor({ uses }: Types): Map<string, string> {
  const named = [...uses.keys()].flatMap(membersOf).filter(({ xmlName }) => xmlName.name !== '');
  const inAttributes = new Set(named.flatMap(({ role, xmlName }) => (role === 'attribute' ? xmlName.uri : [])));
  const [prefixes, taken] = [new Map<string, string>(), new Names('camel', [])];
  for (const { role, xmlName } of named.reverse()) {
    const { prefix, uri } = xmlName;
    if (prefixes.has(uri) || (role === 'attribute' && uri === '')) continue;
    // An attribute without a prefix is in no namespace.
    const mayBeBare = prefix === '' && taken.isFree('') && (uri === '' || !inAttributes.has(uri));
    prefixes.set(uri, mayBeBare ? taken.takeLike('') : `${taken.takeLike(prefix || 'ns')}:`);
  }
  return prefixes;
}
