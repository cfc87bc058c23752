// A constructor first evaluates all that it encloses, and then writes its rows in one go. So the nodes that those
// expressions build never land among them.
import { trimSpace } from '../../../tree/characters';
import { Kind, XML_NAMESPACE, XMLNS_NAMESPACE } from '../../../tree/node';
import { bindingProblem } from '../../../tree/parser/scope';
import { normalizeSpace } from '../../xpath/strings';
import { at, type Compiler, type Evaluator, optionalAtom } from '../../xpath31/compile/compiled';
import { type Atomic, isText, QName, type Resolver, textOf, typeOf } from '../../xpath31/model/atomics';
import { parseQName } from '../../xpath31/model/casts';
import { excerpt, fail, orUndefined } from '../../xpath31/model/errors';
import { EMPTY, type Item, type Sequence } from '../../xpath31/model/items';
import type { Syntax } from '../../xpath31/syntax/ast';
import { NewNode, type NodeBuilder } from './builder';

const NO_NAME = new QName('', '');

export function compileNode(compiler: Compiler, expr: Syntax<'node'>, into: NodeBuilder, resolve: Resolver): Evaluator {
  const { kind, operands, isInPlace } = expr;
  const nameOf = compileName(compiler, expr, resolve);
  const hasChildren = kind <= Kind.Element;
  const parts = operands.map((operand) => (hasChildren ? compiler.sequence(operand) : compiler.atoms(operand)));
  return (item, position, size) => {
    const name = nameOf(item, position, size);
    const content = new Array<Sequence>(parts.length);
    for (let n = 0; n < parts.length; n++) content[n] = parts[n](item, position, size);
    if (kind === Kind.Text && content[0].length === 0) return EMPTY;
    const node = new NewNode(expr, name, hasChildren ? content : checkedValue(kind, name, textIn(content)));
    return [isInPlace ? (node as unknown as Item) : into.build(node)];
  };
}

/** Takes the values of each operand. */
function textIn(content: Sequence[]): string {
  let text = '';
  for (const values of content as Atomic[][])
    text += values.length === 1 ? textOf(values[0]) : values.map(textOf).join(' ');
  return text;
}

function compileName(compiler: Compiler, syntax: Syntax<'node'>, resolve: Resolver): Evaluator<QName> {
  const { kind, name = NO_NAME } = syntax;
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
  const name = orUndefined(() => parseQName(lexical, resolveHere, code));
  return name ?? fail(code, `${excerpt(text)} is not a name, or its prefix is not bound.`);
}

function checkedName(kind: Kind, name: QName): QName {
  const { uri, local, prefix } = name;
  if (kind === Kind.ProcessingInstruction && /^xml$/i.test(local))
    fail('XQDY0064', `No instruction can be named ${local}.`);
  if (kind !== Kind.Element && kind !== Kind.Attribute) return name;
  if (kind === Kind.Attribute && uri === XML_NAMESPACE && !prefix) return new QName(uri, local, 'xml');
  const isDeclaration = kind === Kind.Attribute && (uri === XMLNS_NAMESPACE || (!uri && local === 'xmlns'));
  if (isDeclaration) fail('XQDY0044', 'To declare a namespace, use a namespace constructor.');
  const problem = bindingProblem(prefix, uri, true);
  return problem ? fail(kind === Kind.Element ? 'XQDY0096' : 'XQDY0044', problem) : name;
}

function checkedValue(kind: Kind, { uri, local }: QName, text: string): string {
  if (kind === Kind.Attribute && local === 'id' && uri === XML_NAMESPACE) return normalizeSpace(text);
  if (kind === Kind.Comment && /--|-$/.test(text)) fail('XQDY0072', 'A comment cannot hold -- or end in a hyphen.');
  if (kind === Kind.ProcessingInstruction)
    return text.includes('?>') ? fail('XQDY0026', 'An instruction cannot hold ?>.') : text.replace(/^[ \t\r\n]+/, '');
  if (kind !== Kind.Namespace) return text;
  const problem = text ? bindingProblem(local, text, false) : 'A namespace cannot be empty.';
  return problem ? fail('XQDY0101', problem) : text;
}
