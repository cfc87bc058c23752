import { typescript } from '../../../languages/typescript';
import { type Doc, SPACE } from '../../../languages/writing/printer';
import type { Coder } from '../coder';
import { type Doctype, type Element, everyElement, isFragment, isIndentable } from '../markup/model';
import { reboundPrefixes } from '../markup/prefixes';
import { withValues } from '../markup/written';
import { callsOf, ChainWriter, type Methods } from '../shapes/calls';
import type { Target } from '../target';

const METHODS: Methods = {
  start: '.ele',
  attribute: '.att',
  end: '.up',
  text: '.txt',
  cdata: '.dat',
  comment: '.com',
  instruction: '.ins',
};

/** The library lets through whatever looks like a reference. */
const escapeReferences = (value: string): string => (/&[^&;]*;/.test(value) ? value.replaceAll('&', '&amp;') : value);

export const tsXmlBuilder2: Target = {
  limits: { size: 2000 },
  lacks: ['subset'],
  // It prefers the default namespace, and loses track where a prefix is bound again.
  losesPrefix: ({ place, prefix, uri, outerDefault, hasRebinding, isRestored }) =>
    prefix !== '' && (isRestored || (place === 'element' && (uri === outerDefault || hasRebinding))),
  reserved: ['create', 'fragment'],
  adapt: (node) => [withValues(node, escapeReferences)],
  escapeAtRunTime: (expression) => `${expression}.replace(/&/g, '&amp;')`,
  write(markup, coder) {
    const isDocument = !isFragment(markup.nodes);
    const create = coder.use(`xmlbuilder2.${isDocument ? 'create' : 'fragment'}`);
    const [start, type] = [`${create}()`, `ReturnType<typeof ${create}>`];
    const rebound = reboundPrefixes(everyElement(markup));
    const writer = new ChainWriter(coder, {
      ...callsOf(METHODS, coder),
      type: () => (coder.isFunction ? type : start),
      startTag: (element) => startTag(element, rebound, coder),
    });
    const xml = coder.own('xml');
    const routines = writer.routines();
    const [first, ...rest] = markup.nodes;
    const doctype = first.kind === 'doctype' ? dtd(first, coder) : '';
    const statements = [
      typescript.declare('', xml, [start, doctype]),
      ...coder.hoisting(() => writer.append(doctype ? rest : markup.nodes, xml)),
    ];
    const text = `${xml}.end({ headless: true${isIndentable(markup) ? ', prettyPrint: true' : ''} })`;
    return { routines, statements, variable: xml, type, serialise: () => ({ text }) };
  },
};

function startTag({ name, prefix, uri, attributes }: Element, rebound: Set<string>, coder: Coder): Doc[] {
  // The library looks a prefix up in the parent, before it has seen the element's own declarations.
  const redeclares = prefix !== '' && rebound.has(prefix) && attributes.some(({ declares }) => declares === prefix);
  const start = ['.ele(', redeclares ? [coder.string(uri), ', '] : '', coder.string(name)];
  // As the key of an object, `__proto__` would be lost.
  if (attributes.length === 0 || attributes.some((each) => each.name === '__proto__')) {
    return [[start, ')'], ...attributes.map((each) => coder.attribute('.att', each))];
  }
  const entries = attributes.map((each) => coder.entry(each.name, each.value));
  return [[start, ', ', coder.list('{', entries, '}', SPACE), ')']];
}

function dtd({ name, publicId, systemId }: Doctype, coder: Coder): Doc {
  const entries = Object.entries({ name, pubID: publicId, sysID: systemId }).flatMap(([key, value]) =>
    value === undefined ? [] : [[`${key}: `, coder.string(value)]],
  );
  return ['.dtd(', coder.list('{', entries, '}', SPACE), ')'];
}
