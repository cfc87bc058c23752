// The code that reads XML into the types. It calls a small class that each language's descriptor brings.
import type { ReadingSyntax, RecordType, Scalar, Parameter } from '../../languages/data/syntax';
import { Names } from '../../languages/names';
import { type Doc, verbatim } from '../../languages/writing/printer';
import { stringLiteral } from '../../languages/writing/strings';
import { getOrInsert } from '../../tree/get-or-insert';
import type { FunctionCoder } from './function-coder';
import { type DataType, fieldsOf, type Member, membersOf } from './model';
import { patternOf } from './scalars';
import { isWrapper, type Types } from './types';

const INPUT = 'xml';

export class Reader {
  private readonly syntax: ReadingSyntax;
  private readonly helper: string;
  private readonly scalars = new Set<Scalar>();
  private readonly functions = new Map<DataType, string>();
  /** For each namespace, what its names start with. */
  private readonly prefixes = new Map<string, string>();

  constructor(
    private readonly types: Types,
    private readonly coder: FunctionCoder,
    readonly name: string,
  ) {
    this.syntax = coder.language.data.reading;
    this.helper = coder.outer.takeLike('XmlInput');
    for (const type of types.records)
      this.functions.set(type, this.syntax.ownMethod ? `${type.name}.read` : coder.functionName(`read ${type.name}`));
    const named = [...types.uses.keys()].flatMap(membersOf).filter(({ xmlName }) => xmlName.name !== '');
    const inAttributes = new Set(named.flatMap(({ role, xmlName }) => (role === 'attribute' ? xmlName.uri : [])));
    const taken = new Names('camel', []);
    for (const { role, xmlName } of named.reverse()) {
      const { prefix, uri } = xmlName;
      if (role === 'attribute' && uri === '') continue;
      // An attribute without a prefix is in no namespace.
      const mayBeBare = prefix === '' && taken.isFree('') && (uri === '' || !inAttributes.has(uri));
      getOrInsert(this.prefixes, uri, () => (mayBeBare ? taken.takeLike('') : `${taken.takeLike(prefix || 'ns')}:`));
    }
  }

  /** The types, and the code that reads them. */
  declarations(): { types: Doc[]; reading: Doc[] } {
    const { coder, syntax, types } = this;
    const { language } = coder;
    const declared = types.declarations(syntax.ownMethod && ((type) => this.readingOf(type)));
    const functions = (syntax.ownMethod ? [] : types.records).map((type) => {
      const { parameter, value } = this.readingOf(type);
      const body = [coder.statement(['return ', value])];
      return { name: this.functions.get(type)!, parameters: [parameter], returns: type.name, isPrivate: true, body };
    });
    const [root] = types.parameters;
    const { type, exceptions } = syntax.input(coder);
    const entries = Array.from(this.prefixes, (entry) => entry.map((each) => coder.string(each)) as [Doc, Doc]);
    const parsed = `${this.helper}.${this.method('parse')}(source, prefixes)`;
    const body = [
      language.declare('var', 'prefixes', syntax.map(entries, coder)),
      coder.statement(['return ', this.read(root, parsed)]),
    ];
    const parameters: Parameter[] = [[type, 'source']];
    const entry = { name: this.name, parameters, returns: types.typeOf(root), exceptions, body };
    const methods = Array.from(this.scalars, (scalar) => {
      const { type, parse } = types.scalar(scalar);
      const pattern = stringLiteral(patternOf(scalar, types.scalars), language.quoting);
      return { name: this.method(`read ${scalar}`), type: type(), value: parse!(`${syntax.matching}(${pattern})`) };
    });
    const [first, ...others] = [entry, ...functions].map((each) => language.data.function(each, coder));
    // Python needs the class before the functions whose parameter it is.
    return { types: declared, reading: [first, verbatim(syntax.helper(this.helper, methods, coder)), ...others] };
  }

  private readingOf(type: DataType): NonNullable<RecordType['reading']> {
    const values = fieldsOf(type).map((field) => [field.name, this.read(field, INPUT)] as const);
    return {
      parameter: [this.helper, INPUT],
      value: this.coder.language.data.construct(type.name, values, this.coder),
    };
  }

  private read({ role, xmlName, content, isList, isOptional }: Member, input: string): Doc {
    const { coder, syntax } = this;
    if (role === 'text') return `${input}.${this.scalarMethod(content as Scalar)}()`;
    if (role === 'rest') return `${this.functions.get(content as DataType)}(${input})`;
    const optional = (): string => syntax.optional?.(this.types.nameOf(content)) ?? 'optional';
    const head = `${input}.${this.method(isList ? 'all' : isOptional ? optional() : 'one')}`;
    const prefix = role === 'attribute' && xmlName.uri === '' ? '' : this.prefixes.get(xmlName.uri)!;
    const name = coder.string((role === 'attribute' ? '@' : '') + prefix + xmlName.local);
    const reader = this.readerOf(content);
    return syntax.hasTrailingClosures ? [head, '(', name, ') ', reader] : coder.call(head, name, reader);
  }

  private readerOf(content: Member['content']): Doc {
    const { syntax } = this;
    if (isWrapper(content)) return syntax.lambda('items', this.read(fieldsOf(content)[0], 'items'));
    if (typeof content !== 'string') return syntax.ownMethod?.(content.name) ?? this.functions.get(content)!;
    const method = this.scalarMethod(content);
    return syntax.passMethod?.(this.helper, method) ?? syntax.lambda('it', `it.${method}()`);
  }

  private scalarMethod(scalar: Scalar): string {
    if (scalar !== 'text') this.scalars.add(scalar);
    return this.method(`read ${scalar}`);
  }

  private method(words: string): string {
    const { naming, capitalisesFunctions: capitalises } = this.coder.language;
    return new Names(naming, [], { capitalises }).take(words);
  }
}
