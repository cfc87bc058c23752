// What a program is to read, where it gets the document from, and what may keep it from reading what Xen has read.
import { type Doc, lines, print } from '../../languages/writing/printer';
import { LONGEST_LITERAL, type Quoting, stringLiteral } from '../../languages/writing/strings';
import type { CodeTarget } from '../../protocol';
import type { Kind } from '../../tree/node';
import type { Tree } from '../../tree/tree';

const FILE_TO_SAVE = 'document.xml';
const HTML_PARSERS = { groovy: 'jsoup', java: 'jsoup', python: 'html5lib', csharp: 'AngleSharp' };
const WIDELY_KNOWN =
  /^(utf-(8|16.e)|us-ascii|iso-8859-([1-9]|1[35])|windows-(125\d|31j)|koi8-[ru]|euc-(jp|kr)|gbk|gb18030|big5)$/;
/** Xen also reads the characters that Windows has added to these. */
const WIDER: Record<string, string> = { shift_jis: 'windows-31j', gb2312: 'gbk' };

/** How the document is stored. */
export interface Input {
  /** The path that the program opens. Without one, the program holds the XML. */
  file?: string;
  isGzip?: boolean;
  /** The standard name in lower case. Default: `utf-8`. */
  encoding?: string;
  bom?: boolean;
  /** A parser would not find the encoding by itself, so the program names it. */
  namesEncoding?: boolean;
  warnings?: string[];
}

/** What a program needs to know to open the document. */
export interface ReadingSpec extends Required<Omit<Input, 'warnings'>> {
  /** The XML, if the program holds it. */
  text?: string;
  isHtml: boolean;
  hasDoctype: boolean;
  /** Set if the parser is to add the defaults of the DTD. */
  hasAttributeDefaults?: boolean;
  /** URIs by prefix. */
  bindings: Map<string, string>;
}

export interface ProgramSpec extends ReadingSpec {
  xpath: string;
  /** A `value` is one node, a boolean or a count, which string() writes as Xen does. It may round another `number`. */
  returns: 'nodes' | 'value' | 'string' | 'number';
  /** The kinds of the nodes that it finds in the document. */
  kinds: Set<Kind>;
  /** Whether the document's own DTD declares entities. */
  hasEntities: boolean;
}

export function planInput(tree: Tree, input: Input, target: CodeTarget): { spec: ReadingSpec; warnings: string[] } {
  const { file = FILE_TO_SAVE, isGzip = false, bom = false, encoding: stored = 'utf-8' } = input;
  const encoding = WIDER[stored] ?? stored;
  const [isHtml, hasDoctype] = [tree.readAs === 'html', tree.dtd.doctype !== undefined];
  const isHeld = input.file === undefined && tree.source.length <= LONGEST_LITERAL;
  const namesEncoding = input.namesEncoding === true || encoding !== stored;
  const text = isHeld ? heldText(tree) : undefined;
  const spec = { file, text, isGzip, encoding, bom, namesEncoding, isHtml, hasDoctype, bindings: new Map() };
  const isUnsaved = input.file === undefined && !isHeld;
  const warnings = [
    isUnsaved && `The document is not a file, and too long to go into the code. Save it as ${file}.`,
    ...(input.warnings ?? []),
    encodingWarning(encoding, target),
    contentWarning(tree, target, isHeld),
  ];
  return { spec, warnings: warnings.filter((warning) => typeof warning === 'string') };
}

/** A string has no encoding, and lxml refuses one that declares any. */
function heldText(tree: Tree): string {
  const text = tree.source.toString().trim();
  return text.replace(/^(<\?xml\s[^>]*?)\s*\bencoding\s*=\s*(["'])[^>]*?\2/, '$1');
}

function encodingWarning(encoding: string, target: CodeTarget): string | undefined {
  const name = encoding.toUpperCase();
  if (!WIDELY_KNOWN.test(encoding))
    return `Not every library knows the encoding ${name}. If the code fails, save the file as UTF-8.`;
  if (target !== 'csharp' || /^(utf-.*|us-ascii|iso-8859-1)$/.test(encoding)) return undefined;
  return `For ${name}, .NET needs Encoding.RegisterProvider(CodePagesEncodingProvider.Instance) first, and Mono its I18N libraries.`;
}

function contentWarning(tree: Tree, target: CodeTarget, isHeld: boolean): string | undefined {
  if (tree.readAs === 'html') {
    if (target === 'javascript') return undefined;
    const other =
      target === 'xmllint' ? 'add --html' : `put an HTML parser such as ${HTML_PARSERS[target]} in its place`;
    return `The code reads XML. For this page, ${other}, or copy it as JavaScript.`;
  }
  if (tree.readAs === 'messages')
    return 'The code reads one XML document, not messages among other text. Put a message in a document of its own, and copy the code there.';
  const handled = ['mislabelled', 'bytes-after-gzip', ...(isHeld ? ['space-before-declaration'] : [])];
  const error = tree.errors.find(({ code }) => !handled.includes(code));
  if (error) {
    const line = tree.lines.locate(error.start).line + 1;
    return `The XML is not well-formed, so the code cannot read it until line ${line} is mended: ${error.message}`;
  }
  const isNewer = target === 'csharp' && /^<\?xml\s+version\s*=\s*.1\.1/.test(tree.source.slice(0, 100));
  return isNewer ? '.NET does not read XML 1.1. Change the version in the declaration to 1.0.' : undefined;
}

/** Prints lines, and leaves out those that a condition made `false`. */
export function program(...all: (Doc | false)[]): string {
  return `${print(lines(all.filter((line) => line !== false)), '    ')}\n`;
}

/** The bindings as the entries of a map. */
export function entries(bindings: ProgramSpec['bindings'], string: (text: string) => string): string {
  return Array.from(bindings, (binding) => binding.map(string).join(': ')).join(', ');
}

/** For a whole program, whose file the compiler may read in the system's encoding. */
export function asciiString(text: string, quoting: Quoting): string {
  return stringLiteral(text, { ...quoting, alsoEscapes: 'nonAscii' });
}
