import type { Coder } from '../coder';
import { SPACE, type Doc } from '../../languages/lines';
import { typescript } from '../syntax/typescript';
import { isFragment, type Doctype, type Element } from '../markup/model';
import { ChainWriter } from '../shapes/chain';
import type { Target } from '../target';
import { isIndentable, leafCall, openingCalls, surrounded, withValues, type LeafCalls } from './support/calls';

const CALLS: LeafCalls = { text: '.txt', cdata: '.dat', comment: '.com', instruction: '.ins' };

/** The library lets through whatever looks like a reference. */
const escapeReferences = (value: string): string => (/&[^&;]*;/.test(value) ? value.replaceAll('&', '&amp;') : value);

export const tsXmlBuilder2: Target = {
  language: typescript,
  limits: { size: 2000 },
  lacks: ['subset', 'prefix choice'],
  reserved: ['create', 'fragment'],
  adapt: (node) => [withValues(node, escapeReferences)],
  write(markup, coder) {
    const isDocument = !isFragment(markup.nodes);
    const start = `${coder.use(`xmlbuilder2.${isDocument ? 'create' : 'fragment'}`)}()`;
    const writer = new ChainWriter(coder, {
      type: () => start,
      open: (element) => open(element, coder),
      close: '.up()',
      leaf: (leaf) => leafCall(CALLS, leaf, coder),
    });
    const routines = writer.routines();
    const [first, ...rest] = markup.nodes;
    const doctype = first.kind === 'doctype' ? dtd(first, coder) : '';
    const statements = [
      typescript.declare('', 'xml', [start, doctype]),
      ...coder.unit(() => writer.append(doctype ? rest : markup.nodes, 'xml')),
    ];
    const output = `xml.end({ headless: true${isIndentable(markup) ? ', prettyPrint: true' : ''} })`;
    return {
      routines,
      statements,
      variable: 'xml',
      print: () => [['console.log(', surrounded(markup, output, coder), ');']],
    };
  },
};

function open(element: Element, coder: Coder): Doc[] {
  const { name, attributes } = element;
  // As the key of an object, `__proto__` would be lost.
  if (attributes.length === 0 || attributes.some((each) => each.name === '__proto__')) {
    return openingCalls('.ele', '.att', element, coder);
  }
  const entries = attributes.map((each) => coder.entry(each.name, each.value));
  return [['.ele(', coder.string(name), ', ', coder.list('{', entries, '}', SPACE), ')']];
}

function dtd({ name, publicId, systemId }: Doctype, coder: Coder): Doc {
  const entries = Object.entries({ name, pubID: publicId, sysID: systemId }).flatMap(([key, value]) =>
    value === undefined ? [] : [[`${key}: `, coder.string(value)]],
  );
  return ['.dtd(', coder.list('{', entries, '}', SPACE), ')'];
}
