// Printing from Java, and the DOM calls that several Java libraries fall back on.
import { braces, type Doc } from '../../../../languages/writing/printer';
import type { Coder } from '../../coder';
import type { Leaf, Markup, Node } from '../../markup/model';
import { isIndentable, leafCall, surrounded, type LeafCalls } from './calls';

/** An element's attributes are one chain, and the compiler's stack holds about 600 calls. */
export const CHAIN_LIMITS = { size: 600 };

const DOM_CALLS: LeafCalls = {
  text: '.createTextNode',
  cdata: '.createCDATASection',
  comment: '.createComment',
  instruction: '.createProcessingInstruction',
};

export function domLeaf(document: string, leaf: Leaf, coder: Coder): Doc {
  return [document, leafCall(DOM_CALLS, leaf, coder)];
}

/** The JDK's serialiser takes a no-break space, or the like, for the space after an instruction's target. */
export function spaceInstruction(node: Node<string>): Node<string>[] {
  return [node.kind === 'instruction' && /^\p{Z}/u.test(node.value) ? { ...node, value: ` ${node.value}` } : node];
}

export function declareWriter(coder: Coder): Doc {
  const type = coder.use('java.io.StringWriter');
  return `${type} ${coder.own('writer')} = new ${type}();`;
}

export function printInJava(markup: Markup, output: Doc, coder: Coder): Doc {
  const stream = `new ${coder.use('java.io.PrintStream')}(System.out, true, "UTF-8")`;
  return [`${stream}.println(`, surrounded(markup, output, coder), ');'];
}

/** Sets up the transformer in `variable`. The method is named since a root called `html` would change the default. */
export function outputProperties(variable: string, indents: boolean, coder: Coder): Doc[] {
  const keys = coder.use('javax.xml.transform.OutputKeys');
  const properties = ['METHOD, "xml"', 'OMIT_XML_DECLARATION, "yes"', ...(indents ? ['INDENT, "yes"'] : [])];
  return properties.map((property) => `${variable}.setOutputProperty(${keys}.${property});`);
}

/** Prints a DOM node. If the root only wraps a fragment, it prints the content of that root. */
export function printDom(markup: Markup, node: string, coder: Coder): Doc[] {
  const source = `new ${coder.use('javax.xml.transform.dom.DOMSource')}(${markup.isWrapped ? 'fragment' : node})`;
  const factory = coder.use('javax.xml.transform.TransformerFactory');
  return [
    ...(markup.isWrapped ? unwrap(node, coder) : []),
    `${coder.use('javax.xml.transform.Transformer')} transformer = ${factory}.newInstance().newTransformer();`,
    ...outputProperties('transformer', isIndentable(markup), coder),
    declareWriter(coder),
    `transformer.transform(${source}, new ${coder.use('javax.xml.transform.stream.StreamResult')}(writer));`,
    printInJava(markup, 'writer', coder),
  ];
}

function unwrap(document: string, coder: Coder): Doc[] {
  const holder = coder.name('holder');
  return [
    `${coder.use('org.w3c.dom.Node')} ${holder} = ${document}.getDocumentElement();`,
    `Node fragment = ${document}.createDocumentFragment();`,
    braces(`while (${holder}.hasChildNodes())`, [`fragment.appendChild(${holder}.getFirstChild());`]),
  ];
}

/** A member of the helpers that `java-varargs` and `java-fluent` bring. */
export const ESCAPE_METHOD = String.raw`static String escape(String value, boolean inAttribute) {
    String text = value.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;");
    return inAttribute ? text.replace("\"", "&quot;").replace("\n", "&#10;").replace("\t", "&#9;") : text;
}`;
