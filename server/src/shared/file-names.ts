// What the name of a file says about its content.

/** What a folder is searched for. */
const XML_EXTENSIONS = (
  'atom axml bpmn config csproj dita ditamap docbook fsproj fxml gpx iml jmx kml ncx nuspec opf opml plist pom props ' +
  'rdf rels resx rng rss sch storyboard svg targets tmx vbproj vcxproj wsdl wxs xaml xhtml xib xlf xliff xml xsd xsl xslt'
).split(' ');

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

/** Editors call these XML too, but they are no documents. */
export function isDtdPart(pathOrUri: string): boolean {
  return /\.(?:dtd|ent|mod)(?:$|\?)/i.test(pathOrUri);
}
