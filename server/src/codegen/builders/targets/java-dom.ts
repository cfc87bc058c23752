import type { Parameter } from '../../../languages/data/syntax';
import { java } from '../../../languages/java';
import type { Doc } from '../../../languages/writing/printer';
import { XML_NAMESPACE, XMLNS_NAMESPACE } from '../../../tree/node';
import type { Coder } from '../coder';
import { type Attribute, isFragment, soleText } from '../markup/model';
import { appendingRoutines, appendNodes, type VariableApi } from '../shapes/variables';
import type { Target } from '../target';
import { DOM_CALLS, serialiseDom, spaceInstruction } from './support/java';

const STANDARD_NAMESPACES = new Map([
  [XML_NAMESPACE, 'XML_NS_URI'],
  [XMLNS_NAMESPACE, 'XMLNS_ATTRIBUTE_NS_URI'],
]);

export const javaDom: Target = {
  lacks: ['doctype', 'new names'],
  adapt: spaceInstruction,
  write(markup, coder) {
    const [documentType, document] = [coder.use('org.w3c.dom.Document'), coder.own('document')];
    const api: VariableApi = {
      element(element, parent, fill) {
        const name = coder.string(element.name);
        const text = soleText(element);
        if (coder.helper && parent !== document && text !== undefined && element.attributes.length === 0) {
          const namespace = element.uri ? namespaceOf(element.prefix, element.uri, coder) : 'null';
          return [coder.statement(coder.call(appendText(coder), parent, namespace, name, coder.value(text)))];
        }
        const variable = coder.name(element.local);
        const created = element.uri
          ? coder.call(`${document}.createElementNS`, namespaceOf(element.prefix, element.uri, coder), name)
          : coder.call(`${document}.createElement`, name);
        // `createElementNS` implies the declaration of the element's own prefix.
        const attributes = element.attributes.filter(({ declares }) => !element.uri || declares !== element.prefix);
        return [
          java.declare(coder.use('org.w3c.dom.Element'), variable, created),
          ...attributes.map((attribute) => api.attribute(attribute, variable)),
          ...(text === undefined ? [] : [coder.statement(coder.call(`${variable}.setTextContent`, coder.value(text)))]),
          `${parent}.appendChild(${variable});`,
          ...(text === undefined ? fill(variable) : []),
        ];
      },
      attribute: (attribute, element) => coder.statement(setAttribute(element, attribute, coder)),
      leaf: (leaf, parent) => [`${parent}.appendChild(${document}`, coder.leaf(DOM_CALLS, leaf), ');'],
      shared: [[documentType, document]],
    };
    const routines = appendingRoutines(coder, api, () => coder.use('org.w3c.dom.Node'));
    const top = isFragment(markup.nodes) ? coder.own('fragment') : document;
    const type = top === document ? documentType : coder.use('org.w3c.dom.DocumentFragment');
    const factory = coder.use('javax.xml.parsers.DocumentBuilderFactory');
    const statements = [
      `${documentType} ${document} = ${factory}.newInstance().newDocumentBuilder().newDocument();`,
      ...(top === document ? [] : [`${type} ${top} = ${document}.createDocumentFragment();`]),
      ...coder.hoisting(() => appendNodes(markup.nodes, top, coder, api)),
    ];
    coder.exceptions.add('javax.xml.parsers.ParserConfigurationException');
    return { routines, statements, variable: top, type, serialise: () => serialiseDom(markup, top, coder) };
  },
};

function appendText(coder: Coder): string {
  const strings = ['namespace', 'name', 'text'].map((name): Parameter => ['String', name]);
  const body = ['parent.appendChild(parent.getOwnerDocument().createElementNS(namespace, name)).setTextContent(text);'];
  return coder.helper!('append element', { parameters: [[coder.use('org.w3c.dom.Node'), 'parent'], ...strings], body });
}

function setAttribute(variable: string, attribute: Attribute, coder: Coder): Doc {
  if (attribute.uri === '') return coder.attribute(`${variable}.setAttribute`, attribute);
  const { name, prefix, uri, value, declares } = attribute;
  const namespace = namespaceOf(prefix, uri, coder);
  const code = declares !== undefined && value ? namespaceOf(declares, value as string, coder) : coder.value(value);
  return coder.call(`${variable}.setAttributeNS`, namespace, coder.string(name), code);
}

function namespaceOf(prefix: string, uri: string, coder: Coder): string {
  const standard = STANDARD_NAMESPACES.get(uri);
  if (standard) return `${coder.use('javax.xml.XMLConstants')}.${standard}`;
  return coder.constant(uri, `${prefix} ns`, 'String', coder.string(uri));
}
