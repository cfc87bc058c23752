import { gpathName, groovyString } from '../languages/gpath';
import { isIdentifier } from '../languages/names';
import { xpathLiteral } from '../languages/xpath';
import { type Dialect, PATH_STYLES, type Paths, type PathStyle } from '../protocol';
import { rootsCalled, rootVariable } from '../query/gpath/root-variable';
import { declaredPrefixes, type NamespaceOptions, NamespaceRules } from '../query/namespaces';
import { dotPathName, isDotPath } from '../query/xen/parser';
import { isName } from '../tree/characters';
import { getOrInsert, lowerBound } from '../tree/collections';
import { DOCUMENT, Kind, type Name, type NodeId } from '../tree/node';
import type { Tree } from '../tree/tree';
import { indexAmong, Keys, selected, Siblings, type StepTest } from './siblings';
import { functionTest, isNamed, isWellFormedName, nameTest, writtenTest } from './xpath-steps';

/** Writes paths that select exactly their node. Keep one for many nodes of an unchanged tree: it shares their work. */
export class PathWriter {
  private readonly rules: NamespaceRules;
  private readonly siblings: Siblings;
  private readonly keys: Keys;
  private readonly writtenTests = new Map<Name, StepTest>();
  private readonly starts = new Map<Name, { variable: string; roots: NodeId[] }>();
  private readonly rootsWith = new Map<string, number>();
  private readonly known = new Map<PathStyle, Map<NodeId, string>>(PATH_STYLES.map((style) => [style, new Map()]));

  /** `options` are those under which the XPath styles will be run. */
  constructor(
    private readonly tree: Tree,
    options: NamespaceOptions = {},
  ) {
    this.rules = new NamespaceRules(tree, options);
    this.siblings = new Siblings(tree);
    this.keys = new Keys(tree, (node) => this.writtenTest(node));
  }

  all(node: NodeId): Paths {
    return Object.fromEntries(PATH_STYLES.map((style) => [style, this.write(node, style)])) as unknown as Paths;
  }

  /** The style asked for, or XPath for a node that it cannot name. */
  writeOrXPath(node: NodeId, style: PathStyle): string {
    return this.write(node, style) ?? this.write(node, 'xpath')!;
  }

  /** Only the XPath styles reach text, comments, instructions, and one of several roots. */
  write(node: NodeId, style: PathStyle): string | undefined {
    const { tree } = this;
    if (style.startsWith('xpath')) return this.descend(DOCUMENT, '', node, style) || '/';
    if (!isNamed(tree.name(node))) return undefined;
    const { roots } = tree;
    const root = roots[lowerBound(roots, node + 1) - 1];
    if (roots.length > 1 && node === root) return undefined;
    if (style === 'gpath') {
      return namesAllow(tree, node, isWellFormedName) ? this.descend(root, this.gpathTo(root), node, style) : undefined;
    }
    if (!namesAllow(tree, node, ({ qualified }) => isName(qualified)) || !this.isInOnlyRoot(node, root))
      return undefined;
    return this.descend(root, '', node, style) || (style === 'xenDot' ? '.' : '/');
  }

  private gpathTo(root: NodeId): string {
    const { tree } = this;
    if (tree.roots.length === 1) return tree.derived(rootVariable);
    const { variable, roots } = getOrInsert(this.starts, tree.name(root), () => {
      const variable = rootVariable(tree, root);
      return { variable, roots: rootsCalled(tree, variable) };
    });
    return variable + indexAmong(roots, root, 0);
  }

  /** A Xen path starts at every root, so its first step must match under this root only. */
  private isInOnlyRoot(node: NodeId, root: NodeId): boolean {
    const { tree } = this;
    if (tree.roots.length === 1) return true;
    let first = node;
    while (tree.parent(first) !== root) first = tree.parent(first);
    const test = this.xenTest(first, tree.name(first).qualified);
    const count = (): number => tree.roots.filter((each) => selected(tree, each, test).length > 0).length;
    return getOrInsert(this.rootsWith, test.text, count) === 1;
  }

  private descend(top: NodeId, topPath: string, node: NodeId, style: PathStyle): string {
    const known = this.known.get(style)!.set(top, topPath);
    const pending: NodeId[] = [];
    let ancestor = node;
    for (; !known.has(ancestor); ancestor = this.tree.parent(ancestor)) pending.push(ancestor);
    let path = known.get(ancestor)!;
    for (const each of pending.reverse()) {
      path += this.step(each, style);
      if (each !== node) known.set(each, path);
    }
    return path;
  }

  private step(node: NodeId, style: PathStyle): string {
    const name = this.tree.name(node);
    switch (style) {
      case 'xpath':
        return `/${this.indexed(this.writtenTest(node), node, 'xpath', 1)}`;
      case 'xpathKeyed':
        return `/${this.keyedStep(node)}`;
      case 'xpathPortable':
        return `/${this.indexed(this.portableTest(node), node, 'portable', 1)}`;
      case 'xenSlash':
        return `/${this.indexed(this.xenTest(node, this.slashPathName(node)), node, 'xen', 1)}`;
      case 'xenDot':
        return `.${this.indexed(this.xenTest(node, dotPathName(name.qualified)), node, 'xen', 0)}`;
      case 'gpath':
        return this.gpathStep(node);
    }
  }

  private gpathStep(node: NodeId): string {
    const { kind, local, qualified, prefix, uri } = this.tree.name(node);
    // A name beyond ASCII is quoted, since Groovy's releases differ in the letters that they take.
    const word = (name: string): string => gpathName(name, isIdentifier);
    if (kind === Kind.Element) {
      // A bare name matches in any namespace, so siblings that differ only by prefix count together.
      const selects = (other: Name): boolean => other.kind === kind && other.local === local;
      return this.indexed({ text: `.${word(local)}`, selects }, node, 'gpath', 0);
    }
    const step = `.@${word(qualified)}`;
    if (prefix === '' || uri === '') return step;
    // XmlSlurper gives a prefix its last meaning in the document, unless it is told another.
    const meanings = this.tree.derived(declaredPrefixes).get(prefix) ?? [];
    const isRebound = this.rules.resolve(prefix) !== uri || meanings.length > 1;
    return isRebound ? `.declareNamespace(${word(prefix)}: ${groovyString(uri)})${step}` : step;
  }

  private indexed(test: StepTest, node: NodeId, notation: string, first: number): string {
    const { kind, prefix } = this.tree.name(node);
    if (kind === Kind.Attribute && !prefix) return test.text;
    return test.text + indexAmong(this.siblings.selectedBy(test, node, notation), node, first);
  }

  private writtenTest(node: NodeId): StepTest {
    const name = this.tree.name(node);
    return getOrInsert(this.writtenTests, name, () => writtenTest(name, this.rules));
  }

  /** Quotes keep a path from being taken for XPath, in which a first step with the root's name is the root. */
  private slashPathName(node: NodeId): string {
    const { tree } = this;
    const { kind, local, qualified } = tree.name(node);
    const isFirstStep = kind === Kind.Element && tree.parent(tree.parent(node)) === DOCUMENT;
    const looksLikeRoot = isFirstStep && tree.derived(rootNames).has(local);
    return looksLikeRoot || qualified.includes('::') ? `'${qualified}'` : qualified;
  }

  private xenTest(node: NodeId, written: string): StepTest {
    const name = this.tree.name(node);
    return { ...nameTest(name, written, (other) => other.qualified === name.qualified), shares: 'qualified' };
  }

  private keyedStep(node: NodeId): string {
    const test = this.writtenTest(node);
    const siblings = this.siblings.selectedBy(test, node, 'xpath');
    const isKeyable = siblings.length > 1 && this.tree.kind(node) === Kind.Element;
    const key = isKeyable ? this.keys.keyOf(node, siblings) : undefined;
    if (key === undefined) return test.text + indexAmong(siblings, node, 1);
    return `${test.text}[${this.writtenTest(key).text}=${xpathLiteral(this.tree.value(key))}]`;
  }

  /** Selects the same in every XPath 1.0 engine. */
  private portableTest(node: NodeId): StepTest {
    const { tree, siblings } = this;
    const name = tree.name(node);
    // In HTML the other engine is a browser, whose rules Xen follows.
    if (tree.readAs === 'html' || !isNamed(name)) return this.writtenTest(node);
    const hasColon = name.qualified.includes(':');
    // Xen lets a plain name match in a default namespace and other engines do not, so avoid it where they differ.
    const defaulted = nameTest(name, name.local, (other) => other.qualified === name.local && other.uri !== '');
    if (!hasColon && siblings.selectedBy(defaulted, node, `defaulted ${name.kind}`).length === 0)
      return nameTest(name, name.qualified, (other) => other === name);
    const test = functionTest(name, name.uri === '' && hasColon ? 'name' : 'local-name');
    // The order of attributes differs between engines, so a position would not do.
    const isAmbiguous = name.kind === Kind.Attribute && siblings.selectedBy(test, node, 'portable').length > 1;
    return isAmbiguous ? functionTest(name, 'name') : test;
  }
}

function rootNames(tree: Tree): Set<string> {
  return new Set(tree.roots.map((root) => tree.name(root).local));
}

/** Broken XML and HTML have names that some styles cannot write, such as `a:b:c` or `@click`. */
function namesAllow(tree: Tree, node: NodeId, canWrite: (name: Name) => boolean): boolean {
  if (tree.wellFormed && tree.readAs !== 'html') return true;
  for (let each = node; each !== DOCUMENT; each = tree.parent(each)) if (!canWrite(tree.name(each))) return false;
  return true;
}

/** The style in which a dialect's user would write a path. */
export function styleFor(dialect: Dialect, expression: string): PathStyle {
  if (dialect === 'xen') return isDotPath(expression) ? 'xenDot' : 'xenSlash';
  return dialect === 'gpath' ? 'gpath' : 'xpath';
}

/** The node that a place in the text stands for: text and namespace declarations stand for their element. */
export function subjectAt(tree: Tree, offset: number): NodeId {
  const node = tree.nodeAt(offset);
  return tree.kind(node) === Kind.Text || tree.kind(node) === Kind.Declaration ? tree.parent(node) : node;
}
