// Groovy's shape: `book(id: '1') { title('Dune') }`.
import { GROOVY_KEYWORDS } from '../../../languages/jvm-keywords';
import type { Routine } from '../../../languages/language';
import { capitalised, isIdentifier, words } from '../../../languages/names';
import { braces, type Doc, group, indent, join, SPACE } from '../../../languages/writing/printer';
import type { Coder, LeafCalls } from '../coder';
import type { Element, Leaf, Node, Part } from '../markup/model';
import { declarationsOf, isControl, isOptionalAttribute, soleText } from '../markup/model';

export const MKP: LeafCalls = { text: 'mkp.yield', comment: 'mkp.comment', raw: 'mkp.yieldUnescaped' };

/** Methods of every object, of a script, of a closure or of a builder, in Groovy 2.4 or 4. They intercept a call. */
const TAKEN_METHODS = new Set(
  words(`
    addShutdownHook andThen andThenSelf any asBoolean asType asWritable call clone collect compose composeSelf createNode
    curry dehydrate doCall dump each eachWithIndex equals escapeAttributeValue escapeElementContent evaluate every
    finalize find findAll findIndexOf findIndexValues findLastIndexOf findResult grep hasProperty hashCode identity
    inject inspect invokeMethod is isCase isEscapeAttributes isExpandEmptyElements isNotCase isOmitEmptyAttributes
    isOmitNullAttributes it iterator leftShift memoize metaClass ncurry newInstance nodeCompleted notify notifyAll pi
    postNodeCompletion print printf println rcurry respondsTo rightShift run sleep split sprintf stream tap
    throwRuntimeException toString trampoline use wait with withTraits`),
);

/** Properties of the same objects, whose getters and setters intercept calls too. */
const PROPERTIES = new Set(
  words(`
    AdditionalFilters At Binding Builder Class ClosureDelegate Current CurrentNode Delegate Directive DoubleQuotes
    MaximumNumberOfParameters MetaClass MetaPropertyValues Mkp Name Owner ParameterTypes Parent Printer Properties
    Property PropertyDelegateFirst PropertyOwnerFirst ResolveStrategy ThisObject`),
);

/** The compiler takes these calls, on any receiver and even in quotes: for constructors, or for Groovy 4's macros. */
const COMPILED_AWAY = new Set(words('super this macro GQ GQL NV NVL SV SVD SVI'));

const TAKEN_READS = new Set(words('args it out unescaped'));
const KEYWORDS = new Set(GROOVY_KEYWORDS);

/** A printer that adds no white space, which mixed content needs. */
export function exactPrinter(writer: string): string {
  return `new IndentPrinter(${writer}, '', false)`;
}

export interface BlockApi {
  /** The builder's variable, on which the outermost calls are made. Without one they are inside a closure already. */
  builder?: string;
  builderType?: string;
  /** The prefixes that go through `mkp.declareNamespace`. The others are declared by attributes. */
  knownPrefixes?: ReadonlySet<string>;
  leaf(leaf: Leaf): Doc;
}

/** The statements that declare data and parts, and those that build. */
export function writeBlocks(coder: Coder, api: BlockApi): { ahead: Doc[]; body: Doc[]; routines?: Routine[] } {
  const { markup, destination } = coder;
  // Both calls run a closure with the builder as its delegate.
  const include = (part: Part): Doc => {
    if (!api.builder) return ['mkp.yield(', coder.isFunction ? coder.callPart(part) : coder.partName(part), ')'];
    return coder.isFunction ? coder.callPart(part, api.builder) : `${api.builder}.with(${coder.partName(part)})`;
  };
  const write = (node: Node, receiver = ''): Doc => {
    if (node.kind === 'element') return element(node, receiver);
    if (node.kind === 'part') return include(node);
    if (isControl(node)) return coder.control(node, (body) => body.map((each) => write(each, receiver)));
    return api.leaf(node as Leaf);
  };

  const isKnown = (prefix?: string): boolean => prefix !== undefined && api.knownPrefixes?.has(prefix) === true;

  const element = (node: Element, receiver: string): Doc => {
    const declarations = declarationsOf(node).filter(([prefix]) => isKnown(prefix));
    if (declarations.length === 0) return call(node, receiver);
    const attributes = node.attributes.filter(({ declares }) => !isKnown(declares));
    const entries = declarations.map(([prefix, uri]) => coder.entry(prefix, uri));
    return [coder.call('mkp.declareNamespace', ...entries), '\n', call({ ...node, attributes }, receiver)];
  };

  const call = (node: Element, receiver: string): Doc => {
    const children = node.children.filter((child) => !isOptionalAttribute(child));
    const text = soleText({ ...node, children });
    const entries = entriesOf(node, coder);
    const textArgument = text === undefined ? [] : [coder.value(text)];
    const block = text === undefined && children.length > 0 ? closure(children) : undefined;
    if (isTakenByGroovy(node.name) && api.builder) {
      const map = entries.length > 0 ? [coder.list('[', entries, ']')] : [];
      const args = join(', ', [...map, ...textArgument, ...(block ? [block] : [])]);
      return [`${api.builder}.invokeMethod(`, coder.string(node.name), ', [', args, '] as Object[])'];
    }
    const head = headOf(node, receiver);
    const args = [...entries, ...textArgument];
    if (!block) return coder.call(head, ...args);
    return [args.length > 0 ? coder.call(head, ...args) : head, ' ', block];
  };

  const headOf = ({ name, prefix, local }: Element, receiver: string): Doc => {
    const method = (each: string): Doc => (needsQuotes(each) ? coder.string(each) : each);
    if (isTakenByGroovy(name)) return COMPILED_AWAY.has(name) ? `delegate."\${'${name}'}"` : `delegate.'${name}'`;
    // In a method, the class and the parameters would take calls that are meant for the builder.
    if (coder.isFunction) return [`${api.builder ?? 'delegate'}.`, method(name)];
    const isReachable = isKnown(prefix) && isFreeProperty(prefix) && !destination.mayTakeRead(prefix);
    if (isReachable && !isTakenByGroovy(local)) return [`${prefix}.`, method(local)];
    return [destination.mayTakeCall(name) ? `${api.builder ?? 'delegate'}.` : receiver, method(name)];
  };

  const closure = (children: Node[]): Doc => {
    const [first] = children;
    const isShort =
      children.length === 1 && first.kind === 'element' && first.children.every(({ kind }) => kind === 'text');
    const body = children.map((child) => [isShort ? SPACE : '\n', write(child)]);
    return group('{', indent(body), SPACE, '}');
  };

  const writeAll = (nodes: Node[]): Doc[] => nodes.map((node) => write(node));
  if (coder.isFunction) {
    const { builder, builderType = '' } = api;
    const asClosure = (nodes: Node[]): Doc[] => [['return ', closure(nodes)]];
    const routines = builder
      ? coder.routines(() => [[builderType, builder]], writeAll)
      : coder.routines(() => [], asClosure, 'Closure');
    return { ahead: [], body: writeAll(markup.nodes), routines };
  }
  const bodyOf = ({ nodes }: Part): Doc[] => coder.hoisting(() => writeAll(nodes));
  const parts = markup.parts.map((part) => braces(`def ${coder.partName(part)} =`, bodyOf(part)));
  const body = markup.nodes.map((node) => write(node, api.builder ? `${api.builder}.` : ''));
  return { ahead: [...parts, ...coder.hoisting(() => [])], body };
}

function entriesOf({ attributes, children }: Element, coder: Coder): Doc[] {
  const optional = children
    .filter(isOptionalAttribute)
    .map(({ field, node }) => [`*:(${field.test} ? [`, coder.entry(node.name, node.value), '] : [:])']);
  return [...attributes.map(({ name, value }) => coder.entry(name, value)), ...optional];
}

function isTakenByGroovy(name: string): boolean {
  return TAKEN_METHODS.has(name) || COMPILED_AWAY.has(name) || (/^[gs]et/.test(name) && PROPERTIES.has(name.slice(3)));
}

function needsQuotes(name: string): boolean {
  return !isIdentifier(name) || KEYWORDS.has(name);
}

/** Whether reading this name in a builder's closure reaches the builder. A capital might start the name of a class. */
function isFreeProperty(name: string): boolean {
  const property = capitalised(name);
  return name !== property && !needsQuotes(name) && !PROPERTIES.has(property) && !TAKEN_READS.has(name);
}
