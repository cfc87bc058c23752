import { java } from '../../../languages/java';
import type { Doc } from '../../../languages/writing/printer';
import type { Coder } from '../coder';
import { type Doctype, isIndentable, type Markup } from '../markup/model';
import { callsOf, type Methods, writeStream } from '../shapes/calls';
import type { Target } from '../target';
import { intoWriter, outputProperties, spaceInstruction } from './support/java';

const METHODS: Methods = {
  start: '.startElement',
  attribute: '.addAttribute',
  end: '.endElement',
  text: '.addText',
  cdata: '.addCDATA',
  comment: '.addComment',
  instruction: '.addProcessingInstruction',
};

export const javaJlibs: Target = {
  lacks: ['subset'],
  // An empty comment would be skipped.
  adapt: (node) => (node.kind === 'comment' && node.value === '' ? [{ ...node, value: ' ' }] : spaceInstruction(node)),
  write(markup, coder) {
    coder.exceptions.add('Exception');
    const type = coder.use('jlibs.xml.sax.XMLDocument');
    const { ahead, args } = outputOf(markup, coder);
    const code = writeStream(markup, coder, {
      ...callsOf(METHODS, coder),
      type,
      created: `new ${type}(${args})`,
      textElement: '.addElement',
      leaf: (leaf) => (leaf.kind === 'doctype' ? dtd(leaf, coder) : coder.leaf(METHODS, leaf)),
      // An instruction would overtake the pending start tag, which `mark` writes out.
      leading: (leaf) =>
        leaf.kind === 'instruction' ? ['.mark()', coder.leaf(METHODS, leaf), '.release()'] : undefined,
    });
    const [declaration, ...body] = code.statements;
    const statements = [...ahead, declaration, `${code.variable}.startDocument();`, ...body];
    return intoWriter({ ...code, statements }, '.endDocument', coder);
  },
};

function dtd({ name, publicId, systemId }: Doctype, coder: Coder): Doc {
  const ids = [publicId, systemId].flatMap((id) => (id === undefined ? [] : [coder.string(id)]));
  const method = publicId === undefined ? '.addSystemDTD' : '.addPublicDTD';
  return coder.call(method, coder.string(name), ...(ids.length > 0 ? ids : ['null']));
}

/** The arguments that make the document, and the statements that they need. */
function outputOf(markup: Markup, coder: Coder): { ahead: Doc[]; args: string } {
  const result = `new ${coder.use('javax.xml.transform.stream.StreamResult')}(${coder.own('writer')})`;
  const first = markup.nodes.find(({ kind }) => kind === 'element' || kind === 'loop' || kind === 'part');
  if (first?.kind === 'element' && first.local.toLowerCase() !== 'html') {
    return { ahead: [], args: `${result}, true, ${isIndentable(markup) ? 4 : -1}, "UTF-8"` };
  }
  // If the first element is `html`, the handler that JLibs makes writes HTML.
  const handler = coder.name('handler');
  const factory = coder.use('javax.xml.transform.sax.SAXTransformerFactory');
  const made = `((${factory}) ${factory}.newInstance()).newTransformerHandler()`;
  const ahead = [
    java.declare(coder.use('javax.xml.transform.sax.TransformerHandler'), handler, made),
    ...outputProperties(`${handler}.getTransformer()`, false, coder),
    `${handler}.setResult(${result});`,
  ];
  return { ahead, args: `new ${coder.use('jlibs.xml.sax.SAXDelegate')}(${handler})` };
}
