// A snippet goes into a file that already has its names, once and twice. The whole file is then compiled and run.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { insertInto } from '../../../support/insertion.mjs';
import { startServer } from '../../../support/server.mjs';
import { canonical, RUNS } from '../builders/runners';

const XML = `<order xmlns:id="urn:id"><name>x</name><total><id:line n="1"/><id:line n="2"/><id:line n="3"/></total>
<getTitle/><br/><br/><br/><note>see <b>this</b><![CDATA[!]]></note></order>`;
const VARIABLES = 'xml writer builder root document fragment xGen dom order total lines row ns idNs id_ns maker'.split(
  ' ',
);

const groovyClass = (head, members) => `
class Base { def total(Closure body) {} }
${head} {
    ${members}
    def build(${VARIABLES.join(', ')}) {
        HERE
    }
}
new Report().build(${VARIABLES.map(() => 'null').join(', ')})`;

/** HERE marks the place. The names that the targets import mean something else in each file. */
const FILES = {
  groovy: [
    groovyClass('class Report', "def id = 1; def note = { }; def name(String text) {}; def 'b'(text) {}"),
    `class MarkupBuilder {}\nclass StreamingMarkupBuilder {}\n${VARIABLES.map((name) => `def ${name} = 1`).join('\n')}\nHERE`,
    'class Base { def total(Closure body) {} }\nSPLIT class Report extends Base { def build() {\nHERE\n} }\nnew Report().build()',
    "class Report { String title; def getId() {}\ndef 'b'(text) {}\ndef build() {\nHERE\n} }\nnew Report().build()",
    'new groovy.json.JsonBuilder().report {\nHERE\n}',
    'def glob = ~/.*\\/*/\ndef name(text) {}\ndef xml = 1, end = /a*/\nHERE',
  ],
  java: [
    `import javax.swing.text.Document;
    import javax.swing.text.*;
    public class BuildXml {
      static class Html {} static class StringWriter {} static class XMLBuilder {} static class XMLDocument {}
      public static void main(String[] args) throws Exception {
        Document text; Element part; class DomCalls {}
        int ${VARIABLES.join(', ')};
        HERE
      }
      static void elem(int i) {} static class Xml {}
    }`,
  ],
  typescript: [`const create = 1, elem = 2;\nfunction attr() {}\nlet ${VARIABLES.join(', ')};\nHERE\nexport {};`],
  python: [
    `_ = E = ET = etree = ElementMaker = ${VARIABLES.join(' = ')} = 1\nHERE\nassert {_, E, ET, etree, ElementMaker, ${VARIABLES.join(', ')}} == {1}`,
  ],
  csharp: [`class BuildXml { static void Main() {\nint ${VARIABLES.join(', ')};\nHERE\n} }`],
};

/** How to print what a target's variable holds. */
const PRINTS = {
  'groovy-node': (xml) => `println groovy.xml.XmlUtil.serialize(${xml}).replaceAll(/\\s*\\n\\s*/, '')`,
  groovy: (xml) => `println ${xml}`,
  'java-dom': (xml) => printDom(xml),
  'java-flapi': (xml) => printDom(xml),
  'java-xmlbuilder': (xml) => printDom(`${xml}.getDocument()`),
  'java-xmlbuilder2': (xml) => printDom(`${xml}.getDocument()`),
  'java-xgen': (xml) => printDom(`${xml}.getRoot()`),
  java: (xml) => `System.out.println(${xml});`,
  typescript: (xml) => `console.log(${xml}.toString());`,
  'python-lxml': (xml) => `print(__import__("lxml.etree").etree.tostring(${xml}, encoding="unicode"))`,
  python: (xml) => `print(__import__("xml.etree.ElementTree").etree.ElementTree.tostring(${xml}, encoding="unicode"))`,
  csharp: (xml) => `System.Console.WriteLine(${xml});`,
};

const printDom = (node) => `javax.xml.transform.TransformerFactory.newInstance().newTransformer().transform(
  new javax.xml.transform.dom.DOMSource(${node}), new javax.xml.transform.stream.StreamResult(System.out));`;

let server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

/** The code goes in on the line above HERE. Gives the file, and the variable that holds the XML. */
async function inserted(file, target) {
  // What stands before SPLIT is in another file.
  const [, other = '', own] = /^([^]*SPLIT)?([^]*)/.exec(file);
  const params = { text: XML, loops: true };
  const result = await insertInto(server, own.replace('HERE', `¦\n${commentIn(target)}HERE`), target, params);
  const destination = { text: own.replace('HERE', ''), offset: own.indexOf('HERE') };
  const { variable } = await server.request('xen/convert', { ...params, target, statement: true, destination });
  return [other + result.file.replace(`${commentIn(target)}HERE`, 'HERE'), variable];
}

const commentIn = (target) => (target.startsWith('python') ? '#' : '//');

describe.each(RUNS)('%s', (name, run) => {
  const [target] = name.split(' ');
  const language = target.startsWith('ts') ? 'typescript' : target.split('-')[0];

  test('a snippet keeps clear of the names in its file', async () => {
    const print = PRINTS[target] ?? PRINTS[language];
    const programs = [];
    for (const file of FILES[language]) {
      const once = await inserted(file, target);
      for (const [program, variable] of [once, await inserted(once[0], target)]) {
        programs.push(program.replace('HERE', () => print(variable)).replace('SPLIT', ''));
      }
    }
    // Two targets are not exact in mixed content.
    const comparable = (xml) => (/flapi|groovy-node/.test(target) ? xml.replace(/<note>.*<\/note>/, '<note/>') : xml);
    const [wanted, ...built] = await canonical([XML, ...(await run(programs))].map(comparable));
    expect(built).toEqual(programs.map(() => wanted));
  });
});
