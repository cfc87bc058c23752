// JavaScript gets its types as JSDoc.
import { words } from '../names';
import { braces, type Doc, lines, SPACE } from '../writing/printer';
import { type DataSyntax, entriesOf, importing, type ScalarSyntax } from './syntax';

function jsDoc(tags: string[]): Doc {
  return lines(['/**', ...tags.map((tag) => ` * ${tag}`), ' */']);
}

export const typescriptData: DataSyntax = {
  notTypes: words(`
    Array Boolean Comment Date Document Element Error Event File Function Location Map Math Node Number Object Promise
    Range Record RegExp Request Response ReturnType Set String Symbol Text URL`),
  // Every object has these, so none would seem to lack one.
  notMembers: words('constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf'),
  scalars() {
    const time = (shorten: string): ScalarSyntax => ({
      type: () => 'Date',
      parse: (text) => `new Date(${text})`,
      format: (value) => `${value}.toISOString()${shorten}`,
    });
    const format = (value: string): string => `String(${value})`;
    // There is no decimal type, and a Date has no zone of its own. Such values stay text.
    return {
      text: { type: () => 'string' },
      integer: { type: () => 'number', parse: (text) => `Number(${text})`, format, pattern: '0|-?[1-9][0-9]{0,14}' },
      boolean: { type: () => 'boolean', parse: (text) => `${text} === 'true'`, format },
      date: time('.slice(0, 10)'),
      offsetDateTime: {
        ...time(".replace('.000Z', 'Z')"),
        pattern: '[0-9-]{10}T[0-9:]{8}([.][0-9]{3})?(Z|[+-][0-9:]{5})',
        respells: /\.000|[^Z]$/,
      },
    };
  },
  listOf: (type) => `${type}[]`,
  nullable: (type) => type,
  isPresent: (value) => `${value} !== undefined`,
  record({ name, members }, writer) {
    const tags = members.map(({ name, type, isOptional }) => `@property {${type}} ${isOptional ? `[${name}]` : name}`);
    if (writer.destination.isJavaScript) return jsDoc([`@typedef {object} ${name}`, ...tags]);
    const fields = members.map(({ name, type, isOptional }) => `${name}${isOptional ? '?' : ''}: ${type};`);
    return braces(`interface ${name}`, fields);
  },
  construct: (_type, values, writer) => writer.list('{', entriesOf(values), '}', SPACE),
  list: (items, _type, writer) => writer.list('[', items, ']'),
  constant: (_type, name, value) => [`const ${name} = `, value, ';'],
  function({ name, parameters, returns = 'void', body }, writer) {
    const { isJavaScript } = writer.destination;
    const list = parameters.map(([type, each]) => (isJavaScript ? each : `${each}: ${type}`));
    const head = writer.call(`function ${name}`, ...list);
    if (!isJavaScript) return braces([head, `: ${returns}`], body);
    const tags = [...parameters.map(([type, each]) => `@param {${type}} ${each}`), `@returns {${returns}}`];
    return lines([jsDoc(tags), braces(head, body)]);
  },
  reading: {
    helper(methods, writer) {
      const source = `${importing(HELPER, ['xmlbuilder2.create'], writer)}${methods}\n}`;
      return source.replace(writer.destination.isJavaScript ? /«[^»]*»/g : /[«»]/g, '');
    },
    method: (name, type, value) => `${name}()«: ${type}» {\n        return ${value};\n    }`,
    matching: 'this.#matching',
    input: () => ({ type: 'string' }),
    standardInput: (writer) =>
      `new TextDecoder('utf-8', { fatal: true }).decode(${writer.use('node:fs.readFileSync')}(0))`,
    map: (entries, writer) => writer.list('{', entriesOf(entries), '}', SPACE),
    ignoresDtd: true,
    lambda: (parameter, body) => [`(${parameter}) => `, body],
  },
};

/** What stands between « and » is only for TypeScript. */
const HELPER = `/** An element or an attribute that is being read. Whatever is left unread is an error. */
class XmlInput {
    #path = '';
    #text = '';
    #unread = new Map«<string, XmlInput[]>»();

    /** Reads no DTD. Names get the prefix that is given for their namespace. */
    static parse(xml«: string», prefixes«: Record<string, string>»)«: XmlInput» {
        if (!/^\\s*</.test(xml)) throw new Error('The text is not XML');
        if (xml.includes('<!ENTITY')) throw new Error('The document declares an entity, which xmlbuilder2 does not expand');
        const nameOf = ({ namespaceURI, localName }«: { namespaceURI: string | null; localName: string }») =>
            (prefixes[namespaceURI ?? ''] ?? \`{\${namespaceURI ?? ''}}\`) + localName;
        const addElement = (parent«: XmlInput», element«: Element») => {
            const nodes = Array.from(element.childNodes);
            const elements = Array.from(element.children);
            const texts = nodes.filter((node) => node.nodeType === node.TEXT_NODE || node.nodeType === node.CDATA_SECTION_NODE);
            const text = texts.map((node) => node.nodeValue).join('');
            const child = parent.#add(nameOf(element), elements.length > 0 && !text.trim() ? '' : text);
            for (const each of Array.from(element.attributes)) {
                if (!/^xmlns(:|$)/.test(each.name)) child.#add(\`@\${each.namespaceURI ? nameOf(each) : each.name}\`, each.value);
            }
            for (const each of elements) addElement(child, each);
        };
        const document = new XmlInput();
        addElement(document, create({ skipWhitespaceOnlyText: false }, xml).root().node« as unknown as Element»);
        return document;
    }

    one«<T>»(name«: string», read«: (input: XmlInput) => T»)«: T» {
        const count = this.#unread.get(name)?.length ?? 0;
        if (count === 0) throw this.#error(\`lacks \${name}, but has [\${Array.from(this.#unread.keys())}]\`);
        if (count > 1) throw this.#error(\`has more than one \${name}\`);
        return this.all(name, read)[0]«!»;
    }

    optional«<T>»(name«: string», read«: (input: XmlInput) => T»)«: T | undefined» {
        return this.#unread.has(name) ? this.one(name, read) : undefined;
    }

    all«<T>»(name«: string», read«: (input: XmlInput) => T»)«: T[]» {
        const children = this.#unread.get(name) ?? [];
        this.#unread.delete(name);
        return children.map((child) => {
            const value = read(child);
            if (child.#unread.size > 0) throw child.#error(\`has the unknown \${Array.from(child.#unread.keys())}\`);
            if (child.readText().trim()) throw child.#error('has unknown text');
            return value;
        });
    }

    readText()«: string» {
        const text = this.#text;
        this.#text = '';
        return text;
    }

    #add(name«: string», text«: string»)«: XmlInput» {
        const child = new XmlInput();
        child.#path = \`\${this.#path}/\${name}\`;
        child.#text = text;
        if (!this.#unread.get(name)?.push(child)) this.#unread.set(name, [child]);
        return child;
    }

    #error(fault«: string»)«: Error» {
        return new Error(\`\${this.#path || 'The document'} \${fault}\`);
    }

    /** Refuses a text that its type would change, as a number would 007. */
    #matching(pattern«: string»)«: string» {
        const text = this.readText().trim();
        if (!new RegExp(\`^(?:\${pattern})$\`).test(text)) throw this.#error(\`has a value of another type: \${text}\`);
        // A Date would take 30 February for a day in March.
        const day = /^\\d{4}-\\d\\d-\\d\\d/.exec(text)?.[0];
        if (day && !new Date(day).toJSON()?.startsWith(day)) throw this.#error(\`has no valid date: \${text}\`);
        return text;
    }`;
