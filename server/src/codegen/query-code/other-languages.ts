// Programs for Python, C#, the browser and the shell.
import { LANGUAGES } from '../../languages';
import { stringLiteral } from '../../languages/writing/strings';
import { Kind } from '../../tree/node';
import { asciiString, entries, type ProgramSpec, program, valueXPath } from './program';

const pythonString = (text: string): string => stringLiteral(text, LANGUAGES.python.quoting);
const csharpString = (text: string): string => asciiString(text, LANGUAGES.csharp.quoting);
const javascriptString = (text: string): string => stringLiteral(text, { ...LANGUAGES.typescript.quoting, quote: '"' });

export function python(spec: ProgramSpec): string {
  const { file, bindings, returns, kinds, hasAttributeDefaults } = spec;
  const query = `tree.xpath(${pythonString(valueXPath(spec))}${bindings.length > 0 ? ', namespaces=namespaces' : ''})`;
  return program(
    'from lxml import etree',
    '',
    `tree = etree.parse(${pythonString(file)}${hasAttributeDefaults ? ', etree.XMLParser(attribute_defaults=True)' : ''})`,
    bindings.length > 0 && `namespaces = {${entries(bindings, pythonString)}}`,
    returns === 'nodes' ? [`for node in ${query}:`, `    print(${pythonValue(kinds)})`] : `print(${query})`,
  );
}

/** lxml gives attributes and text as strings, and the other nodes as objects of two kinds. */
function pythonValue(kinds: Set<Kind>): string {
  const areAll = (...wanted: Kind[]): boolean => kinds.size > 0 && [...kinds].every((kind) => wanted.includes(kind));
  if (areAll(Kind.Element)) return 'node.xpath("string()")';
  if (areAll(Kind.Attribute, Kind.Text)) return 'node';
  if (areAll(Kind.Comment, Kind.ProcessingInstruction)) return 'node.text';
  return 'node if isinstance(node, str) else node.xpath("string()") if isinstance(node.tag, str) else node.text';
}

export function csharp(spec: ProgramSpec): string {
  const { file, bindings, returns, hasDoctype } = spec;
  const query = csharpString(valueXPath(spec)) + (bindings.length > 0 ? ', namespaces' : '');
  const settings = 'var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Parse, XmlResolver = null };';
  const body = [
    ...(hasDoctype ? [settings] : []),
    'XPathNavigator document;',
    `using (var stream = File.OpenRead(${csharpString(file)}))`,
    `using (var reader = XmlReader.Create(stream${hasDoctype ? ', settings' : ''}))`,
    '    document = new XPathDocument(reader, XmlSpace.Preserve).CreateNavigator();',
    ...(bindings.length > 0 ? ['var namespaces = new XmlNamespaceManager(document.NameTable);'] : []),
    ...bindings.map((binding) => `namespaces.AddNamespace(${binding.map(csharpString).join(', ')});`),
    ...(returns === 'nodes'
      ? [`foreach (XPathNavigator node in document.Select(${query}))`, '    Console.WriteLine(node.Value);']
      : [`Console.WriteLine(document.Evaluate(${query}));`]),
  ];
  return program(
    ['System', 'System.IO', 'System.Xml', 'System.Xml.XPath'].map((name) => `using ${name};`),
    ['', 'class ReadXml', '{', '    static void Main()', '    {'],
    body.map((line) => `        ${line}`),
    ['    }', '}'],
  );
}

export function javascript({ file, xpath, bindings, returns }: ProgramSpec): string {
  const url = file.split('/').map(encodeURIComponent).join('/');
  const resolver = bindings.length > 0 ? '(prefix) => namespaces.get(prefix)' : 'null';
  const evaluate = (type: string): string =>
    `xml.evaluate(${javascriptString(xpath)}, xml, ${resolver}, XPathResult.${type})`;
  const pairs = bindings.map((binding) => `[${binding.map(javascriptString).join(', ')}]`);
  return program(
    `const response = await fetch(${javascriptString(url)});`,
    'const xml = new DOMParser().parseFromString(await response.text(), "application/xml");',
    bindings.length > 0 && `const namespaces = new Map([${pairs.join(', ')}]);`,
    returns === 'nodes'
      ? [
          `const nodes = ${evaluate('ORDERED_NODE_SNAPSHOT_TYPE')};`,
          'for (let i = 0; i < nodes.snapshotLength; i++) {',
          '  console.log(nodes.snapshotItem(i).textContent);',
          '}',
        ]
      : `console.log(${evaluate('STRING_TYPE')}.stringValue);`,
  );
}

export function xmllint(spec: ProgramSpec): string {
  const { file, hasEntities, hasAttributeDefaults } = spec;
  const options = (hasEntities ? '--noent ' : '') + (hasAttributeDefaults ? '--dtdattr ' : '');
  return `xmllint ${options && `${options}--nonet `}--xpath ${shellWord(valueXPath(spec))} ${shellWord(file.replace(/^-/, './-'))}`;
}

/** One word for a POSIX shell. */
function shellWord(text: string): string {
  if (/^[\w./-]+$/.test(text)) return text;
  // Double quotes read better around XPath's own quotes, where the shell would expand nothing in them.
  if (text.includes("'") && !/["$`\\!]/.test(text)) return `"${text}"`;
  return `'${text.replaceAll("'", `'\\''`)}'`;
}
