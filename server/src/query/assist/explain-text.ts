// Why a test for a string fails, although the document visibly contains that string.
import { xpathLiteral } from '../../languages/xpath';
import { replaceSpan } from '../engine';
import { type Expr, operandsOf, type Path } from '../xpath/ast';
import type { NodeList } from '../xpath/node-list';
import { normalizeSpace, wordsOf } from '../xpath/strings';
import type { Finding, Probe } from './probe';

/** Bounds on the work, since the text of each ancestor holds that of all its descendants. */
const MAX_LENGTH = 10_000;
const MAX_VALUES = 10_000;
const TESTS = new Map<string, (value: string, wanted: string) => boolean>([
  ['=', (value, wanted) => value === wanted],
  ['contains', (value, wanted) => value.includes(wanted)],
  ['starts-with', (value, wanted) => value.startsWith(wanted)],
  ['ends-with', (value, wanted) => value.endsWith(wanted)],
]);

export const TEXT_HINT =
  "text() gives an element's own text, piece by piece. The element itself stands for all its text.";

export function explainText(probe: Probe, condition: Expr, candidates: NodeList): Finding | undefined {
  const name = condition.type === 'comparison' ? condition.operator : 'name' in condition ? condition.name : undefined;
  const test = TESTS.get(name ?? '');
  const operands = operandsOf(condition);
  const [operand, literal] = name === '=' && operands[0].type === 'string' ? operands.toReversed() : operands;
  if (!test || literal?.type !== 'string' || operands.length > 2) return undefined;
  const isNormalized = 'name' in operand && operand.name === 'normalize-space';
  const subject = isNormalized ? operandsOf(operand).at(0) : operand;
  if (subject?.type !== 'path') return undefined;

  const wanted = literal.value;
  const written = probe.written(subject);
  const holds = (value: string): boolean => test(isNormalized ? normalizeSpace(value) : value, wanted);
  const holdsNormalized = (value: string): boolean => test(normalizeSpace(value), wanted);
  const nodes = probe.nodes(subject, candidates);
  const values = valuesLike(probe, nodes, wanted);
  /** A correction that applies the test to each node of the subject, and not only to the first. */
  const ofEach = (hint: string, self: string): Finding => {
    const span = { start: subject.start - condition.start, end: subject.end - condition.start };
    return probe.replacement(hint, condition, `${written}[${replaceSpan(probe.written(condition), span, self)}]`);
  };

  if (!values.some(holds) && values.some(holdsNormalized)) {
    const hint = 'The value has whitespace around it or in it.';
    const hasSeveral =
      written !== '.' && new Set(Array.from(nodes, (node) => probe.tree.parent(node))).size < nodes.length;
    if (hasSeveral) return ofEach(hint, 'normalize-space()');
    return probe.replacement(hint, subject, `normalize-space(${written})`);
  }
  const last = subject.steps.at(-1);
  if (last?.test.type === 'text' && last.predicates.length === 0) {
    const elements: Path = { ...subject, steps: subject.steps.slice(0, -1) };
    if (valuesLike(probe, probe.nodes(elements, candidates), wanted).some((it) => holds(it) || holdsNormalized(it)))
      return probe.replacement(TEXT_HINT, subject, written.replace(/\/*(?:child::)?text\s*\(\s*\)$/, '') || '.');
  }
  if (values.some(holds)) return ofEach(`A function takes only the first node of ${written}.`, '.');
  if (name === '=') {
    if (!written.endsWith('@class') || !values.some((it) => wordsOf(it).includes(wanted))) return undefined;
    const hasClass = `contains(concat(' ', normalize-space(${written}), ' '), ${xpathLiteral(` ${wanted} `)})`;
    return probe.replacement(`There ${wanted} is one of several classes.`, condition, hasClass);
  }
  const other = values.find((value) => test(value.toLowerCase(), wanted.toLowerCase()));
  const recased = other && patternLike(wanted).exec(other)![0];
  if (!recased || recased === wanted) return undefined;
  const meant = xpathLiteral(recased);
  return probe.replacement(`Letter case matters: did you mean ${meant}?`, literal, meant);
}

/** A pattern that finds the text in any letter case and with any whitespace. */
function patternLike(text: string): RegExp {
  return new RegExp(text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(/\s+/g, '\\s+'), 'i');
}

function valuesLike({ tree }: Probe, nodes: NodeList, wanted: string): string[] {
  const pattern = patternLike(wanted);
  const values: string[] = [];
  nodes.some((node) => {
    const value = tree.value(node, MAX_LENGTH);
    return pattern.test(value) && values.push(value) === MAX_VALUES;
  });
  return values;
}
