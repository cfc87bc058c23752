// From samples to types. The summary says what repeats, what is optional, in which order, and of which type.
import type { Scalar } from '../../languages/data/syntax';
import { plural, wordsIn } from '../../languages/names';
import { childrenOf, emptySummary, mergeSummary, summarize, type Summary } from '../../summary/summary';
import { isBlank } from '../../tree/characters';
import { getOrInsert } from '../../tree/collections';
import { Kind, type NodeId, XSI_NAMESPACE } from '../../tree/node';
import type { Tree } from '../../tree/tree';
import { groupAdjacent } from '../builders/markup/groups';
import { declarationsOf, isText, type Named, type Node } from '../builders/markup/model';
import { namedOf } from '../builders/markup/namespaces';
import type { FunctionCoder } from './function-coder';
import { Group, mergeAlike } from './merge';
import type { DataType, Member, Sample } from './model';
import { childElements, fieldsOf, keyOf, membersOf, NO_NAME, sameName, spellingOf, textOf } from './model';
import { scalarFor } from './scalars';

/** Up to this many values are plain parameters. */
const MOST_PARAMETERS = 5;
/** An element that is nil in the samples has a value in other documents. */
const NIL = keyOf({ uri: XSI_NAMESPACE, local: 'nil' });

/** Gives the type of the whole, whose members are the function's parameters. `top` holds the samples as its children. */
export function inferTypes(top: Sample, coder: FunctionCoder): DataType {
  const group = new Group();
  group.add(top);
  const isPlain = !coder.reads && countValues(top) <= MOST_PARAMETERS;
  if (!isPlain) mergeAlike(group);
  return new Inferrer(coder, isPlain).top(group);
}

/** Infinite if an element repeats. */
function countValues(element: Sample): number {
  const children = childElements(element);
  if (new Set(children.map(keyOf)).size < children.length) return Infinity;
  const own = element.attributes.length - declarationsOf(element).length + element.children.filter(isText).length;
  return children.reduce((sum, child) => sum + countValues(child), own);
}

class Inferrer {
  private readonly contents = new Map<Group, Scalar | DataType>();
  private readonly ids = new Map<DataType, number>();
  private readonly byShape = new Map<string, DataType>();
  private readonly listed = new Set<DataType>();

  constructor(
    private readonly coder: FunctionCoder,
    private readonly isPlain: boolean,
  ) {}

  top(group: Group): DataType {
    const [top] = group.elements;
    const root = this.coder.reads ? this.elementMember(group, childElements(top), { min: 1, max: 1 }) : undefined;
    const doctype = top.children.find(({ kind }) => kind === 'doctype');
    const parts = root ? [...(doctype ? [doctype] : []), root] : this.byPosition(group);
    if (root) this.warnOfComments([top]);
    for (const each of this.ids.keys()) if (each !== root?.content && this.isWrapper(each)) each.form = 'wrapper';
    return { elementNames: [top.local], parentName: '', parts, form: 'parameters', name: '' };
  }

  private isWrapper(type: DataType): boolean {
    const [only, other] = fieldsOf(type);
    if (type.form !== 'record' || !only || other || only.role !== 'element' || this.listed.has(type)) return false;
    // Classes stay close to the XML. A function skips elements that only wrap another type, as an envelope does.
    return only.isList || !(only.isOptional || this.coder.reads || typeof only.content === 'string');
  }

  private newType(name: string, parentName: string): DataType {
    const form = this.isPlain ? 'parameters' : 'record';
    const type: DataType = { elementNames: [name], parentName, parts: [], form, name: '' };
    this.ids.set(type, this.ids.size);
    return type;
  }

  private contentOf(group: Group, parentName: string, isRequired: boolean): Scalar | DataType {
    const known = this.contents.get(group);
    if (known) return known;
    const { elements } = group;
    const summary = summaryOf(elements);
    const texts = elements.map(({ children }) => textOf(children));
    const names = [elements[0].local, ...group.attributes];
    const scalar = scalarFor(summary.paths[0].values.type, texts, names, this.coder.scalars);
    const isLeaf = group.attributes.size + group.children.size === 0;
    const isFixed = !this.coder.reads && isRequired && texts.every((text) => text === '');
    if (isLeaf && !isFixed) {
      this.warnOfComments(elements);
      return getOrInsert(this.contents, group, () => scalar);
    }
    const type = this.newType(elements[0].local, parentName);
    this.contents.set(group, type);
    const firstInner = this.ids.size;
    type.parts = this.withinLimit(this.partsOf(group, summary, texts, scalar), type);
    const inside = [...this.ids.keys()].slice(firstInner - 1).flatMap(membersOf);
    const isRecursive = inside.some(({ content }) => content === type);
    const isByPosition = type.parts.some((part) => part.kind !== 'member' || part.own);
    const isShareable = !this.isPlain && !isRecursive && !isByPosition;
    const same = isShareable ? getOrInsert(this.byShape, this.shapeOf(type), () => type) : type;
    if (same !== type) same.elementNames.push(elements[0].local);
    this.contents.set(group, same);
    return same;
  }

  private partsOf(group: Group, summary: Summary, texts: string[], scalar: Scalar): DataType['parts'] {
    const { elements } = group;
    const [{ name, local }] = elements;
    const { reads, scalars } = this.coder;
    const { warn } = this.coder.setup;
    const { children: paths, orderVaries } = childrenOf(summary, summary.paths[0]);
    const attributes: Member[] = [];
    for (const path of paths.filter((each) => each.name.kind === Kind.Attribute)) {
      const xmlName = namedOf(path.name);
      const found = elements.flatMap((each) => each.attributes.filter(sameName(xmlName)));
      if (found.some((each) => each.name !== xmlName.name))
        warn(`Each @${xmlName.name} gets the same prefix, though the samples differ.`);
      const values = found.map(({ value }) => value);
      const content = scalarFor(path.values.type, values, [xmlName.local], scalars);
      const isOptional = path.min === 0 || keyOf(xmlName) === NIL;
      attributes.push({ ...member('attribute', xmlName, content), isOptional });
    }
    const hasChildren = group.children.size > 0;
    const isMixed = elements.some((each) => childElements(each).length > 0 && each.children.some(isText));
    // An element that occurs once in a function's sample can be built just as it is.
    const hasOtherNodes = elements[0].children.some((node) => node.kind !== 'element' && !isText(node));
    if (!reads && elements.length === 1 && (orderVaries || isMixed || hasOtherNodes)) {
      return [...attributes, ...this.byPosition(group)];
    }

    this.warnOfComments(elements);
    const isNillable = !hasChildren && group.attributes.has(NIL);
    const hasText = isNillable || texts.some((text) => (hasChildren ? !isBlank(text) : text !== ''));
    if (summary.paths[0].isMixed)
      warn(`<${name}> mixes text with elements. Its text is joined, and comes before them.`);
    else if (isMixed || (!hasText && texts.some(Boolean))) warn(`The white space in <${name}> is left out.`);
    if (orderVaries) warn(`The order of the children of <${name}> is lost: those of one name come together.`);
    const all = elements.flatMap(childElements);
    const children = paths
      .filter((each) => each.name.kind === Kind.Element)
      .map((path) => this.elementMember(group, all.filter(sameName(namedOf(path.name))), path));
    const text = hasText ? [member('text', { ...NO_NAME, local }, scalar)] : [];
    return [...attributes, ...text, ...children];
  }

  /** A member for each text, and for each run of elements of one name. */
  private byPosition(group: Group): DataType['parts'] {
    const [{ children, local }] = group.elements;
    const keyFor = (node?: Node<string>): unknown => (node?.kind === 'element' ? keyOf(node) : node && isText(node));
    const others = children.filter((node) => !isCommentOrInstruction(node));
    let passed = 0;
    const kept = children.filter((node) => {
      if (!isCommentOrInstruction(node)) return ++passed;
      return others[passed]?.kind !== 'element' || keyFor(others[passed - 1]) !== keyFor(others[passed]);
    });
    if (kept.length < children.length) this.warnOfComments(group.elements);
    return groupAdjacent(kept, (node) => keyFor(node) || node).map((own) => {
      const [first] = own;
      if (isText(first)) return { ...member('text', { ...NO_NAME, local }, 'text'), own };
      if (first.kind !== 'element') return first;
      return { ...this.elementMember(group, own as Sample[], { min: 1, max: own.length }), own };
    });
  }

  private elementMember(parent: Group, elements: Sample[], { min, max }: { min: number; max: number }): Member {
    const [first, { local: parentName }] = [elements[0], parent.elements[0]];
    // A sample may well have only one item in a list.
    const isList = max > 1 || (parent.children.size === 1 && plural(first.local) === parentName && !this.isPlain);
    const content = this.contentOf(parent.child(first), parentName, min > 0 && !isList);
    if (isList && typeof content !== 'string') this.listed.add(content);
    if (new Set(elements.map(spellingOf)).size > 1)
      this.coder.setup.warn(`Each <${first.name}> gets the same prefix and declarations, though the samples differ.`);
    const declarations = new Map<string, string>();
    for (const [prefix, uri] of elements.flatMap(declarationsOf)) getOrInsert(declarations, prefix, () => uri);
    const { name, prefix, local, uri } = first;
    const isOptional = min === 0 && !isList;
    return { ...member('element', { name, prefix, local, uri }, content), declarations, isList, isOptional };
  }

  private withinLimit(parts: DataType['parts'], { elementNames: [name] }: DataType): DataType['parts'] {
    const { mostMembers = Infinity } = this.coder.language.data;
    if (parts.length <= mostMembers) return parts;
    const rest = this.newType(`more ${name}`, '');
    rest.parts = this.withinLimit(parts.slice(mostMembers - 1), rest);
    return [...parts.slice(0, mostMembers - 1), member('rest', { ...NO_NAME, local: 'more' }, rest)];
  }

  private shapeOf(type: DataType): string {
    const members = membersOf(type).map(({ role, xmlName, declarations, content, isOptional, isList }) => [
      [role, role === 'text' || xmlName, [...declarations], isOptional, isList],
      typeof content === 'string' ? content : this.ids.get(content),
    ]);
    // Things that have only an id in common are not of one kind, unless their names say so.
    return JSON.stringify([members, members.length > 1 || wordsIn(type.elementNames[0]).at(-1)]);
  }

  private warnOfComments(elements: Sample[]): void {
    if (!elements.some(({ children }) => children.some(isCommentOrInstruction))) return;
    this.coder.setup.warn('The data has no place for some comments or processing instructions, so they are left out.');
  }
}

function member(role: Member['role'], xmlName: Named, content: Member['content']): Member {
  const declarations = new Map<string, string>();
  return { kind: 'member', role, xmlName, declarations, content, isOptional: false, isList: false, name: '' };
}

function isCommentOrInstruction({ kind }: Node<string>): boolean {
  return kind === 'comment' || kind === 'instruction';
}

/** Of the elements' own attributes, text and children. */
function summaryOf(elements: Sample[]): Summary {
  const byTree = new Map<Tree, NodeId[]>();
  for (const { origin } of elements) getOrInsert(byTree, origin!.tree, () => []).push(origin!.node);
  const summary = emptySummary();
  for (const [tree, nodes] of byTree) mergeSummary(summary, summarize(tree, nodes, { isShallow: true }));
  return summary;
}
