import { nodesNamed } from '../../tree/name-index';
import { Kind, type Name } from '../../tree/node';
import type { Tree } from '../../tree/tree';
import type { NamespaceRules } from '../namespaces';
import { type NodeTest, TYPE_KINDS } from './ast';

/** The names that pass a node test. A name fixes its node's kind, so any test is one lookup. */
export class NameSet {
  /** By name id, 1 if it passes. */
  readonly accepts: Uint8Array;
  private indexed: Int32Array | undefined;

  constructor(
    private readonly tree: Tree,
    readonly names: Name[],
    /** The test names elements or attributes, so the name index has its nodes. */
    readonly isIndexed: boolean,
  ) {
    this.accepts = new Uint8Array(tree.names.all.length);
    for (const { id } of names) this.accepts[id] = 1;
  }

  get nodes(): Int32Array {
    return (this.indexed ??= nodesNamed(this.tree, this.names));
  }

  only(test: (name: Name) => boolean): NameSet {
    return this.names.every(test) ? this : new NameSet(this.tree, this.names.filter(test), this.isIndexed);
  }
}

/** `wanted` is the principal kind of the axis, and `text` is the expression. */
export function namesPassing(tree: Tree, test: NodeTest, wanted: Kind, rules: NamespaceRules, text: string): NameSet {
  const select = (passes: (name: Name) => boolean, isSpecific = false): NameSet =>
    new NameSet(tree, tree.names.all.filter(passes), isSpecific && wanted !== Kind.Namespace);
  switch (test.type) {
    case 'node':
      return select(({ kind }) => kind !== Kind.Declaration);
    case 'written':
      return select(({ kind, qualified }) => kind === wanted && qualified === test.name, true);
    case 'name': {
      const { prefix, local, uri, start } = test;
      const isAnywhere = prefix === '*' || (!prefix && local === '*');
      const isLenient = test.isOfConstructor === true && !rules.isStrict;
      const hasUri = (name: Name): boolean => uri === undefined || name.uri === uri || (isLenient && !name.prefix);
      const inNamespace = uri !== undefined || isAnywhere ? hasUri : rules.matcher(prefix);
      if (!inNamespace) throw rules.unknownPrefix(prefix, text, start);
      const isSpecific = local !== '*';
      const folded = tree.readAs === 'html' && !prefix ? local.toLowerCase() : local;
      const hasLocal = (name: Name): boolean => !isSpecific || name.local === local || name.local === folded;
      const passing = select((name) => name.kind === wanted && hasLocal(name) && inNamespace(name), isSpecific);
      if (!prefix && isSpecific && uri === undefined && tree.readAs !== 'html')
        rules.lenientNamespace ??= passing.names.find((name) => name.uri)?.uri;
      return passing;
    }
    default:
      return select(({ kind, local }) => kind === TYPE_KINDS[test.type] && local === (test.target ?? local));
  }
}
