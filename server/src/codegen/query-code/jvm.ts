// Programs for Java and Groovy.
import { LANGUAGES } from '../../languages';
import { words } from '../../languages/names';
import { braces, type Doc, lines } from '../../languages/writing/printer';
import { asciiString, entries, program, type ProgramSpec, type ReadingSpec } from './program';
import type { GPathScript } from './to-gpath';

/** Java's parser would otherwise fetch the DTD that a document names. */
const LOAD_EXTERNAL_DTD = 'http://apache.org/xml/features/nonvalidating/load-external-dtd';

export const javaString = (text: string): string => asciiString(text, LANGUAGES.java.quoting);
// Double quotes leave XPath's own quotes as they are.
const scriptString = (text: string): string => asciiString(text, { quote: '"', interpolates: true });

/** The argument of a parser's `parse`. Groovy takes it too. */
function sourceOf(input: ReadingSpec, string: (text: string) => string): string {
  const { file, text, isGzip, encoding, bom, namesEncoding } = input;
  if (text !== undefined) return `new InputSource(new StringReader(${string(text)}))`;
  const stream = `new FileInputStream(${string(file)})`;
  const bytes = isGzip ? `new GZIPInputStream(${stream})` : stream;
  if (!namesEncoding) return isGzip ? bytes : `new File(${string(file)})`;
  // A reader passes on the byte-order mark, unless it has to learn the order from it.
  const name = string(bom ? encoding.replace(/[lb]e$/, '') : encoding);
  if (!bom || encoding !== 'utf-8') return `new InputSource(new InputStreamReader(${bytes}, ${name}))`;
  return `new InputSource(new StringReader(new String(${bytes}.readAllBytes(), ${name}).substring(1)))`;
}

/** The classes that `sourceOf` has named, with their packages. */
function classesIn(input: ReadingSpec): string[] {
  const packages: Record<string, string> = { GZIPInputStream: 'java.util.zip', InputSource: 'org.xml.sax' };
  const names = Array.from(sourceOf(input, () => '').matchAll(/new (?!String\()(\w+)/g), ([, name]) => name);
  return names.map((name) => `${packages[name] ?? 'java.io'}.${name}`).sort();
}

function groovyImports(input: ReadingSpec): string[] {
  return classesIn(input).flatMap((name) => (name.startsWith('java.io.') ? [] : `import ${name}`));
}

/** What `javaReading` needs, and `others`. */
export function javaImports(spec: ReadingSpec, others: string[]): string[] {
  const always = words(`
    javax.xml.parsers.DocumentBuilderFactory javax.xml.xpath.XPath javax.xml.xpath.XPathFactory org.w3c.dom.Document`);
  const forPrefixes = words('java.util.Iterator javax.xml.XMLConstants javax.xml.namespace.NamespaceContext');
  const names = [...always, ...classesIn(spec), ...(spec.bindings.size > 0 ? forPrefixes : []), ...others];
  return names.sort().map((name) => `import ${name};`);
}

/** Statements that set `document` and `xpath`. They declare them, unless the two are fields. */
export function javaReading(spec: ReadingSpec, areFields = false): Doc[] {
  const cases = Array.from(spec.bindings, ([prefix, uri]) => `case ${javaString(prefix)}: return ${javaString(uri)};`);
  const lookUp = braces('switch (prefix)', [...cases, 'default: return XMLConstants.NULL_NS_URI;']);
  const context = braces('new NamespaceContext()', [
    braces('public String getNamespaceURI(String prefix)', [lookUp]),
    'public String getPrefix(String uri) { return null; }',
    'public Iterator<String> getPrefixes(String uri) { return null; }',
  ]);
  return [
    'DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();',
    'factory.setNamespaceAware(true);',
    'factory.setCoalescing(true);',
    ...(spec.hasDoctype ? [`factory.setFeature("${LOAD_EXTERNAL_DTD}", false);`] : []),
    `${areFields ? '' : 'Document '}document = factory.newDocumentBuilder().parse(${sourceOf(spec, javaString)});`,
    `${areFields ? '' : 'XPath '}xpath = XPathFactory.newInstance().newXPath();`,
    ...(cases.length > 0 ? [['xpath.setNamespaceContext(', context, ');']] : []),
  ];
}

export function java(spec: ProgramSpec): string {
  const [xpath, loops] = [javaString(spec.xpath), spec.returns === 'nodes'];
  const loop = lines([
    `NodeList nodes = (NodeList) xpath.evaluate(${xpath}, document, XPathConstants.NODESET);`,
    braces('for (int i = 0; i < nodes.getLength(); i++)', ['System.out.println(nodes.item(i).getTextContent());']),
  ]);
  const body = [...javaReading(spec), loops ? loop : `System.out.println(xpath.evaluate(${xpath}, document));`];
  const main = braces('public static void main(String[] args) throws Exception', body);
  const imports = javaImports(spec, loops ? ['javax.xml.xpath.XPathConstants', 'org.w3c.dom.NodeList'] : []);
  return program(...imports, '', braces('public class ReadXml', [main]));
}

/** For a query that GPath cannot say. */
export function groovyWithXPath(spec: ProgramSpec): string {
  const { xpath, bindings, returns, hasDoctype } = spec;
  const binds = bindings.size > 0;
  return program(
    binds && 'import javax.xml.namespace.NamespaceContext',
    'import javax.xml.parsers.DocumentBuilderFactory',
    'import javax.xml.xpath.*',
    ...groovyImports(spec),
    '',
    'def factory = DocumentBuilderFactory.newInstance()',
    'factory.namespaceAware = true',
    'factory.coalescing = true',
    hasDoctype && `factory.setFeature('${LOAD_EXTERNAL_DTD}', false)`,
    `def document = factory.newDocumentBuilder().parse(${sourceOf(spec, scriptString)})`,
    'def xpath = XPathFactory.newInstance().newXPath()',
    binds && `def namespaces = [${entries(bindings, scriptString)}]`,
    binds && 'xpath.namespaceContext = [getNamespaceURI: { namespaces[it] }] as NamespaceContext',
    returns === 'nodes'
      ? `xpath.evaluate(${scriptString(xpath)}, document, XPathConstants.NODESET).each { println it.textContent }`
      : `println xpath.evaluate(${scriptString(xpath)}, document)`,
  );
}

export function groovyWithSlurper(script: GPathScript, spec: ReadingSpec): string {
  const { bindings, hasDoctype } = spec;
  const { variable, gpath, isList, prints, given = new Map<string, string>() } = script;
  const [slurper, result] = ['slurper', 'result'].map((name) =>
    name === variable || given.has(name) || new RegExp(`(?<![.@])\\b${name}\\b`).test(gpath) ? `${name}2` : name,
  );
  return program(
    // XmlSlurper moved to this package in Groovy 3; before that it needs no import.
    'import groovy.xml.*',
    ...groovyImports(spec),
    '',
    hasDoctype && `def ${slurper} = new XmlSlurper(false, true, true)`,
    hasDoctype && `${slurper}.setFeature('${LOAD_EXTERNAL_DTD}', false)`,
    `def ${variable} = ${hasDoctype ? slurper : 'new XmlSlurper()'}.parse(${sourceOf(spec, scriptString)})`,
    bindings.size > 0 && `${variable}.declareNamespace(${entries(bindings, scriptString)})`,
    // Without def, so that a closure may have a parameter of the same name.
    ...Array.from(given, ([name, value]) => `${name} = ${scriptString(value)}`),
    prints ? gpath : `def ${result} = ${gpath}`,
    !prints && (isList ? `${result}.each { println it }` : `println ${result}`),
  );
}
