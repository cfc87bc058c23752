import { capitalised, words } from '../names';
import { below, braces, group, indent, SOFT, SPACE } from '../writing/printer';
import { type DataSyntax, entriesOf, importing, type ScalarSyntax, type Writer } from './syntax';

/** The formatter leaves out the zeros at the end of a second's fraction, and writes UTC as Z. */
export const SHORTENED_TIME = /\.\d*0(?!\d)|[+-]00:00$/;

export const JDK_TYPES = `
  ArrayDeque ArrayList Attributes BigDecimal Boolean Class Deque Document Element Exception Function
  IllegalArgumentException Integer List LocalDate LocalDateTime Long Map Math Node Object OffsetDateTime Override Record
  String StringBuilder System Thread Transformer`;

export function jdkScalars(writer: Writer): ReturnType<DataSyntax['scalars']> {
  const parsed = (qualified: string, format: ScalarSyntax['format']): ScalarSyntax => ({
    type: () => writer.use(qualified),
    parse: (text) => `${writer.use(qualified)}.parse(${text})`,
    format,
    respells: SHORTENED_TIME,
  });
  const iso = (formatter: string) => (value: string) =>
    `${value}.format(${writer.use('java.time.format.DateTimeFormatter')}.${formatter})`;
  const decimal = (): string => writer.use('java.math.BigDecimal');
  const withoutExponent = (value: string): string => `${value}.toPlainString()`;
  const format = (value: string): string => `String.valueOf(${value})`;
  return {
    text: { type: () => 'String' },
    integer: { type: () => 'long', parse: (text) => `Long.parseLong(${text})`, format, literal: (text) => `${text}L` },
    decimal: { type: decimal, parse: (text) => `new ${decimal()}(${text})`, format: withoutExponent },
    boolean: { type: () => 'boolean', parse: (text) => `Boolean.parseBoolean(${text})`, format },
    date: parsed('java.time.LocalDate', (value) => `${value}.toString()`),
    dateTime: parsed('java.time.LocalDateTime', iso('ISO_LOCAL_DATE_TIME')),
    offsetDateTime: parsed('java.time.OffsetDateTime', iso('ISO_OFFSET_DATE_TIME')),
  };
}

export function boxed(type: string): string {
  return type === 'long' || type === 'boolean' ? capitalised(type) : type;
}

export const javaData: DataSyntax = {
  notTypes: words(`${JDK_TYPES} Arrays BuildXml Collections FluentXml Html IllegalStateException XGen Xml`),
  // A record's component cannot have the name of a method of every object.
  notMembers: words('clone finalize getClass hashCode notify notifyAll toString wait'),
  needsClass: true,
  // A constructor has room for 254 parameters, and a long takes two.
  mostMembers: 120,
  scalars: jdkScalars,
  listOf: (type, writer) => `${writer.use('java.util.List')}<${boxed(type)}>`,
  nullable: boxed,
  access: (owner, member) => `${owner}.${member}()`,
  isPresent: (value) => `${value} != null`,
  record({ name, members, reading }, writer) {
    const components = members.map((each) => `${each.isOptional ? '/* optional */ ' : ''}${each.type} ${each.name}`);
    const head = writer.call(`public record ${name}`, ...components);
    if (!reading) return [head, ' {}'];
    const body = [['return ', reading.value, ';']];
    const read = braces(`private static ${name} read(${reading.parameter.join(' ')})`, body);
    return [group(head, ' {', SOFT), below([read]), '\n', '}'];
  },
  construct: (type, values, writer) => writer.call(`new ${type}`, ...values.map(([, value]) => value ?? 'null')),
  list: (items, _type, writer) => writer.call(`${writer.use('java.util.List')}.of`, ...items),
  joinLists: (lists, writer) => [
    writer.call(`${writer.use('java.util.stream.Stream')}.of`, ...lists),
    `.flatMap(${writer.use('java.util.List')}::stream).toList()`,
  ],
  constant: (type, name, value) => [`private static final ${type} ${name} = `, value, ';'],
  function({ name, parameters, returns = 'void', exceptions = [], isPrivate, body }, writer) {
    const start = `${isPrivate ? 'private' : 'public'} static ${returns} ${name}`;
    const thrown = exceptions.map((each) => (each.includes('.') ? writer.use(each) : each)).sort();
    const head = writer.call(start, ...parameters.map((each) => each.join(' ')));
    return braces(thrown.length > 0 ? group(head, indent(indent(SPACE, `throws ${thrown.join(', ')}`))) : head, body);
  },
  reading: {
    helper: (methods, writer) => `${importing(HELPER, HELPER_IMPORTS, writer)}${methods}\n}`,
    method: (name, type, value) => `${type} ${name}() {\n        return ${value};\n    }`,
    matching: 'matching',
    input: (writer) => ({ type: writer.use('java.io.InputStream'), exceptions: PARSE_EXCEPTIONS }),
    standardInput: () => 'System.in',
    map(entries, writer) {
      const map = writer.use('java.util.Map');
      const pairs = entriesOf(entries, ', ');
      if (pairs.length <= 3) return writer.call(`${map}.of`, ...pairs);
      return writer.call(`${map}.ofEntries`, ...pairs.map((pair) => [`${map}.entry(`, pair, ')']));
    },
    ownMethod: (type) => `${type}::read`,
    passMethod: (helper, method) => `${helper}::${method}`,
    lambda: (parameter, body) => [`${parameter} -> `, body],
  },
  wrap: (name, members) => braces(`final class ${name}`, [members]),
};

const PARSE_EXCEPTIONS = words(`
  java.io.IOException javax.xml.parsers.ParserConfigurationException org.xml.sax.SAXException`);
const HELPER_IMPORTS = words(`
  ${PARSE_EXCEPTIONS.join(' ')} java.io.InputStream java.util.ArrayDeque java.util.ArrayList java.util.Deque
  java.util.LinkedHashMap java.util.List java.util.Map java.util.function.Function javax.xml.parsers.SAXParserFactory
  org.xml.sax.Attributes org.xml.sax.helpers.DefaultHandler`);

const HELPER = `/** An element or an attribute that is being read. Whatever is left unread is an error. */
private static final class XmlInput {
    private final String path;
    private final StringBuilder text = new StringBuilder();
    private final Map<String, List<XmlInput>> unread = new LinkedHashMap<>();
    private boolean hasElements;

    private XmlInput(String path) {
        this.path = path;
    }

    /** Reads nothing outside the document. Names get the prefix that the map has for their namespace. */
    static XmlInput parse(InputStream input, Map<String, String> prefixes)
            throws IOException, ParserConfigurationException, SAXException {
        SAXParserFactory factory = SAXParserFactory.newDefaultNSInstance();
        factory.setFeature("http://xml.org/sax/features/external-general-entities", false);
        factory.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
        factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
        Deque<XmlInput> open = new ArrayDeque<>(List.of(new XmlInput("")));
        factory.newSAXParser().parse(input, new DefaultHandler() {
            @Override
            public void startElement(String uri, String localName, String qName, Attributes attributes) {
                open.peek().hasElements = true;
                open.push(open.peek().add(prefixOf(uri) + localName));
                for (int i = 0; i < attributes.getLength(); i++) {
                    String prefix = attributes.getURI(i).isEmpty() ? "" : prefixOf(attributes.getURI(i));
                    open.peek().add("@" + prefix + attributes.getLocalName(i)).text.append(attributes.getValue(i));
                }
            }

            @Override
            public void characters(char[] characters, int start, int length) {
                open.peek().text.append(characters, start, length);
            }

            @Override
            public void endElement(String uri, String localName, String qName) {
                open.pop();
            }

            @Override
            public void skippedEntity(String name) {
                if (!name.startsWith("%")) throw open.peek().error("uses the external entity " + name);
            }

            private String prefixOf(String uri) {
                return prefixes.getOrDefault(uri, "{" + uri + "}");
            }
        });
        return open.pop();
    }

    <T> T one(String name, Function<XmlInput, T> read) {
        if (!unread.containsKey(name)) throw error("lacks " + name + ", but has " + unread.keySet());
        return optional(name, read);
    }

    <T> T optional(String name, Function<XmlInput, T> read) {
        List<T> values = all(name, read);
        if (values.size() > 1) throw error("has more than one " + name);
        return values.isEmpty() ? null : values.get(0);
    }

    <T> List<T> all(String name, Function<XmlInput, T> read) {
        List<T> values = new ArrayList<>();
        for (XmlInput child : unread.getOrDefault(name, List.of())) {
            values.add(read.apply(child));
            if (!child.unread.isEmpty()) throw child.error("has the unknown " + child.unread.keySet());
            if (!child.readText().isBlank()) throw child.error("has unknown text");
        }
        unread.remove(name);
        return values;
    }

    String readText() {
        String value = text.toString();
        text.setLength(0);
        return hasElements && value.isBlank() ? "" : value;
    }

    private XmlInput add(String name) {
        XmlInput child = new XmlInput(path + "/" + name);
        unread.computeIfAbsent(name, key -> new ArrayList<>()).add(child);
        return child;
    }

    private IllegalArgumentException error(String fault) {
        return new IllegalArgumentException((path.isEmpty() ? "The document" : path) + " " + fault);
    }

    /** Refuses a text that its type would change, as a number would 007. */
    private String matching(String pattern) {
        String value = readText().strip();
        if (!value.matches(pattern)) throw error("has a value of another type: " + value);
        return value;
    }`;
