import type { Doc } from '../../../languages/writing/printer';
import type { Attribute } from '../markup/model';
import { withReferences } from '../markup/written';
import { callsOf, type Methods, writeStream } from '../shapes/calls';
import type { Target } from '../target';
import { intoWriter } from './support/java';

const METHODS: Methods = {
  start: '.writeStartElement',
  attribute: '.writeAttribute',
  end: '.writeEndElement',
  doctype: '.writeDTD',
  text: '.writeCharacters',
  cdata: '.writeCData',
  comment: '.writeComment',
  instruction: '.writeProcessingInstruction',
  raw: '.writeEntityRef',
};

export const javaStax: Target = {
  adapt(node, _parent, warn) {
    for (const { name, value } of node.kind === 'element' ? node.attributes : []) {
      if (/[\t\n\r]/.test(value)) warn(`XMLStreamWriter loses the tabs and line breaks in the attribute ${name}.`);
    }
    if (node.kind !== 'text') return [node];
    const leaves = withReferences(node, /(\r)/, warn);
    // The call for a reference takes what stands between its & and its semicolon.
    return leaves.map((leaf) => (leaf.kind === 'raw' ? { ...leaf, value: leaf.value.slice(1, -1) } : leaf));
  },
  write(markup, coder) {
    const type = coder.use('javax.xml.stream.XMLStreamWriter');
    const attribute = (each: Attribute): Doc => {
      if (each.declares === undefined || each.declares === 'xml') return coder.attribute(METHODS.attribute, each);
      if (each.declares === '') return coder.call('.writeDefaultNamespace', coder.value(each.value));
      return coder.attribute('.writeNamespace', { ...each, name: each.declares });
    };
    const factory = `${coder.use('javax.xml.stream.XMLOutputFactory')}.newInstance()`;
    const created = `${factory}.createXMLStreamWriter(${coder.own('writer')})`;
    const code = writeStream(markup, coder, { ...callsOf(METHODS, coder), type, created, attribute });
    coder.exceptions.add('javax.xml.stream.XMLStreamException');
    return intoWriter(code, '.flush', coder);
  },
};
