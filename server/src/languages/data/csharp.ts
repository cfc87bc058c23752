import { words } from '../names';
import { block, type Doc, group, indent, join, SPACE } from '../writing/printer';
import { SHORTENED_TIME } from './java';
import { type DataSyntax, entriesOf, type ScalarSyntax, type Writer } from './syntax';

const VALUE_TYPES = words('bool decimal long DateTime DateTimeOffset');
/** In UTC, the first and the last day may be out of range. */
const RESPELLED_TIME = new RegExp(`${SHORTENED_TIME.source}|^0001-01-01T.*\\+|^9999-12-31T.*-`);

/** On one line if it fits, and else with each brace on a line of its own. */
function initialiser(type: string, items: Doc[]): Doc {
  if (items.length === 0) return `new ${type}()`;
  return group(`new ${type}`, SPACE, '{', indent(SPACE, join([',', SPACE], items)), SPACE, '}');
}

function using(writer: Writer, namespace: string, code: string): string {
  writer.use(namespace);
  return code;
}

export const csharpData: DataSyntax = {
  notTypes: words(`
    Action ArgumentException BuildXml ConformanceLevel Console CultureInfo DateTime DateTimeOffset Dictionary
    DtdProcessing Enumerable Exception FormatException Func List LoadOptions Main NewLineHandling Object Regex
    SaveOptions Stream String System Task Type XAttribute XComment XDocument XElement XName XNamespace XText XmlConvert
    XmlDateTimeSerializationMode XmlReader XmlReaderSettings XmlWriter XmlWriterSettings`),
  notMembers: words('Equals Finalize GetHashCode GetType MemberwiseClone ReferenceEquals ToString'),
  needsClass: true,
  scalars(writer) {
    // LINQ to XML writes these types as XML Schema does.
    const scalar = (type: string, method: string, more = ''): ScalarSyntax => ({
      type: () => (type.startsWith('Date') ? using(writer, 'System', type) : type),
      parse: (text) => using(writer, 'System.Xml', `XmlConvert.${method}(${text}${more})`),
      respells: type.startsWith('Date') ? RESPELLED_TIME : undefined,
    });
    const invariant = (): string => using(writer, 'System.Globalization', 'CultureInfo.InvariantCulture');
    return {
      text: { type: () => 'string' },
      integer: scalar('long', 'ToInt64'),
      decimal: { ...scalar('decimal', 'ToDecimal'), literal: (text) => `${text}m` },
      boolean: scalar('bool', 'ToBoolean'),
      date: {
        ...scalar('DateTime', 'ToDateTime', ', "yyyy-MM-dd"'),
        format: (value, isNullable) => `${value}${isNullable ? '.Value' : ''}.ToString("yyyy-MM-dd", ${invariant()})`,
      },
      dateTime: scalar('DateTime', 'ToDateTime', ', XmlDateTimeSerializationMode.Unspecified'),
      offsetDateTime: scalar('DateTimeOffset', 'ToDateTimeOffset'),
    };
  },
  listOf: (type, writer) => using(writer, 'System.Collections.Generic', `List<${type}>`),
  nullable: (type) => (VALUE_TYPES.includes(type) ? `${type}?` : type),
  isPresent: (value) => `${value} != null`,
  record({ name, members }) {
    const properties = members.map(({ type, name, isOptional, isList }) => {
      const note = isOptional && !type.endsWith('?') ? ' // optional' : '';
      return `public ${type} ${name} { get; set; }${isList && !isOptional ? ` = new ${type}();` : note}`;
    });
    return block(`public class ${name}`, properties);
  },
  construct: (type, values) => initialiser(type, entriesOf(values, ' = ')),
  list: (items, type) => initialiser(`List<${type}>`, items),
  constant: (type, name, value) => [`private static readonly ${type} ${name} = `, value, ';'],
  function({ name, parameters, returns = 'void', isPrivate, body }, writer) {
    const start = `${isPrivate ? 'private' : 'public'} static ${returns} ${name}`;
    return block(writer.call(start, ...parameters.map((each) => each.join(' '))), body);
  },
  reading: {
    helper(methods, writer) {
      for (const each of HELPER_NAMESPACES) writer.use(each);
      return `${HELPER}${methods}\n}`;
    },
    method: (name, type, value) => `public ${type} ${name}() => ${value};`,
    matching: 'Matching',
    input: (writer) => ({ type: using(writer, 'System.IO', 'Stream') }),
    standardInput: (writer) => using(writer, 'System', 'Console.OpenStandardInput()'),
    map(entries) {
      const items = entries.map(([key, value]) => ['[', key, '] = ', value]);
      return initialiser('Dictionary<string, string>', items);
    },
    ignoresDtd: true,
    lambda: (parameter, body) => [`${parameter} => `, body],
    optional: (type) => (VALUE_TYPES.includes(type) ? 'optional value' : 'optional'),
  },
  wrap: (name, members) => block(`public static class ${name}`, [members]),
};

const HELPER_NAMESPACES = words(`
  System System.Collections.Generic System.IO System.Linq System.Text.RegularExpressions System.Xml System.Xml.Linq`);

const HELPER = `/// <summary>An element or an attribute that is being read. Whatever is left unread is an error.</summary>
private sealed class XmlInput
{
    private readonly Dictionary<string, List<XmlInput>> unread = new Dictionary<string, List<XmlInput>>();
    private string path = "";
    private string text = "";

    /// <summary>Reads no DTD. Names get the prefix that is given for their namespace.</summary>
    public static XmlInput Parse(Stream input, Dictionary<string, string> prefixes)
    {
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null };
        using (var reader = XmlReader.Create(input, settings))
        {
            var document = new XmlInput();
            document.AddElement(XDocument.Load(reader, LoadOptions.PreserveWhitespace).Root, prefixes);
            return document;
        }
    }

    public T One<T>(string name, Func<XmlInput, T> read)
    {
        if (!unread.ContainsKey(name)) throw Error($"lacks {name}, but has [{string.Join(", ", unread.Keys)}]");
        if (unread[name].Count > 1) throw Error($"has more than one {name}");
        return All(name, read)[0];
    }

    public T Optional<T>(string name, Func<XmlInput, T> read) where T : class =>
        unread.ContainsKey(name) ? One(name, read) : null;

    public T? OptionalValue<T>(string name, Func<XmlInput, T> read) where T : struct =>
        unread.ContainsKey(name) ? One(name, read) : (T?)null;

    public List<T> All<T>(string name, Func<XmlInput, T> read)
    {
        var values = new List<T>();
        foreach (var child in unread.TryGetValue(name, out var children) ? children : new List<XmlInput>())
        {
            values.Add(read(child));
            if (child.unread.Count > 0) throw child.Error($"has the unknown {string.Join(", ", child.unread.Keys)}");
            if (child.ReadText().Trim() != "") throw child.Error("has unknown text");
        }
        unread.Remove(name);
        return values;
    }

    public string ReadText()
    {
        var value = text;
        text = "";
        return value;
    }

    private void AddElement(XElement element, Dictionary<string, string> prefixes)
    {
        var value = string.Concat(element.Nodes().OfType<XText>().Select(each => each.Value));
        var child = Add(NameOf(element.Name, prefixes), element.HasElements && value.Trim() == "" ? "" : value);
        foreach (var each in element.Attributes().Where(attribute => !attribute.IsNamespaceDeclaration))
        {
            child.Add("@" + (each.Name.NamespaceName == "" ? each.Name.LocalName : NameOf(each.Name, prefixes)), each.Value);
        }
        foreach (var each in element.Elements()) child.AddElement(each, prefixes);
    }

    private static string NameOf(XName name, Dictionary<string, string> prefixes) =>
        (prefixes.TryGetValue(name.NamespaceName, out var prefix) ? prefix : "{" + name.NamespaceName + "}") + name.LocalName;

    private XmlInput Add(string name, string value)
    {
        var child = new XmlInput { path = $"{path}/{name}", text = value };
        if (!unread.ContainsKey(name)) unread[name] = new List<XmlInput>();
        unread[name].Add(child);
        return child;
    }

    private FormatException Error(string fault) => new FormatException($"{(path == "" ? "The document" : path)} {fault}");

    /// <summary>Refuses a text that its type would change, as a number would 007.</summary>
    private string Matching(string pattern)
    {
        var value = ReadText().Trim();
        if (!Regex.IsMatch(value, $"^(?:{pattern})$")) throw Error($"has a value of another type: {value}");
        return value;
    }`;
