// Rewrites what Xen accepts from REST Assured and E4X, and what it forgives in a script, as Groovy itself needs it.
import { gpathName, gpathVariable, groovyString } from '../../languages/gpath';
import { Names } from '../../languages/names';
import { attempt, type Query, QueryError } from '../../query/engine';
import { evaluate, readGPath } from '../../query/gpath/evaluate';
import { applyReplacements, type Replacement, replacing } from '../../query/gpath/notes';
import { type Chain, type Descendants, expressionsOf, withAllParts } from '../../query/gpath/syntax/ast';

/**
 * The result knows the root element only as `variable`. `context` is the GPath of the node at which a leading dot starts,
 * unless that is the root element.
 */
export function inPlainGroovy(query: Query, context?: string): { gpath: string; variable: string } | undefined {
  const { expression, tree } = query;
  const script = attempt(() => readGPath(expression, query.variables));
  if (script instanceof QueryError) return undefined;
  const parts = withAllParts(expressionsOf(script));
  const defined = parts.flatMap((part) =>
    part.type === 'closure' ? part.parameters : part.type === 'definition' || part.type === 'for' ? part.name : [],
  );
  const names = new Names('camel', [...defined, ...Object.keys(query.variables ?? {})]);
  const { rootNames } = evaluate(script, query).evaluation;
  const written = rootNames.find(({ name, isQuoted }) => name !== '' && !isQuoted && !(context && name === 'it'));
  const variable = names.takeLike(written?.name ?? gpathVariable(tree.name(tree.rootElement).local));
  const member = names.takeLike('node');

  const replacements = [...script.groovyFixes];
  for (const name of new Set(rootNames)) {
    const isContext = name.name === '' || name.name === 'it';
    const owner = isContext && context ? context.replace(/^[^.]+/, () => variable) : variable;
    // `'**'.find { }` has no dot yet.
    replacements.push(replacing(name, name.name === '' && expression[name.start] !== '.' ? `${owner}.` : owner));
  }
  const asText = new Set(
    parts.flatMap((part) => (part.type === 'print' ? part.value : part.type === 'template' ? part.parts : [])),
  );
  for (const part of parts)
    if (part.type === 'chain') replacements.push(...withoutDescendants(expression, part, member, asText.has(part)));
  return { gpath: applyReplacements(expression, replacements), variable };
}

/** A search gives a plain list, on which the steps and `text()` that follow must be spelled out. */
function withoutDescendants(expression: string, { links, end }: Chain, member: string, isText: boolean): Replacement[] {
  const replacements: Replacement[] = [];
  const stepFromEach = (step: string): string =>
    step.startsWith('@')
      ? `.findAll { ${member} -> ${member}.${gpathName(step)}.size() > 0 }.collect { ${member} -> ${member}.${gpathName(step)} }`
      : `.collectMany { ${member} -> ${member}.${gpathName(step)}.list() }`;
  let isList = false;
  for (const link of links) {
    const withDot = { start: expression.lastIndexOf(link.dot, link.start), end: link.end };
    if (link.type === 'descendants') {
      const attribute = link.name.startsWith('@') ? stepFromEach(link.name) : '';
      replacements.push({ start: link.start - '..'.length, end: link.end, text: search(link, member) + attribute });
      isList = true;
    } else if (!isList) continue;
    else if (link.dot !== '*.' && link.type === 'property' && !['..', '**'].includes(link.name)) {
      replacements.push(replacing(withDot, stepFromEach(link.name)));
    } else if (link.dot !== '*.' && link.type === 'call' && link.name === 'children') {
      replacements.push(replacing(withDot, stepFromEach('*')));
    } else if (link.dot !== '*.' && link.type === 'call' && link.name === 'list') {
      replacements.push(replacing(withDot, ''));
      isList = false;
    } else {
      const readsText =
        link.dot !== '*.' && link.type === 'call' && /^(?:text|to(?!List|Set|Sorted|Unique).*)$/.test(link.name);
      if (readsText) replacements.push(replacing(withDot, `.join('')${link.name === 'text' ? '' : `.${link.name}()`}`));
      isList = link.type === 'call' && link.name === 'findAll';
    }
  }
  return isText && isList ? [...replacements, { start: end, end, text: ".join('')" }] : replacements;
}

function search({ name }: Descendants, member: string): string {
  // An element's own attributes count as below it.
  if (name.startsWith('@')) return `.collectMany { ${member} -> ${member}.'**'.toList() }`;
  const below = `.collectMany { ${member} -> ${member}.'*'.'**'.toList() }`;
  return name === '*'
    ? below
    : `${below}.findAll { ${member} -> ${member}.name() == ${groovyString(name.replace(/.*:/, ''))} }`;
}
