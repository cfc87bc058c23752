// Why a name matched nothing, the likeliest cause first.
import { listed } from '../../shared/text';
import { DOCUMENT, Kind, type Name, type NodeId } from '../../tree/node';
import { replaceSpan } from '../engine';
import { nearest } from '../nearest';
import { anyDepthStep, type Step } from '../xpath/ast';
import type { NodeList } from '../xpath/node-list';
import type { Finding, Hop, Probe } from './probe';

const MAX_ALTERNATIVES = 3;
const CALLS = ['text', 'last', 'position'];

export function explainName(probe: Probe, hop: Hop, origins: NodeList, isFirst: boolean): Finding {
  const { test } = hop.step;
  if (test.type === 'text' && !isFirst) return withoutOwnText(probe, hop, origins);
  if (test.type !== 'written' && (test.type !== 'name' || test.local === '*')) return { hint: '' };
  const wanted = test.type === 'written' ? test.name : probe.written(test);
  const inAnyNamespace = { ...hop, step: { ...hop.step, test: { ...test, uri: undefined } } };
  const there = [...probe.namesAt(inAnyNamespace, origins).keys()];
  const rename = (hint: string, name: Name): Finding => {
    const write = ({ qualified }: Name): string =>
      replaceSpan(probe.query.expression, test, probe.writeName(qualified));
    // Only the rest of the path can tell which of several prefixes is meant.
    const others = there.filter(({ local, prefix }) => local === name.local && prefix !== name.prefix);
    return { hint, correction: write(name), alternatives: others.slice(0, MAX_ALTERNATIVES).map(write) };
  };

  const twin = there.find(({ qualified }) => qualified === wanted);
  if (twin && probe.tree.readAs === 'html') {
    const hint = `As in a browser, a plain name finds only HTML's own elements, and ${wanted} is in ${twin.uri}.`;
    return probe.replacement(hint, test, `*[name()='${wanted}']`);
  }
  if (twin)
    return { hint: `There ${wanted} is in the namespace ${twin.uri || '(none)'}. Bind a prefix to it and use that.` };
  const local = wanted.slice(wanted.indexOf(':') + 1);
  const reprefixed = there.find((name) => name.local === local);
  if (reprefixed) return rename(`There it is written ${reprefixed.qualified}: the prefix matters.`, reprefixed);
  const recased = there.find((name) => name.local.toLowerCase() === local.toLowerCase());
  if (recased) return rename(`Letter case matters: did you mean ${recased.qualified}?`, recased);

  const { expression } = probe.query;
  const dotted = there.find(
    ({ qualified }) => qualified.startsWith(`${wanted}.`) && expression.startsWith(qualified, test.start),
  );
  if (dotted) {
    const span = { start: test.start, end: test.start + dotted.qualified.length };
    return probe.replacement('A name with a dot needs quotes.', span, `'${dotted.qualified}'`);
  }

  const misplaced = otherKind(probe, hop, origins, wanted, false) ?? deeper(probe, hop, origins, isFirst);
  if (misplaced) return misplaced;
  if (CALLS.includes(wanted))
    return probe.replacement(`${wanted}() needs its brackets.`, { ...test, start: hop.step.start }, `${wanted}()`);
  const locals = there.map((name) => name.local);
  const nearLocal = nearest(local, locals);
  const near = there.find((name) => name.local === nearLocal);
  const mayNameRoot = isFirst && probe.xen && !hop.anyDepth;
  const aboutRoot = mayNameRoot && namesRoot(probe, hop.step, origins[0], wanted, !near);
  if (aboutRoot) return aboutRoot;
  if (near) return rename(`Did you mean ${near.qualified}?`, near);
  const nearOfOtherKind = otherKind(probe, hop, origins, wanted, true);
  if (nearOfOtherKind) return nearOfOtherKind;
  const names = new Set(there.map((name) => name.qualified));
  return { hint: names.size > 0 ? `The names there are ${listed([...names])}.` : '' };
}

function withoutOwnText(probe: Probe, { anyDepth, step }: Hop, origins: NodeList): Finding {
  const { tree, query } = probe;
  const slash = query.expression.lastIndexOf('/', step.start);
  if (anyDepth || step.predicates.length > 0 || !origins.some((node) => tree.value(node, 1) !== ''))
    return { hint: '' };
  const hint =
    tree.kind(origins[0]) === Kind.Attribute ? 'An attribute has a value, but no text().' : 'The text is deeper down.';
  return probe.replacement(hint, { start: slash, end: step.end }, '');
}

function otherKind(probe: Probe, hop: Hop, origins: NodeList, wanted: string, nearly: boolean): Finding | undefined {
  const { axis, test, start } = hop.step;
  if (axis !== 'child' && axis !== 'attribute') return undefined;
  const others = probe.namesAt(hop, origins, axis === 'child' ? 'attribute' : 'child');
  const names = Array.from(others.keys(), ({ qualified }) => qualified);
  const meant = nearly ? nearest(wanted, names) : names.find((name) => name === wanted);
  if (!meant) return undefined;
  const [kind, mark] = axis === 'child' ? ['an attribute', '@'] : ['an element', ''];
  const written = mark + probe.writeName(meant);
  return probe.replacement(`There ${meant} is ${kind}.`, { start, end: test.end }, written);
}

function deeper(probe: Probe, { anyDepth, step }: Hop, origins: NodeList, isFirst: boolean): Finding | undefined {
  if (anyDepth || (step.axis !== 'child' && step.axis !== 'attribute')) return undefined;
  if (probe.take({ anyDepth: anyDepthStep(step), step }, origins, 0).length === 0) return undefined;
  const { expression } = probe.query;
  let insertion = '/';
  if (probe.xen?.usesDots) insertion = '**.';
  else if (isFirst && expression[step.start - 1] !== '/') insertion = origins[0] === DOCUMENT ? '//' : './/';
  return probe.replacement('It occurs deeper down.', { start: step.start, end: step.start }, insertion);
}

function namesRoot(probe: Probe, step: Step, start: NodeId, wanted: string, orNearly: boolean): Finding | undefined {
  const { tree, query, xen } = probe;
  if (step.axis !== 'child' || tree.parent(start) !== DOCUMENT || tree.kind(start) !== Kind.Element) return undefined;
  const { qualified, local } = tree.name(start);
  const isRoot = wanted === qualified;
  if (!isRoot && wanted !== local && !(orNearly && nearest(wanted, [qualified, local]))) return undefined;
  if (!isRoot && !xen?.usesDots) return probe.replacement(`The root element is ${qualified}.`, step.test, qualified);
  const correction = query.expression.slice(step.end) || (xen?.usesDots ? '.' : '/');
  return { hint: `A Xen path starts inside the root element, so leave ${qualified} out.`, correction };
}
