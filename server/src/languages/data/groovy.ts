import { words } from '../names';
import { braces, type Doc, join, lines, paragraphs } from '../writing/printer';
import { boxed, JDK_TYPES, jdkScalars } from './java';
import { type DataSyntax, entriesOf, importing, type Writer } from './syntax';

/** The annotations that let code make dynamic calls in a file whose types are checked. */
export function exemptFromTypeChecks(writer: Writer): string[] {
  const { code } = writer.destination;
  const use = (name: string): string => writer.use(`groovy.transform.${name}`);
  const annotations = /@[\w.]*CompileStatic\b/.test(code) ? [`@${use('CompileDynamic')}`] : [];
  if (!/@[\w.]*TypeChecked\b/.test(code)) return annotations;
  return [...annotations, `@${use('TypeChecked')}(${use('TypeCheckingMode')}.SKIP)`];
}

function classOfFile(fileName: string): string | undefined {
  return /(\w+)\.groovy$/.exec(fileName)?.[1];
}

function classHead(name: string, writer: Writer): string {
  return [...exemptFromTypeChecks(writer), `${writer.destination.isInClass ? 'static ' : ''}class ${name}`].join(' ');
}

export const groovyData: DataSyntax = {
  notTypes: words(`
    ${JDK_TYPES} Binding Closure CompileDynamic Date DateTimeFormatter EntityResolver File IndentPrinter InputStream
    MarkupBuilder NodeBuilder PrintStream PrintWriter Properties QName Script Set StreamingMarkupBuilder StringWriter
    ToString TypeChecked URI URL Writable Writer XmlNodePrinter XmlParser XmlUtil`),
  notMembers: ['metaClass'],
  notVariables: ['metaClass'],
  classOfFile,
  // A method outside the classes would make it a script, which takes the file's name too.
  needsClass(code, fileName) {
    const name = classOfFile(fileName);
    return name !== undefined && new RegExp(`\\b(?:class|enum|interface|trait)\\s+${name}\\b`).test(code);
  },
  scalars(writer) {
    const scalars = jdkScalars(writer);
    const format = (value: string): string => `${value}.toString()`;
    const decimal = { type: () => 'BigDecimal', parse: (text: string) => `${text}.toBigDecimal()`, literal: String };
    return {
      ...scalars,
      integer: { type: () => 'long', parse: (text) => `${text}.toLong()`, format },
      decimal: { ...scalars.decimal, ...decimal },
      boolean: { type: () => 'boolean', parse: (text) => `${text}.toBoolean()`, format },
    };
  },
  listOf: (type) => `List<${boxed(type)}>`,
  nullable: boxed,
  isPresent: (value) => `${value} != null`,
  record({ name, members, reading }, writer) {
    const properties = members.map(
      ({ type, name, isOptional, isList }) => `${type} ${name}${isOptional ? ' // optional' : isList ? ' = []' : ''}`,
    );
    const read: Doc[] = reading ? [braces(`static ${name} read(${reading.parameter.join(' ')})`, [reading.value])] : [];
    const annotation = `@${writer.use('groovy.transform.ToString')}(includeNames = true)`;
    return lines([annotation, braces(classHead(name, writer), [paragraphs(properties, read)])]);
  },
  construct: (type, values, writer) => writer.call(`new ${type}`, ...entriesOf(values)),
  // An integer that stands in a list is not widened to the list's type.
  list(items, type, writer) {
    const list = writer.list('[', type === 'long' ? items.map((each) => [each, 'L']) : items, ']');
    return type === 'BigDecimal' ? [list, '*.toBigDecimal()'] : list;
  },
  joinLists: (lists) => join(' + ', lists),
  constant: (type, name, value) => [`static final ${type} ${name} = `, value],
  function({ name, parameters, returns = 'void', isPrivate, body }, writer) {
    const start = `${isPrivate ? 'private ' : ''}static ${returns} ${name}`;
    const head = writer.call(start, ...parameters.map((each) => each.join(' ')));
    return lines([...exemptFromTypeChecks(writer), braces(head, body)]);
  },
  reading: {
    helper(methods, writer) {
      // XmlParser is in groovy.util up to Groovy 3, and in groovy.xml from then on.
      writer.use('groovy.xml.*');
      const source = HELPER.replace('class XmlInput', classHead('XmlInput', writer));
      return `${importing(source, ['org.xml.sax.EntityResolver'], writer)}${methods}\n}`;
    },
    method: (name, type, value) => `${type} ${name}() {\n        ${value}\n    }`,
    matching: 'matching',
    input: () => ({ type: 'InputStream' }),
    standardInput: () => 'System.in',
    map: (entries, writer) => writer.list('[', entriesOf(entries), ']'),
    ownMethod: (type) => `{ ${type}.read(it) }`,
    passMethod: (_helper, method) => `{ it.${method}() }`,
    lambda: (parameter, body) => [`{ ${parameter} -> `, body, ' }'],
    hasTrailingClosures: true,
  },
  wrap: (name, members) => braces(`class ${name}`, [members]),
};

const HELPER = `/** An element or an attribute that is being read. Whatever is left unread is an error. */
class XmlInput {
    private String path = ''
    private String text = ''
    private final Map<String, List<XmlInput>> unread = [:]

    /** Reads nothing outside the document. Names get the prefix that the map has for their namespace. */
    static XmlInput parse(InputStream input, Map<String, String> prefixes) {
        def parser = new XmlParser(false, true, true)
        parser.keepIgnorableWhitespace = true
        parser.setFeature('http://apache.org/xml/features/nonvalidating/load-external-dtd', false)
        parser.entityResolver = { publicId, systemId ->
            throw new IllegalArgumentException("The document uses the external entity $systemId")
        } as EntityResolver
        def document = new XmlInput()
        document.addElement(parser.parse(input), prefixes)
        document
    }

    def <T> T one(String name, Closure<T> read) {
        if (!unread[name]) throw error("lacks $name, but has \${unread.keySet()}")
        optional(name, read)
    }

    def <T> T optional(String name, Closure<T> read) {
        def values = all(name, read)
        if (values.size() > 1) throw error("has more than one $name")
        values[0]
    }

    def <T> List<T> all(String name, Closure<T> read) {
        List<T> values = []
        for (child in unread.remove(name)) {
            values << read(child)
            if (child.unread) throw child.error("has the unknown \${child.unread.keySet()}")
            if (child.readText().trim()) throw child.error('has unknown text')
        }
        values
    }

    String readText() {
        def value = text
        text = ''
        value
    }

    private void addElement(groovy.util.Node element, Map<String, String> prefixes) {
        def elements = element.children().findAll { it instanceof groovy.util.Node }
        def value = element.localText().join()
        def child = add(nameOf(element.name(), prefixes), elements && !value.trim() ? '' : value)
        for (each in element.attributes()) {
            child.add('@' + (each.key instanceof String ? each.key : nameOf(each.key, prefixes)), each.value)
        }
        for (each in elements) child.addElement(each, prefixes)
    }

    private static String nameOf(name, Map<String, String> prefixes) {
        def (uri, local) = name instanceof String ? ['', name] : [name.namespaceURI, name.localPart]
        (prefixes.containsKey(uri) ? prefixes[uri] : "{$uri}") + local
    }

    private XmlInput add(String name, String value) {
        def child = new XmlInput(path: "$path/$name", text: value)
        unread.get(name, []) << child
        child
    }

    private IllegalArgumentException error(String fault) {
        new IllegalArgumentException("\${path ?: 'The document'} $fault")
    }

    /** Refuses a text that its type would change, as a number would 007. */
    private String matching(String pattern) {
        def value = readText().trim()
        if (!value.matches(pattern)) throw error("has a value of another type: $value")
        value
    }`;
