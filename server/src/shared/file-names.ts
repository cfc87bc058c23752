// What the name of a file says about its content.

/** What a folder is searched for. */
const XML_EXTENSIONS = (
  'atom axml bpmn config csproj dita ditamap docbook fsproj fxml gpx iml jmx kml ncx nuspec opf opml plist pom props ' +
  'rdf rels resx rng rss sch storyboard svg targets tmx vbproj vcxproj wsdl wxs xaml xhtml xib xlf xliff xml xsd xsl xslt'
).split(' ');

/** What the editor offers to search. `package.json` has the same list for the Explorer's menu. */
export const ARCHIVE_EXTENSIONS =
  '3mf aar docm docx dotx ear epub idml jar kmz nupkg odg odp ods odt ott potx pptm pptx vsdx vsix war xlsm xlsx xltx xps zip'.split(
    ' ',
  );

export const PART_IS_READ_ONLY = 'Xen does not change a part of an archive.';

/** The two halves of `book.xlsx!/xl/workbook.xml`. */
export interface Part {
  archive: string;
  name: string;
}

const XML_FILE = new RegExp(`\\.(?:(?:${XML_EXTENSIONS.join('|')})(?:\\.gz)?|svgz)$`, 'i');

export function hasXmlExtension(path: string): boolean {
  return XML_FILE.test(path);
}

export function hasHtmlExtension(path: string): boolean {
  return /\.html?(?:\.gz)?$/i.test(path);
}

export function hasXQueryExtension(path: string): boolean {
  return /\.(?:xq|xql|xqy|xquery)$/i.test(path);
}

export function hasGzipExtension(path: string): boolean {
  return /\.(?:gz|svgz)$/i.test(path);
}

export function hasArchiveExtension(path: string): boolean {
  return ARCHIVE_EXTENSIONS.includes(path.slice(path.lastIndexOf('.') + 1).toLowerCase());
}

/** Undefined unless the path leads into a file. A real folder or file whose name ends in `!` is taken as that. */
export function splitPart(
  path: string,
  statsOf: (path: string) => { isFile(): boolean } | undefined,
): Part | undefined {
  if (!path.includes('!')) return undefined;
  for (const { index } of path.matchAll(/!(?:[\\/]|$)/g)) {
    const archive = path.slice(0, index);
    if (statsOf(archive)?.isFile() && !statsOf(`${archive}!`)) return { archive, name: path.slice(index + 2) };
  }
  return undefined;
}

/** Editors call these XML too, but they are no documents. */
export function isDtdPart(pathOrUri: string): boolean {
  return /\.(?:dtd|ent|mod)(?:$|\?)/i.test(pathOrUri);
}
