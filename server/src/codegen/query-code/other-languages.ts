// Programs for Python, C#, the browser and the shell.
import { LANGUAGES } from '../../languages';
import { below, block, lines } from '../../languages/writing/printer';
import { stringLiteral } from '../../languages/writing/strings';
import { Kind } from '../../tree/node';
import { asciiString, entries, program, type ProgramSpec, type ReadingSpec } from './program';

export const pythonString = (text: string): string => stringLiteral(text, LANGUAGES.python.quoting);
const csharpString = (text: string): string => asciiString(text, LANGUAGES.csharp.quoting);
const javascriptString = (text: string): string => stringLiteral(text, { ...LANGUAGES.typescript.quoting, quote: '"' });

/** An XPath whose result is the text to print. */
function valueXPath({ xpath, returns }: ProgramSpec): string {
  return returns === 'value' ? `string(${xpath})` : xpath;
}

export function python(spec: ProgramSpec): string {
  const { bindings, returns, kinds } = spec;
  const query = `tree.xpath(${pythonString(valueXPath(spec))}${bindings.size > 0 ? ', namespaces=namespaces' : ''})`;
  return program(
    ...pythonImports(spec),
    returns === 'number' && 'from decimal import Decimal',
    'from lxml import etree',
    '',
    `tree = etree.parse(${pythonSource(spec)})`,
    bindings.size > 0 && `namespaces = {${entries(bindings, pythonString)}}`,
    returns === 'nodes' && [`for node in ${query}:`, below([`print(${pythonValue(kinds)})`])],
    // Adding 0 turns -0 into 0.
    returns === 'number' && lines([`number = ${query}`, 'print(format(Decimal(str(number + 0)).normalize(), "f"))']),
    (returns === 'value' || returns === 'string') && `print(${query})`,
  );
}

/** What `pythonSource` needs. */
export function pythonImports(spec: ReadingSpec): string[] {
  return [...(spec.isGzip ? ['import gzip'] : []), ...(pythonSource(spec).startsWith('io.') ? ['import io'] : [])];
}

/** The arguments of `etree.parse`. */
export function pythonSource(spec: ReadingSpec): string {
  const { file, text, isGzip, encoding, bom, namesEncoding, hasAttributeDefaults } = spec;
  const path = pythonString(file);
  const options = hasAttributeDefaults ? ['attribute_defaults=True'] : [];
  let source = text !== undefined ? `io.StringIO(${pythonString(text)})` : isGzip ? `gzip.open(${path})` : path;
  if (namesEncoding) options.push(`encoding=${pythonString(bom ? 'utf-8' : encoding)}`);
  // A parser that is told the encoding stumbles over a byte-order mark, so Python decodes such a file.
  if (namesEncoding && bom)
    source = `io.BytesIO(${isGzip ? source : `open(${path}, "rb")`}.read().decode(${pythonString(encoding)})[1:].encode())`;
  return options.length > 0 ? `${source}, etree.XMLParser(${options.join(', ')})` : source;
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
  const { file, text, isGzip, encoding, namesEncoding, bindings, returns, hasDoctype } = spec;
  const stream = `File.OpenRead(${csharpString(file)})`;
  const bytes = isGzip ? `new GZipStream(${stream}, CompressionMode.Decompress)` : stream;
  const encodingName = csharpString(encoding.replace('windows-31j', 'shift_jis'));
  const content = namesEncoding ? `new StreamReader(${bytes}, Encoding.GetEncoding(${encodingName}))` : bytes;
  const query = csharpString(valueXPath(spec)) + (bindings.size > 0 ? ', namespaces' : '');
  const settings = 'var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Parse, XmlResolver = null };';
  const body = [
    ...(hasDoctype ? [settings] : []),
    'XPathNavigator document;',
    `using (var input = ${text === undefined ? content : `new StringReader(${csharpString(text)})`})`,
    `using (var reader = XmlReader.Create(input${hasDoctype ? ', settings' : ''}))`,
    '    document = new XPathDocument(reader, XmlSpace.Preserve).CreateNavigator();',
    ...(bindings.size > 0 ? ['var namespaces = new XmlNamespaceManager(document.NameTable);'] : []),
    ...Array.from(bindings, (binding) => `namespaces.AddNamespace(${binding.map(csharpString).join(', ')});`),
    ...(returns === 'nodes'
      ? [`foreach (XPathNavigator node in document.Select(${query}))`, '    Console.WriteLine(node.Value);']
      : [`Console.WriteLine(document.Evaluate(${query}));`]),
  ];
  const others = [isGzip && 'using System.IO.Compression;', namesEncoding && 'using System.Text;'];
  const imports = ['using System;', 'using System.IO;', ...others, 'using System.Xml;', 'using System.Xml.XPath;'];
  return program(...imports, '', block('class ReadXml', [block('static void Main()', body)]));
}

export function javascript({ file, text, isGzip, encoding, isHtml, xpath, bindings, returns }: ProgramSpec): string {
  // `text()` takes every response for UTF-8.
  const decoder = `new TextDecoder(${javascriptString(encoding)})`;
  const decoded = encoding === 'utf-8' ? 'await response.text()' : `${decoder}.decode(await response.arrayBuffer())`;
  const url = file.split('/').map(encodeURIComponent).join('/');
  const resolver = bindings.size > 0 ? '(prefix) => namespaces.get(prefix)' : 'null';
  const evaluate = (type: string): string =>
    `xml.evaluate(${javascriptString(xpath)}, xml, ${resolver}, XPathResult.${type})`;
  const pairs = Array.from(bindings, (binding) => `[${binding.map(javascriptString).join(', ')}]`);
  const loop = lines([
    `const nodes = ${evaluate('ORDERED_NODE_SNAPSHOT_TYPE')};`,
    'for (let i = 0; i < nodes.snapshotLength; i++) {',
    '  console.log(nodes.snapshotItem(i).textContent);',
    '}',
  ]);
  return program(
    text === undefined && `const ${isGzip ? 'packed' : 'response'} = await fetch(${javascriptString(url)});`,
    isGzip && 'const response = new Response(packed.body.pipeThrough(new DecompressionStream("gzip")));',
    `const text = ${text === undefined ? decoded : javascriptString(text)};`,
    `const xml = new DOMParser().parseFromString(text, "${isHtml ? 'text/html' : 'application/xml'}");`,
    bindings.size > 0 && `const namespaces = new Map([${pairs.join(', ')}]);`,
    returns === 'nodes' && loop,
    returns === 'number' && `console.log(String(${evaluate('NUMBER_TYPE')}.numberValue));`,
    (returns === 'value' || returns === 'string') && `console.log(${evaluate('STRING_TYPE')}.stringValue);`,
  );
}

export function xmllint(spec: ProgramSpec): string {
  const { file, text, isGzip, encoding, namesEncoding, hasEntities, hasAttributeDefaults } = spec;
  const path = shellWord(file.replace(/^-/, './-'));
  const pipe = [
    text !== undefined && `printf %s ${shellWord(text)}`,
    isGzip && `gzip -dc < ${path}`,
    namesEncoding && `iconv -f ${encoding} -t utf-8${isGzip ? '' : ` ${path}`}`,
  ].filter((command) => command !== false);
  const options = [
    namesEncoding && '--noenc',
    hasEntities && '--noent',
    hasAttributeDefaults && '--dtdattr',
    (hasEntities || hasAttributeDefaults) && '--nonet',
  ].filter((option) => option !== false);
  const command = ['xmllint', ...options, '--xpath', shellWord(valueXPath(spec)), pipe.length > 0 ? '-' : path];
  return [...pipe, command.join(' ')].join(' | ');
}

/** One word for a POSIX shell. */
function shellWord(text: string): string {
  if (/^[\w./-]+$/.test(text)) return text;
  // Double quotes read better around XPath's own quotes, where the shell would expand nothing in them.
  if (text.includes("'") && !/["$`\\!]/.test(text)) return `"${text}"`;
  return `'${text.replaceAll("'", `'\\''`)}'`;
}
