// Fits the model to what a target can express, and names each loss.
import { NAME_RE as FOURTH_EDITION_NAME } from 'xmlchars/xml/1.0/ed4';
import type { MissingFeature, Target } from '../target';
import {
  declarationsOf,
  elementsOf,
  everyNode,
  isFragment,
  isText,
  type Element,
  type Markup,
  type Node,
  type Warn,
} from './model';
import { ambiguousPrefixes } from './prefixes';
import { written } from './written';

export interface Fitting {
  library: string;
  form: 'snippet' | 'program';
  warn: Warn;
}

/* eslint-disable no-control-regex */
const ONLY_IN_NEW_XML = /[\x01-\x08\v\f\x0E-\x1F]/;
/** XML 1.1 refuses these when they stand bare, or reads them as line ends. */
const REFERENCE_IN_NEW_XML = /[\x01-\x08\v\f\x0E-\x1F\x7F-\x9F\u2028]/;
/* eslint-enable no-control-regex */

type IsMissing = (lack: MissingFeature) => boolean;

export function fit(markup: Markup<string>, target: Target, fitting: Fitting): void {
  const lacks: IsMissing = (lack) => target.lacks?.includes(lack) ?? false;
  checkCharacters(markup, fitting);
  checkUndeclarations(markup, fitting);
  checkPrefixes(markup, target, fitting);
  const keepsDefaults = fitDoctype(markup, lacks, fitting);
  if (isFragment(markup.nodes)) {
    if (lacks('fragment') || (lacks('printed fragment') && fitting.form === 'program')) wrap(markup, fitting);
  } else if (lacks('outer nodes')) removeOuterNodes(markup, fitting);

  const fitted = (nodes: Node<string>[], parent?: Element<string>): Node<string>[] => {
    const expressible = joinText(nodes.flatMap((node) => express(node, lacks, fitting)));
    return target.adapt ? expressible.flatMap((node) => target.adapt!(node, parent, fitting.warn)) : expressible;
  };
  for (const element of elementsOf(markup.nodes)) {
    if (keepsDefaults) element.attributes = element.attributes.filter(({ defaulted }) => !defaulted);
    if (lacks('new names')) checkNames(element, fitting);
    element.children = fitted(element.children, element);
  }
  markup.nodes = fitted(markup.nodes);
}

function checkCharacters(markup: Markup<string>, { library, form, warn }: Fitting): void {
  const printsNewVersion = form === 'program' && markup.before.startsWith('<?xml version="1.1"');
  const lost = printsNewVersion ? REFERENCE_IN_NEW_XML : ONLY_IN_NEW_XML;
  for (const node of everyNode(markup)) {
    const values = node.kind === 'element' ? node.attributes : isText(node) ? [node] : [];
    for (const { value } of values) {
      const code = lost.exec(value as string)?.[0].charCodeAt(0);
      if (code === undefined) continue;
      const name = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
      return warn(`Characters such as ${name} need XML 1.1, and ${library} writes XML 1.0, so they may be lost.`);
    }
  }
}

function checkUndeclarations({ nodes }: Markup<string>, { library, warn }: Fitting): void {
  for (const [prefix, uri] of elementsOf(nodes).flatMap(declarationsOf)) {
    if (prefix && !uri) warn(`Only XML 1.1 can undeclare the prefix ${prefix}, so ${library} may refuse or drop that.`);
  }
}

/** True if the output has the whole doctype, which then supplies the default attributes as it did in the source. */
function fitDoctype(markup: Markup<string>, lacks: IsMissing, { library, form, warn }: Fitting): boolean {
  const [doctype] = markup.nodes;
  if (doctype?.kind !== 'doctype') return false;
  if (!lacks('doctype') && !(lacks('subset') && doctype.subset)) return true;
  if (form === 'program' || lacks('doctype')) markup.nodes.shift();
  if (form === 'program') {
    markup.before += `${doctype.source}\n`;
    return true;
  }
  const lost = lacks('doctype') ? 'The doctype' : "The doctype's internal subset";
  warn(`${lost} is left out, as ${library} has no call for it. The program form prints it.`);
  return false;
}

function wrap(markup: Markup<string>, { library, form, warn }: Fitting): void {
  const name = markup.wrapperName;
  const named = { name, prefix: '', local: name, uri: '' };
  markup.nodes = [{ kind: 'element', ...named, attributes: [], children: markup.nodes, scope: new Map() }];
  markup.isWrapped = true;
  if (form === 'snippet') warn(`The nodes are put in a <${name}> element, as ${library} needs one root.`);
}

function removeOuterNodes(markup: Markup<string>, { library, form, warn }: Fitting): void {
  if (markup.nodes.length > 1 && form === 'snippet') {
    warn(
      `Comments and instructions outside the root are left out, as ${library} has no call for them. The program form prints them.`,
    );
  }
  let root: Element<string> | undefined;
  for (const node of markup.nodes) {
    if (node.kind === 'element') root = node;
    else if (root) markup.after += `${written(node)}\n`;
    else markup.before += `${written(node)}\n`;
  }
  markup.nodes = [root!];
}

function express(node: Node<string>, lacks: IsMissing, { library, warn }: Fitting): Node<string>[] {
  if (node.kind === 'cdata' && lacks('cdata')) {
    warn(`CDATA sections become plain text of the same value, as ${library} has no call for them.`);
    return [{ kind: 'text', value: node.value }];
  }
  if ((node.kind === 'comment' || node.kind === 'instruction') && lacks(node.kind)) {
    warn(
      `${node.kind === 'comment' ? 'Comments' : 'Processing instructions'} are left out, as ${library} has no call for them.`,
    );
    return [];
  }
  return [node];
}

function joinText(nodes: Node<string>[]): Node<string>[] {
  const joined: Node<string>[] = [];
  for (const node of nodes) {
    const last = joined.at(-1);
    if (node.kind === 'text' && last?.kind === 'text') last.value += node.value;
    else joined.push(node);
  }
  return joined;
}

function checkPrefixes({ nodes }: Markup<string>, { losesPrefix }: Target, { library, warn }: Fitting): void {
  if (!losesPrefix) return;
  for (const use of ambiguousPrefixes(nodes)) {
    if (!losesPrefix(use)) continue;
    warn(
      use.isRestored && use.prefix
        ? `The prefix ${use.prefix} gets an earlier meaning back, and ${library} may leave that declaration out.`
        : `The namespace ${use.uri} has several prefixes, and ${library} may write one in place of another.`,
    );
  }
}

function checkNames(element: Element<string>, { library, warn }: Fitting): void {
  for (const { name } of [element, ...element.attributes]) {
    if (!FOURTH_EDITION_NAME.test(name))
      warn(`${library} refuses the name ${name}, which older editions of XML forbid.`);
  }
}
