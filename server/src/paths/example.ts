// Query by example: from a few nodes to the simplest XPath that selects them and similar nodes.
import { xpathLiteral } from '../languages/xpath';
import { NamespaceRules, type NamespaceOptions } from '../query/namespaces';
import { evaluate, readXPath } from '../query/xpath/evaluate';
import { getOrInsert } from '../tree/collections';
import { DOCUMENT, Kind, NONE, type NodeId } from '../tree/node';
import type { Tree } from '../tree/tree';
import { selected, type StepTest } from './siblings';
import { writtenTest } from './xpath-steps';

/** A path that needs more steps than this after `//` is no simpler than the whole one. */
const MAX_SHORTENED_STEPS = 8;
const READABLE_VALUE = /^[^\t\r\n]{1,80}$/;

type TestOf = (node: NodeId) => StepTest;

/** Examples with different names give a union, with a path for each name. */
export function pathForExamples(tree: Tree, examples: NodeId[], options: NamespaceOptions = {}): string {
  const rules = new NamespaceRules(tree, options);
  const testOf: TestOf = (node) => writtenTest(tree.name(node), rules);
  const count = (expression: string): number =>
    evaluate(readXPath(expression), { ...options, tree, expression }).matches.length;
  const groups = new Map<string, NodeId[]>();
  for (const node of [...new Set(examples)].sort((a, b) => a - b)) {
    getOrInsert(groups, testOf(node).text, () => []).push(node);
  }
  return Array.from(groups.values(), (group) => pathFor(tree, group, testOf, count)).join(' | ');
}

/** Walks up from all the examples together. A level keeps a name that they all share, and else becomes `*`. */
function pathFor(tree: Tree, examples: NodeId[], testOf: TestOf, count: (path: string) => number): string {
  const steps: string[] = [];
  let level = examples;
  // Examples at different depths have no common step above the names that they share.
  const areEquallyDeep = new Set(examples.map((node) => tree.depthOf(node))).size === 1;
  while (!level.includes(DOCUMENT)) {
    const test = testOf(level[0]);
    const isShared = level.every((node) => test.selects(tree.name(node)));
    if (!isShared && !areEquallyDeep) break;
    const parents = [...new Set(level.map((node) => tree.parent(node)))];
    const isOneEach = level.length > 1 && parents.length === level.length;
    steps.push(isShared ? test.text + (isOneEach ? sharedPredicate(tree, level, testOf) : '') : '*');
    level = parents;
  }
  const whole = (areEquallyDeep ? '/' : '//') + steps.reverse().join('/');
  const total = count(whole);
  // Leading steps are dropped for as long as that selects nothing more.
  for (let length = 1; length < steps.length && length <= MAX_SHORTENED_STEPS; length++) {
    const shorter = `//${steps.slice(-length).join('/')}`;
    if (count(shorter) === total) return shorter;
  }
  return whole;
}

/** A predicate that picks each node from its same-named siblings: an attribute or a position that all share. */
function sharedPredicate(tree: Tree, nodes: NodeId[], testOf: TestOf): string {
  const test = testOf(nodes[0]);
  const siblingLists = nodes.map((node) => selected(tree, tree.parent(node), test));
  if (tree.kind(nodes[0]) !== Kind.Element || siblingLists.some(({ length }) => length === 1)) return '';
  for (const key of tree.attributes(nodes[0])) {
    const value = tree.value(key);
    const hasKey = (element: NodeId): boolean => {
      const attribute = tree.attribute(element, tree.name(key).qualified);
      return attribute !== NONE && tree.value(attribute) === value;
    };
    if (!READABLE_VALUE.test(value) || !nodes.every(hasKey)) continue;
    if (siblingLists.some((siblings) => !siblings.every(hasKey))) return `[${testOf(key).text}=${xpathLiteral(value)}]`;
  }
  const positions = new Set(nodes.map((node, at) => siblingLists[at].indexOf(node) + 1));
  return positions.size === 1 ? `[${[...positions][0]}]` : '';
}
