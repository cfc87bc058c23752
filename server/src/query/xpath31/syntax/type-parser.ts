// Sequence types and kind tests. The methods are named after the productions of XPath 3.1.
import { isQualifiedName } from '../../../tree/characters';
import { Kind } from '../../../tree/node';
import { replaceSpan } from '../../engine';
import { nearest } from '../../nearest';
import { type NameTest, TYPE_KINDS } from '../../xpath/ast';
import { normalizeSpace } from '../../xpath/strings';
import { NAMESPACES, UNKNOWN_NAMESPACE } from '../model/atomics';
import { errorAt } from '../model/errors';
import { ANYTHING, type ItemType, type KindTest, type SequenceType } from '../model/sequence-types';
import { ATOMIC_TYPES, castTargetNamed, XS, type AtomicType, type CastTarget } from '../model/types';
import { LOCAL_NAME, NAME, Reader, type WrittenName } from './reader';

const KINDS = new Map<string, Kind | undefined>([
  ...Object.entries(TYPE_KINDS),
  ['document-node', Kind.Document],
  ['element', Kind.Element],
  ['attribute', Kind.Attribute],
  ['namespace-node', Kind.Namespace],
]);

/** The types that a node has without a schema. */
const ANNOTATIONS = {
  [Kind.Element]: ['untyped', 'anyType'],
  [Kind.Attribute]: ['untypedAtomic', 'anyAtomicType', 'anySimpleType', 'anyType'],
};
const ABSTRACT_TYPES = ['anyAtomicType', 'anySimpleType', 'NOTATION'];

export class TypeParser extends Reader {
  sequenceType(): SequenceType {
    const start = this.next;
    if (this.takes('empty-sequence', '(', ')')) return { ...ANYTHING, most: 0, written: 'empty-sequence()' };
    const item = this.nested(() => this.itemType());
    const occurrence = this.take(/[?*+]/y);
    const least = occurrence === '?' || occurrence === '*' ? 0 : 1;
    const most = occurrence === '*' || occurrence === '+' ? Infinity : 1;
    return { item, least, most, written: this.written(this.spanFrom(start)) };
  }

  protected castTarget(): CastTarget {
    const name = this.name('a type');
    const local = this.schemaName(name);
    if (ABSTRACT_TYPES.includes(local)) throw errorAt(name, 'XPST0080', `Nothing can be cast to xs:${local}.`);
    return castTargetNamed(local) ?? this.unknownType(name, 'XQST0052');
  }

  /** Undefined if none comes next. */
  protected kindTest(): KindTest | undefined {
    const start = this.next;
    if (this.takes(/schema-(?:element|attribute)/y, '(')) {
      this.resolved(this.name('a name'));
      this.close(')');
      this.reject(start, 'XPST0008', 'Xen reads no schema, so nothing is declared in one.');
    }
    const word = this.peek(NAME) ?? '';
    if (!KINDS.has(word) || !this.takes(word, '(')) return undefined;
    const kind = KINDS.get(word);
    const test: KindTest = { is: 'node', kind, ...(!this.peek(')') && this.kindArguments(kind)) };
    this.close(')');
    return test;
  }

  /** The document's prefixes are looked up later, by the rules of XPath 1.0. */
  protected nameTest(name: WrittenName, kind: Kind): NameTest {
    const takesDefault = kind === Kind.Element && name.local !== '*';
    const declared = name.prefix || takesDefault ? this.namespaces.get(name.prefix) : undefined;
    return { ...name, type: 'name', uri: name.uri ?? declared };
  }

  private kindArguments(kind: Kind | undefined): Partial<KindTest> {
    if (kind === Kind.Document && this.sees(/(?:schema-)?element/y, '(')) return { root: this.kindTest() };
    if (kind === Kind.ProcessingInstruction) return { target: this.target() };
    if (kind !== Kind.Element && kind !== Kind.Attribute) return {};
    const name = this.take('*') ? undefined : this.nameTest(this.name("a name or '*'"), kind);
    if (!this.take(',')) return { name };
    const typeName = this.name('a type');
    const local = this.schemaName(typeName);
    const isKnown = castTargetNamed(local) || [...ABSTRACT_TYPES, ...ANNOTATIONS[Kind.Element]].includes(local);
    if (!isKnown) this.unknownType(typeName, 'XPST0008');
    if (kind === Kind.Element) this.take('?');
    return { name, isImpossible: !ANNOTATIONS[kind].includes(local) };
  }

  private target(): string {
    const start = this.next;
    const target = this.take(LOCAL_NAME) ?? normalizeSpace(this.string());
    if (isQualifiedName(target) && !target.includes(':')) return target;
    this.reject(start, 'XPTY0004', 'No processing instruction can have this name.');
  }

  protected itemType(): ItemType {
    if (this.takes('item', '(', ')')) return { is: 'item' };
    if (this.takes('function', '(', '*', ')')) return { is: 'function' };
    if (this.takes('map', '(', '*', ')')) return { is: 'map', key: XS.anyAtomicType, value: ANYTHING };
    if (this.takes('array', '(', '*', ')')) return { is: 'array', member: ANYTHING };
    if (this.takes('function', '(')) {
      const parameters = this.listUpTo(')', () => this.sequenceType());
      this.word('as');
      return { is: 'function', signature: { parameters, returns: this.sequenceType() } };
    }
    let type: ItemType;
    if (this.takes('map', '('))
      type = { is: 'map', key: this.atomicType(), value: (this.expect(','), this.sequenceType()) };
    else if (this.takes('array', '(')) type = { is: 'array', member: this.sequenceType() };
    else if (this.take('(')) type = this.nested(() => this.itemType());
    else return this.kindTest() ?? { is: 'atomic', type: this.atomicType() };
    this.close(')');
    return type;
  }

  private atomicType(): AtomicType {
    const name = this.name('a type');
    if (this.peek('(')) this.fail('an operator or the end');
    return ATOMIC_TYPES.get(this.schemaName(name)) ?? this.unknownType(name, 'XPST0051');
  }

  /** Empty for a name outside XML Schema's namespace. */
  private schemaName(name: WrittenName): string {
    const { uri, local } = this.resolved(name, this.namespaces.get(''));
    if (uri === UNKNOWN_NAMESPACE) return 'string';
    return uri === NAMESPACES.xs ? local : '';
  }

  private unknownType(name: WrittenName, code: string): never {
    const near = ATOMIC_TYPES.has(name.local) ? name.local : nearest(name.local, ATOMIC_TYPES.keys());
    const message = `There is no atomic type ${this.written(name)}.${near ? ` Did you mean xs:${near}?` : ''}`;
    throw errorAt(name, code, message, near && replaceSpan(this.text, name, `xs:${near}`));
  }
}
