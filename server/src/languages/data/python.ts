import { words } from '../names';
import { below, lines } from '../writing/printer';
import { type DataSyntax, entriesOf, importing, type ScalarSyntax } from './syntax';

/** A second's fraction is written with six digits or not at all, and UTC as Z. */
const RESPELLED_TIME = /\.(?:\d{1,5}|0{6})(?!\d)|[+-]00:00$/;

export const pythonData: DataSyntax = {
  notTypes: words('Callable Decimal E ET ElementMaker Exception IO QName TypeVar ValueError XmlInputValue'),
  // In the body of a class, a member hides the name from those after it.
  notMembers: words('bool datetime field int list str'),
  notVariables: words('dataclass datetime field re'),
  scalars(writer) {
    const time = (type: string, fix = ''): ScalarSyntax => ({
      type: () => `${writer.use('datetime')}.${type}`,
      parse: (text) => `${writer.use('datetime')}.${type}.fromisoformat(${text})`,
      format: (value) => `${value}.isoformat()${fix}`,
      respells: RESPELLED_TIME,
    });
    const decimal = (): string => writer.use('decimal.Decimal');
    return {
      text: { type: () => 'str' },
      integer: { type: () => 'int', parse: (text) => `int(${text})`, format: (value) => `str(${value})` },
      decimal: { type: decimal, parse: (text) => `${decimal()}(${text})`, format: (value) => `f"{${value}:f}"` },
      boolean: {
        type: () => 'bool',
        parse: (text) => `${text} == "true"`,
        format: (value) => `str(${value}).lower()`,
        literal: (text) => (text === 'true' ? 'True' : 'False'),
      },
      date: time('date'),
      dateTime: time('datetime'),
      offsetDateTime: time('datetime', '.replace("+00:00", "Z")'),
    };
  },
  listOf: (type) => `list[${type}]`,
  nullable: (type) => `${type} | None`,
  isPresent: (value) => `${value} is not None`,
  record({ name, members }, writer) {
    const fields = members.map(({ name, type, isOptional, isList, isDeclaredLater }) => {
      const declared = `${name}: ${isDeclaredLater ? `"${type}"` : type}`;
      if (isOptional) return `${declared} = None`;
      return isList ? `${declared} = ${writer.use('dataclasses.field')}(default_factory=list)` : declared;
    });
    const body = fields.length > 0 ? lines(fields) : 'pass';
    return lines([`@${writer.use('dataclasses.dataclass')}(kw_only=True)`, [`class ${name}:`, below([body])]]);
  },
  construct: (type, values, writer) => writer.call(type, ...entriesOf(values, '=')),
  list: (items, _type, writer) => writer.list('[', items, ']'),
  constant: (_type, name, value) => [`${name} = `, value],
  function({ name, parameters, returns = 'None', body }, writer) {
    const head = writer.call(`def ${name}`, ...parameters.map(([type, each]) => `${each}: ${type}`));
    return [head, returns && ` -> ${returns}`, ':', below(body)];
  },
  reading: {
    helper: (methods, writer) => importing(HELPER.replace(/\bT\b/g, 'XmlInputValue'), HELPER_IMPORTS, writer) + methods,
    method: (name, type, value) => `def ${name}(self) -> ${type}:\n        return ${value}`,
    matching: 'self._matching',
    input: (writer) => ({ type: `str | ${writer.use('typing.IO')}[bytes]` }),
    standardInput: (writer) => `${writer.use('sys')}.stdin.buffer`,
    map: (entries, writer) => writer.list('{', entriesOf(entries), '}'),
    passMethod: (helper, method) => `${helper}.${method}`,
    lambda: (parameter, body) => [`lambda ${parameter}: `, body],
  },
};

const HELPER_IMPORTS = ['re', 'collections.abc.Callable', 'typing.IO', 'typing.TypeVar', 'xml.etree.ElementTree as ET'];
const HELPER = `T = TypeVar("T")


class XmlInput:
    """An element or an attribute that is being read. Whatever is left unread is an error."""

    def __init__(self, path: str = "", text: str = "") -> None:
        self._path = path
        self._text = text
        self._unread: dict[str, list[XmlInput]] = {}

    @staticmethod
    def parse(source: str | IO[bytes], prefixes: dict[str, str]) -> "XmlInput":
        """Reads nothing outside the document. Names get the prefix that is given for their namespace."""

        def name_of(tag: str) -> str:
            uri, _, local = tag.lstrip("{").rpartition("}")
            return prefixes.get(uri, "{" + uri + "}") + local

        def add_element(parent: XmlInput, element: ET.Element) -> None:
            text = (element.text or "") + "".join(each.tail or "" for each in element)
            child = parent._add(name_of(element.tag), "" if len(element) and text.isspace() else text)
            for key, value in element.items():
                child._add("@" + (name_of(key) if key.startswith("{") else key), value)
            for each in element:
                add_element(child, each)

        document = XmlInput()
        add_element(document, ET.parse(source).getroot())
        return document

    def one(self, name: str, read: Callable[["XmlInput"], T]) -> T:
        if name not in self._unread:
            raise self._error(f"lacks {name}, but has {list(self._unread)}")
        if len(self._unread[name]) > 1:
            raise self._error(f"has more than one {name}")
        return self.all(name, read)[0]

    def optional(self, name: str, read: Callable[["XmlInput"], T]) -> T | None:
        return self.one(name, read) if name in self._unread else None

    def all(self, name: str, read: Callable[["XmlInput"], T]) -> list[T]:
        values = []
        for child in self._unread.pop(name, []):
            values.append(read(child))
            if child._unread:
                raise child._error(f"has the unknown {list(child._unread)}")
            if child.read_text().strip():
                raise child._error("has unknown text")
        return values

    def read_text(self) -> str:
        text, self._text = self._text, ""
        return text

    def _add(self, name: str, text: str) -> "XmlInput":
        child = XmlInput(f"{self._path}/{name}", text)
        self._unread.setdefault(name, []).append(child)
        return child

    def _error(self, fault: str) -> ValueError:
        return ValueError(f"{self._path or 'The document'} {fault}")

    def _matching(self, pattern: str) -> str:
        """Refuses a text that its type would change, as a number would 007."""
        text = self.read_text().strip()
        if not re.fullmatch(pattern, text):
            raise self._error(f"has a value of another type: {text}")
        return text`;
