import type { Doc } from '../../../languages/writing/printer';
import type { Attribute } from '../markup/model';
import { withReferences } from '../markup/written';
import { writeStream } from '../shapes/stream';
import type { Target } from '../target';
import { attributeCall, leafCall, type LeafCalls } from './support/calls';
import { declareWriter, heldIn } from './support/java';

const CALLS: LeafCalls = {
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
    // The call for a reference takes what stands between its & and its semicolon.
    return withReferences(node, /(\r)/, warn).map((leaf) =>
      leaf.kind === 'raw' ? { ...leaf, value: leaf.value.slice(1, -1) } : leaf,
    );
  },
  write(markup, coder) {
    const type = coder.use('javax.xml.stream.XMLStreamWriter');
    const attribute = (each: Attribute): Doc => {
      if (each.declares === undefined || each.declares === 'xml') return attributeCall('.writeAttribute', each, coder);
      if (each.declares === '') return coder.call('.writeDefaultNamespace', coder.value(each.value));
      return attributeCall('.writeNamespace', { ...each, name: each.declares }, coder);
    };
    const { routines, body } = writeStream(markup, coder, {
      type,
      chained: false,
      open: ({ name, attributes }) => [
        coder.call('.writeStartElement', coder.string(name)),
        ...attributes.map(attribute),
      ],
      attribute,
      close: '.writeEndElement()',
      leaf: (leaf) => leafCall(CALLS, leaf, coder),
      doctype: ({ source }) => coder.call('.writeDTD', coder.string(source)),
    });
    const [xml, writer] = [coder.own('xml'), coder.own('writer')];
    const factory = `${coder.use('javax.xml.stream.XMLOutputFactory')}.newInstance()`;
    coder.exceptions.add('javax.xml.stream.XMLStreamException');
    return {
      routines,
      statements: [
        declareWriter(coder),
        `${type} ${xml} = ${factory}.createXMLStreamWriter(${writer});`,
        ...body,
        `${xml}.flush();`,
      ],
      ...heldIn(writer, coder.use('java.io.StringWriter')),
    };
  },
};
