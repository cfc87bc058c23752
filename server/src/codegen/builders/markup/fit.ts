// Fits the model to what a target can express, and names each loss.
import { NAME_RE as OLD_NAME } from 'xmlchars/xml/1.0/ed4';
import type { Setup } from '../set-up';
import type { MissingFeature } from '../target';
import type { Element, Markup, Node } from './model';
import { aroundRoot, declarationsOf, elementsOf, everyNode, isFragment, isText, plainElement } from './model';
import { ambiguousPrefixes } from './prefixes';
import { written } from './written';

/* eslint-disable no-control-regex */
const ONLY_IN_NEW_XML = /[\x01-\x08\v\f\x0E-\x1F]/;
/** XML 1.1 refuses these when they stand bare, or reads them as line ends. */
const REFERENCE_IN_NEW_XML = /[\x01-\x08\v\f\x0E-\x1F\x7F-\x9F\u2028]/;
/* eslint-enable no-control-regex */
const LOSSES: Partial<Record<Node['kind'], string>> = {
  cdata: 'CDATA sections become plain text of the same value',
  comment: 'Comments are left out',
  instruction: 'Processing instructions are left out',
};

/** With `printsText`, the code can print as text what the library has no call for. */
export function fit(markup: Markup<string>, setup: Setup, printsText: boolean): void {
  const { target, info, warn } = setup;
  const { lacks = [] } = target;
  checkCharacters(markup, setup, printsText);
  checkPrefixes(markup, setup);
  const keepsDefaults = fitDoctype(markup, setup, printsText);
  if (!isFragment(markup.nodes)) {
    if (lacks.includes('outer nodes')) removeOuterNodes(markup, setup, printsText);
  } else if (lacks.includes('fragment') || (lacks.includes('printed fragment') && printsText)) {
    markup.nodes = [plainElement(markup.wrapperName, markup.nodes)];
    markup.isWrapped = true;
    if (!printsText) warn(`The nodes are put in a <${markup.wrapperName}> element, as ${info.library} needs one root.`);
  }

  const fitted = (nodes: Node<string>[], parent?: Element<string>): Node<string>[] =>
    expressible(nodes, setup).flatMap((node) => target.adapt?.(node, parent, warn) ?? node);
  for (const element of elementsOf(markup.nodes)) {
    if (keepsDefaults) element.attributes = element.attributes.filter(({ defaulted }) => !defaulted);
    for (const { name } of lacks.includes('new names') ? [element, ...element.attributes] : []) {
      if (!OLD_NAME.test(name)) warn(`${info.library} refuses the name ${name}, which older editions of XML forbid.`);
    }
    element.children = fitted(element.children, element);
  }
  markup.nodes = fitted(markup.nodes);
}

function checkCharacters(markup: Markup<string>, { info, warn }: Setup, printsText: boolean): void {
  const lost = printsText && markup.before.startsWith('<?xml version="1.1"') ? REFERENCE_IN_NEW_XML : ONLY_IN_NEW_XML;
  for (const node of everyNode(markup)) {
    const values = node.kind === 'element' ? node.attributes : isText(node) ? [node] : [];
    for (const { value } of values) {
      const code = lost.exec(value as string)?.[0].charCodeAt(0);
      if (code === undefined) continue;
      const name = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
      return warn(`Characters such as ${name} need XML 1.1, and ${info.library} writes XML 1.0, so they may be lost.`);
    }
  }
}

function checkPrefixes({ nodes }: Markup<string>, { target, info: { library }, warn }: Setup): void {
  for (const [prefix, uri] of elementsOf(nodes).flatMap(declarationsOf)) {
    if (prefix && !uri) warn(`Only XML 1.1 can undeclare the prefix ${prefix}, so ${library} may refuse or drop that.`);
  }
  for (const use of target.losesPrefix ? ambiguousPrefixes(nodes) : []) {
    if (!target.losesPrefix!(use)) continue;
    if (use.isRestored && use.prefix)
      warn(`The prefix ${use.prefix} gets an earlier meaning back, and ${library} may leave that declaration out.`);
    else warn(`The namespace ${use.uri} has several prefixes, and ${library} may write one in place of another.`);
  }
}

/** True if the output has the whole doctype, which then supplies the default attributes as it did in the source. */
function fitDoctype(markup: Markup<string>, { target, info, warn }: Setup, printsText: boolean): boolean {
  const [doctype] = markup.nodes;
  if (doctype?.kind !== 'doctype') return false;
  const lacksAll = target.lacks?.includes('doctype');
  if (!lacksAll && !(target.lacks?.includes('subset') && doctype.subset)) return true;
  if (printsText || lacksAll) markup.nodes.shift();
  const lost = lacksAll ? 'The doctype' : "The doctype's internal subset";
  if (printsText) markup.before += `${doctype.source}\n`;
  else warn(`${lost} is left out, as ${info.library} has no call for it. The program form prints it.`);
  return printsText;
}

function removeOuterNodes(markup: Markup<string>, { info, warn }: Setup, printsText: boolean): void {
  const lost = 'Comments and instructions outside the root are left out';
  if (markup.nodes.length > 1 && !printsText)
    warn(`${lost}, as ${info.library} has no call for them. The program form prints them.`);
  const { before, nodes, after } = aroundRoot(markup.nodes);
  markup.before += before.map((node) => `${written(node)}\n`).join('');
  markup.after += after.map((node) => `${written(node)}\n`).join('');
  markup.nodes = nodes;
}

/** The nodes that the target has a call for, with neighbouring texts joined. */
function expressible(nodes: Node<string>[], { target, info, warn }: Setup): Node<string>[] {
  const kept: Node<string>[] = [];
  for (let node of nodes) {
    if (LOSSES[node.kind] && target.lacks?.includes(node.kind as MissingFeature)) {
      warn(`${LOSSES[node.kind]}, as ${info.library} has no call for them.`);
      if (node.kind !== 'cdata') continue;
      node = { kind: 'text', value: node.value };
    }
    const last = kept.at(-1);
    if (node.kind === 'text' && last?.kind === 'text') last.value += node.value;
    else kept.push(node);
  }
  return kept;
}
