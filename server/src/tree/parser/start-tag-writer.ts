import { normaliseForType, type AttributeDefinition } from '../dtd/dtd';
import { problemInAttribute } from '../dtd/entities';
import type { Name } from '../names';
import { Flag, Kind, type NodeId } from '../node';
import { betweenQuotes } from '../values';
import type { NodeWriter } from './node-writer';
import { bindingProblem, isDeclaration, type NamespaceScope } from './scope';
import type { AttributeToken } from './tokens';

type Definitions = Map<string, AttributeDefinition>;

/** Turns a start tag into an element and its attributes: namespaces, defaults from the DTD, duplicates. */
export class StartTagWriter {
  /** By name id, the last element that had an attribute of that name. */
  private readonly lastOwner: NodeId[] = [];
  private effectiveLists: Map<string, Definitions> | undefined;

  constructor(private readonly writer: NodeWriter) {}

  /** Leaves the new element as the writer's parent, and returns the scope inside it. */
  write(name: string, attributes: AttributeToken[], start: number, end: number, outer: NamespaceScope): NamespaceScope {
    const { writer } = this;
    this.effectiveLists ??= writer.dtd.effectiveLists();
    const definitions = this.effectiveLists.get(name);
    for (const attribute of attributes) if (attribute.encoded) this.checkReferences(attribute);
    const bindings = this.bindingsOf(attributes, definitions);
    const scope = bindings ? outer.with(bindings) : outer;
    const resolved = scope.element(name);
    if (resolved.problem)
      writer.error(resolved.problem.code, resolved.problem.message, start + 1, start + 1 + name.length);
    writer.parent = writer.add(Kind.Element, resolved.name.id, start, end, 0);
    let prefixed = 0;
    for (const attribute of attributes) if (this.attribute(attribute, definitions, scope).prefix) prefixed++;
    if (definitions) this.addDefaults(definitions, scope, attributes.at(-1)?.end ?? start + 1 + name.length);
    if (prefixed > 1) this.checkExpandedNames(attributes, scope);
    return scope;
  }

  private checkReferences({ start, end }: AttributeToken): void {
    const { writer } = this;
    writer.dtd.entities.scan(writer.input.slice(start, end), (expansion, from, to) => {
      writer.checkReference(expansion, problemInAttribute(expansion), start + from, start + to);
    });
  }

  private bindingsOf(attributes: AttributeToken[], definitions?: Definitions): Map<string, string> | undefined {
    const { writer } = this;
    let bindings: Map<string, string> | undefined;
    for (const attribute of attributes) {
      if (!isDeclaration(attribute.name)) continue;
      const prefix = attribute.name.slice('xmlns:'.length);
      const uri = this.valueOf(attribute, definitions);
      const problem = bindingProblem(prefix, uri, writer.dtd.entities.allowsControls);
      if (problem) writer.error('syntax', problem, attribute.start, attribute.end);
      if (!bindings?.has(prefix)) (bindings ??= new Map()).set(prefix, uri);
    }
    definitions?.forEach(({ defaultValue }, name) => {
      if (defaultValue === undefined || !isDeclaration(name)) return;
      const prefix = name.slice('xmlns:'.length);
      if (!bindings?.has(prefix)) (bindings ??= new Map()).set(prefix, defaultValue);
    });
    return bindings;
  }

  private attribute(token: AttributeToken, definitions: Definitions | undefined, scope: NamespaceScope): Name {
    const { writer } = this;
    const { name, problem } = scope.attribute(token.name);
    if (problem) writer.error(problem.code, problem.message, token.start, token.start + token.name.length);
    if (!this.claim(name)) {
      writer.error('syntax', `The attribute ${token.name} is given twice.`, token.start, token.end);
      writer.columns.flags[writer.parent] |= Flag.Malformed;
      return name;
    }
    const isTyped = definitions !== undefined && (definitions.get(token.name)?.type ?? 'CDATA') !== 'CDATA';
    const node = writer.add(name.kind, name.id, token.start, token.end, token.encoded || isTyped ? Flag.Encoded : 0);
    if (writer.reference) writer.columns.storedValues.set(node, this.valueOf(token, definitions));
    return name;
  }

  private addDefaults(definitions: Definitions, scope: NamespaceScope, offset: number): void {
    for (const [qualified, { defaultValue }] of definitions) {
      if (defaultValue === undefined) continue;
      const { name } = scope.attribute(qualified);
      if (!this.claim(name)) continue;
      this.writer.dtd.entities.spend(qualified.length + defaultValue.length);
      this.writer.add(name.kind, name.id, offset, offset, Flag.Defaulted);
    }
  }

  /** False if the open element has this attribute already. */
  private claim({ id }: Name): boolean {
    while (this.lastOwner.length <= id) this.lastOwner.push(0);
    if (this.lastOwner[id] === this.writer.parent) return false;
    this.lastOwner[id] = this.writer.parent;
    return true;
  }

  private checkExpandedNames(attributes: AttributeToken[], scope: NamespaceScope): void {
    const seen = new Map<string, Name>();
    for (const { name: qualified, start, end } of attributes) {
      const { name } = scope.attribute(qualified);
      if (!name.uri) continue;
      const other = seen.get(`${name.local} ${name.uri}`) ?? name;
      if (other !== name)
        this.writer.error('syntax', `${qualified} and ${other.qualified} name one attribute.`, start, end);
      seen.set(`${name.local} ${name.uri}`, name);
    }
  }

  private valueOf({ name, start, end }: AttributeToken, definitions: Definitions | undefined): string {
    const value = this.writer.dtd.entities.decodeAttribute(betweenQuotes(this.writer.read(start, end)));
    return normaliseForType(value, definitions?.get(name)?.type);
  }
}
