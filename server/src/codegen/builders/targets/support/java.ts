// Serialising in Java, and the DOM calls that several Java libraries fall back on.
import { braces, type Doc } from '../../../../languages/writing/printer';
import type { Coder, LeafCalls } from '../../coder';
import { isIndentable, type Markup, type Node } from '../../markup/model';
import type { Code, Serialised } from '../../target';

/** An element's attributes are one chain, and the compiler's stack holds about 600 calls. */
export const CHAIN_LIMITS = { size: 600 };

export const DOM_CALLS: LeafCalls = {
  text: '.createTextNode',
  cdata: '.createCDATASection',
  comment: '.createComment',
  instruction: '.createProcessingInstruction',
};

/** The JDK's serialiser takes a no-break space, or the like, for the space after an instruction's target. */
export function spaceInstruction(node: Node<string>): Node<string>[] {
  return [node.kind === 'instruction' && /^\p{Z}/u.test(node.value) ? { ...node, value: ` ${node.value}` } : node];
}

function declareWriter(coder: Coder): Doc {
  const type = coder.use('java.io.StringWriter');
  return `${type} ${coder.own('writer')} = new ${type}();`;
}

/** For a stream that writes to the StringWriter `writer`, and needs a last call. */
export function intoWriter(code: Code, lastCall: string, coder: Coder): Code {
  const statements = [declareWriter(coder), ...code.statements, `${code.variable}${lastCall}();`];
  return { ...code, statements, variable: coder.own('writer'), type: coder.use('java.io.StringWriter') };
}

/** Sets up the transformer in `variable`. The method is named since a root called `html` would change the default. */
export function outputProperties(variable: string, indents: boolean, coder: Coder): Doc[] {
  const keys = coder.use('javax.xml.transform.OutputKeys');
  const properties = ['METHOD, "xml"', 'OMIT_XML_DECLARATION, "yes"', ...(indents ? ['INDENT, "yes"'] : [])];
  return properties.map((property) => `${variable}.setOutputProperty(${keys}.${property});`);
}

/** If the root only wraps a fragment, the text is the content of that root. */
export function serialiseDom(markup: Markup, node: string, coder: Coder): Serialised {
  const [transformer, writer] = [coder.own('transformer'), coder.own('writer')];
  const content = markup.isWrapped ? coder.own('fragment') : node;
  const source = `new ${coder.use('javax.xml.transform.dom.DOMSource')}(${content})`;
  const factory = coder.use('javax.xml.transform.TransformerFactory');
  coder.exceptions.add('javax.xml.transform.TransformerException');
  const statements = [
    ...(markup.isWrapped ? unwrap(node, content, coder) : []),
    `${coder.use('javax.xml.transform.Transformer')} ${transformer} = ${factory}.newInstance().newTransformer();`,
    ...outputProperties(transformer, isIndentable(markup), coder),
    declareWriter(coder),
    `${transformer}.transform(${source}, new ${coder.use('javax.xml.transform.stream.StreamResult')}(${writer}));`,
  ];
  return { statements, text: `${writer}.toString()`, printable: writer };
}

function unwrap(document: string, fragment: string, coder: Coder): Doc[] {
  const [holder, type] = [coder.name('holder'), coder.use('org.w3c.dom.Node')];
  return [
    `${type} ${holder} = ${document}.getDocumentElement();`,
    `${type} ${fragment} = ${document}.createDocumentFragment();`,
    braces(`while (${holder}.hasChildNodes())`, [`${fragment}.appendChild(${holder}.getFirstChild());`]),
  ];
}

/** A member of the helpers that `java-varargs` and `java-fluent` bring. */
export const ESCAPE_METHOD = String.raw`static String escape(String value, boolean inAttribute) {
    String text = value.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;");
    return inAttribute ? text.replace("\"", "&quot;").replace("\n", "&#10;").replace("\t", "&#9;") : text;
}`;
