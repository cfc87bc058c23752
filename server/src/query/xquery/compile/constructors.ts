// A constructor first evaluates all that it encloses, and then writes its rows in one go. So the nodes that those
// expressions build never land among them.
import { trimSpace } from '../../../tree/characters';
import { XML_NAMESPACE, XMLNS_NAMESPACE } from '../../../tree/names';
import { Kind } from '../../../tree/node';
import { bindingProblem } from '../../../tree/parser/scope';
import { normalizeSpace } from '../../xpath/strings';
import { at, type Compiler, type Evaluator, optionalAtom } from '../../xpath31/compile/compiled';
import { type Atomic, isText, textOf, typeOf } from '../../xpath31/model/atomics';
import { parseQName } from '../../xpath31/model/casts';
import { excerpt, fail, located, orUndefined } from '../../xpath31/model/errors';
import { EMPTY } from '../../xpath31/model/items';
import { QName, type Resolver } from '../../xpath31/model/names';
import type { Expr, Syntax } from '../../xpath31/syntax/ast';
import type { NodeBuilder } from './builder';

export interface ConstructorCompiler extends Compiler {
  readonly builder: NodeBuilder;
  /** Compiles the parts of a constructor, with the prefixes that are known inside it. */
  inScopeOf<T>(constructor: Syntax<'node'>, compile: (resolve: Resolver) => T): T;
}

/** Hands evaluated content to the builder. */
type Write = () => void;

const NO_NAME = new QName('', '');

export function compileConstructor(compiler: ConstructorCompiler, constructor: Syntax<'node'>): Evaluator {
  const { builder } = compiler;
  if (constructor.kind === Kind.Text) {
    const atoms = compiler.atoms(constructor.operands[0]);
    return (item, position, size) => {
      const values = atoms(item, position, size);
      return values.length === 0 ? EMPTY : [builder.build(() => builder.leaf(Kind.Text, NO_NAME, joined(values)))];
    };
  }
  const evaluate = compileNode(compiler, constructor);
  return (item, position, size) => [builder.build(evaluate(item, position, size))];
}

function compileNode(compiler: ConstructorCompiler, constructor: Syntax<'node'>): Evaluator<Write> {
  const { builder } = compiler;
  const { kind, operands, declarations } = constructor;
  return compiler.inScopeOf(constructor, (resolve) => {
    const nameOf = compileName(compiler, constructor, resolve);
    if (kind > Kind.Element) {
      const parts = operands.map((operand) => compiler.atoms(operand));
      return at(constructor, (item, position, size) => {
        const name = nameOf(item, position, size);
        let text = '';
        for (const part of parts) text += joined(part(item, position, size));
        const value = checkedValue(kind, name, text);
        return () => builder.leaf(kind, name, value);
      });
    }
    const parts = operands.map((operand) => compileContent(compiler, operand));
    return (item, position, size) => {
      const name = nameOf(item, position, size);
      const content = parts.map((part) => part(item, position, size));
      return () => {
        try {
          builder.open(kind, name, declarations);
          for (const write of content) {
            write();
            builder.endPart();
          }
          builder.close();
        } catch (error) {
          throw located(error, constructor);
        }
      };
    };
  });
}

/** A constructor that stands right in another one writes its node in place, which spares a copy. */
function compileContent(compiler: ConstructorCompiler, expr: Expr): Evaluator<Write> {
  const { builder } = compiler;
  if (expr.type === 'node' && expr.kind !== Kind.Text && expr.kind !== Kind.Document)
    return compileNode(compiler, expr);
  if (expr.type === 'sequence' && builder.copiesAsItIs) {
    const parts = expr.operands.map((operand) => compileContent(compiler, operand));
    if (parts.length === 1) return parts[0];
    return (item, position, size) => {
      const content = parts.map((part) => part(item, position, size));
      return () => content.forEach((write) => write());
    };
  }
  const evaluate = compiler.sequence(expr);
  return (item, position, size) => {
    const items = evaluate(item, position, size);
    return () => builder.content(items);
  };
}

function joined(values: readonly Atomic[]): string {
  return values.length === 1 ? textOf(values[0]) : values.map(textOf).join(' ');
}

function compileName(
  compiler: Compiler,
  { kind, name = NO_NAME }: Syntax<'node'>,
  resolve: Resolver,
): Evaluator<QName> {
  if (name instanceof QName) {
    let checked: QName | undefined;
    return () => (checked ??= checkedName(kind, name));
  }
  const value = optionalAtom(compiler, name);
  return at(name, (item, position, size) => checkedName(kind, nameFrom(value(item, position, size), kind, resolve)));
}

function nameFrom(value: Atomic | undefined, kind: Kind, resolve: Resolver): QName {
  const hasNamespace = kind === Kind.Element || kind === Kind.Attribute;
  if (value instanceof QName && hasNamespace) return value;
  if (kind === Kind.Namespace && (value === undefined || (isText(value) && textOf(value) === ''))) return NO_NAME;
  if (value === undefined || !isText(value)) {
    fail('XPTY0004', `Expected a name, not ${value === undefined ? 'nothing' : `an ${typeOf(value)}`}.`);
  }
  const text = trimSpace(textOf(value));
  const [, uri, lexical = text] = (hasNamespace && /^Q\{([^{}]*)\}([^:]*)$/.exec(text)) || [];
  const resolveHere: Resolver = (prefix) => {
    if (uri !== undefined) return normalizeSpace(uri);
    return kind === Kind.Element || (prefix && hasNamespace) ? resolve(prefix) : undefined;
  };
  const code = kind === Kind.ProcessingInstruction ? 'XQDY0041' : 'XQDY0074';
  return (
    orUndefined(() => parseQName(lexical, resolveHere, code)) ??
    fail(code, `${excerpt(text)} is not a name, or its prefix is not bound.`)
  );
}

function checkedName(kind: Kind, name: QName): QName {
  const { uri, local, prefix } = name;
  if (kind === Kind.ProcessingInstruction && /^xml$/i.test(local))
    fail('XQDY0064', `No instruction can be named ${local}.`);
  if (kind !== Kind.Element && kind !== Kind.Attribute) return name;
  if (kind === Kind.Attribute && uri === XML_NAMESPACE && !prefix) return new QName(uri, local, 'xml');
  const isDeclaration = kind === Kind.Attribute && (uri === XMLNS_NAMESPACE || (!uri && local === 'xmlns'));
  const problem = isDeclaration
    ? 'To declare a namespace, use a namespace constructor.'
    : bindingProblem(prefix, uri, true);
  return problem ? fail(kind === Kind.Element ? 'XQDY0096' : 'XQDY0044', problem) : name;
}

function checkedValue(kind: Kind, { uri, local }: QName, text: string): string {
  switch (kind) {
    case Kind.Attribute:
      return local === 'id' && uri === XML_NAMESPACE ? normalizeSpace(text) : text;
    case Kind.Comment:
      return /--|-$/.test(text) ? fail('XQDY0072', 'A comment cannot hold -- or end in a hyphen.') : text;
    case Kind.ProcessingInstruction:
      return text.includes('?>') ? fail('XQDY0026', 'An instruction cannot hold ?>.') : text.replace(/^[ \t\r\n]+/, '');
    default: {
      const problem = text ? bindingProblem(local, text, false) : 'A namespace cannot be empty.';
      return problem ? fail('XQDY0101', problem) : text;
    }
  }
}
