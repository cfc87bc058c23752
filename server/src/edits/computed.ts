// Values that an expression works out from each match.
import { chooseDialect } from '../query/choose-dialect';
import { isBuilt, type Query, type TreeNode } from '../query/engine';
import { checkQuery, checkSyntax, runQuery, textOf } from '../query/run-query';
import { NAME } from '../tree/characters';
import { XenError } from '../tree/errors';
import { Kind, type NodeId } from '../tree/node';
import { parse } from '../tree/parse';
import type { Tree } from '../tree/tree';
import { checkCharacters, escapeText } from './escape';
import type { Layout } from './layout';
import { setValue } from './set-value';
import { lineOf } from './targets';
import type { Edit } from './text-edits';

const LONG_FRACTION = /-?(?=[\d.]{15})\d+\.\d+/;
const REFERENCES = new RegExp(`&${NAME};`, 'gu');

/** `query` gives the namespaces and variables. Throws unless each node gets exactly one value. */
export function computeValues(expression: string, nodes: NodeId[], query: Query): string[] {
  const { tree } = query;
  const asked = { ...query, expression, explains: false, within: undefined };
  const dialect = chooseDialect({ ...asked, context: nodes[0] });
  const reuse = new Map();
  return nodes.map((context, at) => {
    const focus = { position: at + 1, size: nodes.length };
    const { matches, error } = runQuery({ ...asked, dialect, reuse, context, focus });
    const refuse = (reason: string): never => {
      throw new XenError(`For the match on line ${lineOf(tree, context)}, ${expression} ${reason}`);
    };
    if (error) refuse(`fails: ${error.message}`);
    if (matches.length !== 1) refuse(`gives ${matches.length === 0 ? 'no value' : `${matches.length} values`}.`);
    const match = matches[0];
    if (isBuilt(match) && hasMarkup(match.node))
      refuse('builds XML, but only text can be set. For its text, use string().');
    const value = textOf(tree, dialect, match);
    const isNumber = typeof match === 'object' && match.kind === 'number';
    if (isNumber && dialect === 'xpath' && /^-?\d+$/.test(value) && !Number.isSafeInteger(Number(value)))
      refuse(`gives about ${value}, which is too large to be exact.`);
    return isNumber && /NaN|INF|Infinity/.test(value) ? refuse(`gives ${value}.`) : checkCharacters(value);
  });
}

/** Whether its text would leave out an attribute or a child. */
function hasMarkup({ tree, node }: TreeNode): boolean {
  return [...tree.attributes(node), ...tree.children(node)].some((inner) => tree.kind(inner) !== Kind.Text);
}

/** Warns of a rounding error that still shows in the new text. A call of `round` may have removed it. */
export function roundingWarnings(tree: Tree, edits: Edit[]): string[] {
  const noisy = edits.find(({ text }) => LONG_FRACTION.test(text));
  if (!noisy) return [];
  const [number] = LONG_FRACTION.exec(noisy.text)!;
  const line = tree.lines.locate(noisy.start).line + 1;
  return [`${number} on line ${line} may have a rounding error of doubles. For exact numbers, write xs:decimal(.).`];
}

/** A query sees an unresolved reference such as `&a;` as plain text, so this writes it back as a reference. */
export function setComputedValue(layout: Layout, node: NodeId, value: string): Edit[] {
  const { tree } = layout;
  const edits = setValue(layout, node, value);
  if (edits.length === 0 || !tree.dtd.entities.mayHaveUnknown) return edits;
  const refuse = (reference: string, reason: string): never => {
    const which = `the value for line ${lineOf(tree, node)}`;
    throw new XenError(`No DTD that Xen reads gives the text of ${reference}, and ${which} ${reason}.`);
  };
  const { unresolved, asText } = tree.derived(referencesIn);
  const inValue = new Set(value.match(REFERENCES));
  for (const reference of unresolvedIn(tree, tree.sourceOf(node))) {
    if (!inValue.has(reference) && tree.value(node).includes(reference))
      refuse(reference, 'would lose that reference. A fixed value can replace it');
  }
  const kept = [...inValue].filter((reference) => unresolved.has(reference));
  for (const written of inValue) {
    const original = [...unresolved].find((reference) => reference.toLowerCase() === written.toLowerCase());
    if (original && !unresolved.has(written) && !asText.has(written)) refuse(original, `would spell it ${written}`);
  }
  if (kept.length === 0 || tree.kind(node) === Kind.Comment || tree.kind(node) === Kind.ProcessingInstruction)
    return edits;
  const ambiguous = kept.find((reference) => asText.has(reference));
  if (ambiguous) refuse(ambiguous, 'may mean either that reference or the same characters as text');
  return edits.map((edit) => ({ ...edit, text: kept.reduce(withReference, edit.text) }));
}

function withReference(written: string, reference: string): string {
  if (written.startsWith('<![CDATA[')) return written.split(reference).join(`]]>${reference}<![CDATA[`);
  return written.split(escapeText(reference)).join(reference);
}

function isAlsoText(written: string, reference: string): boolean {
  const sections = written.match(/<!\[CDATA\[[^]*?\]\]>/g) ?? [];
  return written.includes(escapeText(reference)) || sections.some((section) => section.includes(reference));
}

function unresolvedIn(tree: Tree, written: string): string[] {
  return [...tree.dtd.entities.unknownIn(written)].flatMap(({ reference, isHtml }) => (isHtml ? [] : reference));
}

/** Sorts the `&name;` in the document's values into unresolved references and escaped text. One may be both. */
function referencesIn(tree: Tree): { unresolved: Set<string>; asText: Set<string> } {
  const [unresolved, asText] = [new Set<string>(), new Set<string>()];
  for (let node = 1; node < tree.size; node++) {
    if (tree.kind(node) !== Kind.Text && tree.kind(node) !== Kind.Attribute) continue;
    const inValue = tree.value(node).match(REFERENCES) ?? [];
    const own = inValue.length > 0 ? unresolvedIn(tree, tree.sourceOf(node)) : [];
    for (const reference of inValue) {
      if (own.includes(reference)) unresolved.add(reference);
      if (!own.includes(reference) || isAlsoText(tree.sourceOf(node), reference)) asText.add(reference);
    }
  }
  return { unresolved, asText };
}

/** Throws a QueryError for bad syntax. The variables are not known yet. */
export function checkComputation(expression: string): void {
  const query = { tree: parse('<_/>'), expression, context: 1 };
  checkQuery(query);
  checkSyntax(query);
}
