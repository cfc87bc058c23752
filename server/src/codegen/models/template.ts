// The XML of the types as a template: elements with stand-ins for their values, which any target can write.
import type { Table } from '../../languages/language';
import type { Names } from '../../languages/names';
import { PLACEHOLDER } from '../../languages/reading/templates';
import { getOrInsert } from '../../tree/collections';
import { XML_NAMESPACE } from '../../tree/node';
import type { Attribute, Element, Named, Node, Part, Scope } from '../builders/markup/model';
import { elementsOf, isText } from '../builders/markup/model';
import { declaration, scopeWith } from '../builders/markup/namespaces';
import type { FunctionCoder } from './function-coder';
import { type DataType, fieldsOf, type Member, membersOf, type Sample } from './model';
import { innermost, type Types, variableFor } from './types';

/** A type with more members than this, counting those inside it, gets a function of its own. */
const MOST_INLINE = 6;

/** Where the data comes from. `fit` works on plain elements, so this becomes loops, conditions and calls only after it. */
interface Source {
  table?: Table;
  test?: string;
  /** The function that builds the content. Its first caller has that content as children. */
  call?: Part;
}

export class Template {
  /** Some element has both text and children. */
  isMixed = false;
  /** The control characters in the samples' texts and attributes, which a target may have to warn of. */
  private readonly awkward: { text: string; attribute: string };
  private readonly parts = new Map<string, Part>();
  private readonly functionNames = new Map<DataType, [string, string]>();
  /** The loops that have ended. The next one over such items can have the same variable. */
  private readonly finished: { names: Names; key: string; row: string }[] = [];

  constructor(
    private readonly types: Types,
    private readonly coder: FunctionCoder,
  ) {
    const elements = elementsOf([types.sample]);
    this.awkward = {
      text: controlCharacters(elements.flatMap(({ children }) => children.filter(isText))),
      attribute: controlCharacters(elements.flatMap(({ attributes }) => attributes)),
    };
    const outermost = types.parameters.map(({ member }) => innermost(member).content);
    const weights = new Map<Member['content'], number>();
    for (const [type, uses] of types.uses) {
      const weight = fieldsOf(type).reduce((sum, { content }) => sum + 1 + (weights.get(content) ?? 0), 0);
      const hasElements = membersOf(type).some(({ role }) => role === 'element');
      const isLarge = weight > MOST_INLINE && !outermost.includes(type) && type.parentName !== '';
      const isOneValue = type.parts.length === 1 && typeof membersOf(type)[0]?.content === 'string';
      if (type.form === 'record' && hasElements && !isOneValue && (uses > 1 || isLarge))
        this.functionNames.set(type, this.namesFor(type));
      else weights.set(type, weight);
    }
  }

  /** Makes loops, conditions and calls of the fitted nodes. The functions' bodies go into `parts`. */
  controlled(nodes: Node[], parts: Part[]): Node[] {
    return nodes.map((node) => {
      if (node.kind !== 'element') return node;
      const { table, test, call } = node as Source;
      let children = this.controlled(node.children, parts);
      if (call && children.length > 0) parts[call.index] = { ...call, nodes: children };
      if (call) children = [call];
      const all: (Attribute & Source)[] = node.attributes;
      const attributes = all.filter(({ test }) => !test);
      const optional = all.flatMap((each) => (each.test ? when(each.test, { ...each, kind: 'attribute' }) : []));
      const element: Element = { ...node, attributes, children: [...optional, ...children] };
      if (table) return { kind: 'loop', name: node.local, body: [element], fields: [], rows: [], table };
      return test ? when(test, element) : element;
    });
  }

  private namesFor({ name }: DataType): [string, string] {
    return [this.coder.functionName(`add ${name}`), this.coder.functionName(`${name} content`)];
  }

  /** Each part of a type, with the code of its value. */
  private *partsOf(type: DataType, owner: string): Generator<[Member | Node<string>, string]> {
    for (const part of type.parts) {
      const code = part.kind === 'member' ? this.types.access(type, owner, part) : '';
      if (part.kind === 'member' && part.role === 'rest') yield* this.partsOf(part.content as DataType, code);
      else yield [part, code];
    }
  }

  content(type: DataType, owner: string, scope: Scope, names: Names): Node<string>[] {
    const nodes = [...this.partsOf(type, owner)].flatMap(([part, code]): Node<string>[] => {
      if (part.kind !== 'member') return [part];
      if (part.role === 'element') return [this.element(part, code, scope, names)];
      return part.role === 'text' ? [{ kind: 'text', value: this.value(part, code) }] : [];
    });
    this.isMixed ||= nodes.length > 1 && nodes.some(({ kind }) => kind === 'text');
    return nodes;
  }

  private element(member: Member, code: string, outer: Scope, names: Names): Sample & Source {
    const { xmlName, content } = member;
    const table = member.isList ? this.table(member, code, names) : undefined;
    const value = table?.row ?? code;
    const attributes: (Attribute<string> & Source)[] = [];
    for (const [part, each] of typeof content === 'string' ? [] : this.partsOf(content, value)) {
      if (part.kind !== 'member' || part.role !== 'attribute') continue;
      attributes.push({ ...part.xmlName, value: this.value(part, each), test: this.test(part, each) });
    }
    const declared = declarationsFor(member, attributes, outer);
    const scope = scopeWith(outer, declared);
    let inside: Pick<Sample & Source, 'children' | 'call'>;
    if (typeof content === 'string') inside = { children: [{ kind: 'text', value: this.value(member, value) }] };
    else if (this.functionNames.has(content)) inside = this.call(content, value, scope);
    else inside = { children: this.content(content, value, scope, names) };
    if (table) this.finished.push({ names, key: `${xmlName.local} ${table.rowType}`, row: table.row });
    const control = { table, test: this.test(member, code) };
    return { kind: 'element', ...xmlName, attributes: [...declared, ...attributes], scope, ...inside, ...control };
  }

  /** Where other namespaces are in scope, a type needs another function. */
  private call(type: DataType, argument: string, scope: Scope): { call: Part; children: Node<string>[] } {
    const { coder, parts } = this;
    const key = JSON.stringify([type.name, [...scope].sort()]);
    const isFirst = !parts.has(key);
    const call = { ...getOrInsert(parts, key, (): Part => ({ kind: 'part', index: parts.size, nodes: [] })), argument };
    if (!isFirst) return { call, children: [] };
    const isTaken = coder.functions.some(({ parameter }) => parameter[0] === type.name);
    const [candidates, names] = [isTaken ? this.namesFor(type) : this.functionNames.get(type)!, coder.newScope()];
    const parameter = variableFor(type.name, names);
    coder.functions[call.index] = { candidates, parameter: [type.name, parameter], names };
    return { call, children: this.content(type, parameter, scope, names) };
  }

  private table(member: Member, list: string, names: Names): Table {
    const [{ local }, rowType] = [member.xmlName, this.types.nameOf(member.content)];
    const at = this.finished.findIndex((each) => each.names === names && each.key === `${local} ${rowType}`);
    const row = at < 0 ? variableFor(local, names) : this.finished.splice(at, 1)[0].row;
    return { list, row, rowType, fields: [], count: 0, isInner: false };
  }

  private test({ isOptional }: Member, code: string): string | undefined {
    return isOptional ? this.coder.language.data.isPresent(code) : undefined;
  }

  private value({ content, role, isOptional }: Member, code: string): string {
    const { computed } = this.coder;
    const inAttribute = role === 'attribute';
    const standIn = `${PLACEHOLDER}${computed.size}${PLACEHOLDER}${this.awkward[inAttribute ? 'attribute' : 'text']}`;
    const escaped = content === 'text' ? this.escaped(code, inAttribute) : undefined;
    computed.set(standIn, escaped ?? this.types.scalar(content).format?.(code, isOptional) ?? code);
    return standIn;
  }

  private escaped(code: string, inAttribute: boolean): string | undefined {
    const { coder } = this;
    const { escapeAtRunTime } = coder.setup.target;
    if (!escapeAtRunTime) return undefined;
    const [type, escape] = [this.types.nameOf('text'), escapeAtRunTime('text', inAttribute)];
    const hint = escape === escapeAtRunTime('text', false) ? 'escape text' : 'escape attribute';
    const body = [coder.statement(`return ${escape}`)];
    const why = 'The library gives some characters in a value a meaning of their own.';
    return `${coder.helper(hint, { parameters: [[type, 'text']], returns: type, body }, why)}(${code})`;
  }
}

function controlCharacters(nodes: { value: string }[]): string {
  return [...new Set(nodes.flatMap(({ value }) => value.match(/\p{Cc}/gu) ?? []))].join('');
}

function when(test: string, node: Node): Node {
  return { kind: 'optional', field: { name: '', test }, node };
}

/** Those of the samples, and any that a name needs where its type is used in another place. */
function declarationsFor({ xmlName, declarations }: Member, attributes: Named[], outer: Scope): Attribute<string>[] {
  const wanted = new Map(declarations);
  for (const { prefix, uri } of [xmlName, ...attributes.filter(({ prefix }) => prefix !== '')]) wanted.set(prefix, uri);
  return [...wanted]
    .filter(([prefix, uri]) => (outer.get(prefix) ?? '') !== uri && uri !== XML_NAMESPACE)
    .map(([prefix, uri]) => declaration(prefix, uri));
}
