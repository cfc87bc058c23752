// Where the code goes. test/tools compiles it.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { insertInto } from '../../../support/insertion.mjs';
import { startServer } from '../../../support/server.mjs';

let server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

const TARGETS = {
  java: 'java-dom',
  groovy: 'groovy-node',
  python: 'python-etree',
  ts: 'ts-xmlbuilder2',
  cs: 'csharp-linq',
};
const STATEMENTS = {
  java: /(?:Document \w+;\s*try \{\s*)?Document document = [^]*?appendChild\(a2?\);(?:\s*aXml = [^]*?Exception\(e2?\);\s*\})?/,
  groovy: /def builder = .*\s*def root = .*/,
  python: /root = ET.Element\("a"\)\s*root.text = "x"/,
  ts: /const xml = create\(\);\s*xml\.ele.*/,
  cs: /var xml = new XElement\("a", "x"\);/,
};
const IMPORTS = /^(?:import (?:javax|org\.w3c|xml\.|\{ create).*|using System\.Xml\.Linq;)\r?\n(?:\r?\n)?/gm;

/** The file, with CODE for the builder's statements and without its imports. */
async function outline(language, fixture, options) {
  const { file, error } = await insertInto(server, fixture, TARGETS[language], options);
  return error ? error.message : file.replace(IMPORTS, '').replace(STATEMENTS[language], 'CODE');
}

const inMethod = (body) => `class A {\n  void f() {\n${body}\n  }\n}`;

test.each([
  ['java', inMethod('    a(); // b,\n¦\n    c();'), inMethod('    a(); // b,\n    CODE\n    c();')],
  ['java', inMethod('    a();¦ // b'), inMethod('    a(); // b\n    CODE')],
  ['java', inMethod('    a("b¦c",\n      d);\n    e();'), inMethod('    a("bc",\n      d);\n    CODE\n    e();')],
  ['java', inMethod('    /* a ¦\n     */\n    b();'), inMethod('    /* a \n     */\n    CODE\n    b();')],
  ['java', inMethod('    // a\n    return "¦";'), inMethod('    CODE\n    // a\n    return "";')],
  ['java', inMethod('    for (;;) a();¦'), inMethod('    CODE\n    for (;;) a();')],
  ['java', inMethod('    for (;;) break;¦'), inMethod('    for (;;) break;\n    CODE')],
  ['java', inMethod('    if (a) return; else throw b;¦'), inMethod('    CODE\n    if (a) return; else throw b;')],
  ['java', inMethod('    if (a) ¦b();'), inMethod('    if (a) b();\n    CODE')],
  ['java', inMethod('    int a = b +\n¦\n      (c);'), inMethod('    int a = b +\n\n      (c);\n    CODE')],
  ['java', inMethod('    a()\n¦'), inMethod('    a()\n    CODE')],
  ['java', 'class A {\n  A() {¦\n    this(1);\n  }\n}', 'class A {\n  A() {\n    this(1);\n    CODE\n  }\n}'],
  ['java', 'class A {\n  void f() {¦}\n}', inMethod('    CODE')],
  [
    'java',
    inMethod('    switch (a) {\n      case 1:\n        break;¦\n      default:\n    }'),
    inMethod('    switch (a) {\n      case 1:\n        CODE\n        break;\n      default:\n    }'),
  ],
  ['groovy', '¦package a\n\nb()', 'package a\nCODE\n\nb()'],
  ['groovy', 'a.each { n ->\n¦\n  b n\n}', 'a.each { n ->\n  CODE\n  b n\n}'],
  ['groovy', 'a.each { ¦n ->\n  b n\n}', 'a.each { n ->\n  b n\n}\nCODE'],
  ['groovy', "a.collect {\n  'b¦c'\n}", "a.collect {\n  CODE\n  'bc'\n}"],
  ['groovy', 'def f() {\n ¦\n}', 'def f() {\n CODE\n}'],
  ['groovy', 'a.collect {\n  it * 2¦\n}', 'a.collect {\n  CODE\n  it * 2\n}'],
  ['groovy', '¦plugins {\n  a()\n}\nb()', 'plugins {\n  a()\n}\nCODE\nb()'],
  ['groovy', 'def a = 3 >¦\n  2', 'def a = 3 >\n  2\nCODE'],
  ['groovy', 'def a = new int[] {1, ¦2}', 'def a = new int[] {1, 2}\nCODE'],
  [
    'groovy',
    'switch (a) {\n  case 1 -> b\n  ¦\n  default -> c\n}',
    'switch (a) {\n  case 1 -> b\n  \n  default -> c\n}\nCODE',
  ],
  ['ts', 'a();\n/** Doc */\n¦function b() {}', 'a();\nCODE\n/** Doc */\nfunction b() {}'],
  ['groovy', 'n++\n¦\nb()', 'n++\nCODE\nb()'],
  ['groovy', 'a()\n¦\n  .b()\nc()', 'a()\n\n  .b()\nCODE\nc()'],
  ['groovy', 'if (a)\n¦\n  b()\nelse\n  c()', 'if (a)\n\n  b()\nelse\n  c()\nCODE'],
  ['groovy', "def a = ~/['{]/\n¦\nb('}')", "def a = ~/['{]/\nCODE\nb('}')"],
  ['groovy', "def 'a b'() {\n  given:\n  ¦\n}", "def 'a b'() {\n  given:\n  CODE\n}"],
  ['groovy', 'def a =¦\n  b', 'def a =\n  b\nCODE'],
  ['python', 'def f():\n    a()\n¦\n    b()', 'def f():\n    a()\n    CODE\n    b()'],
  ['python', 'def f():\n    a()\n¦\n\nb()', 'def f():\n    a()\n    CODE\n\nb()'],
  ['python', 'def f():\n    return\n¦\nb()', 'def f():\n    return\nCODE\nb()'],
  ['python', 'def f():\n    a()\n\n¦\nb()', 'def f():\n    a()\n\nCODE\nb()'],
  ['python', 'if a:\n\tb()\n\t¦\nc()', 'if a:\n\tb()\n\tCODE\nc()'],
  ['python', 'if a:\n  b()\n¦\nelse:\n  c()', 'if a:\n  b()\n  CODE\nelse:\n  c()'],
  ['python', 'def f():\n¦\n', 'def f():\n    CODE\n'],
  ['python', 'def f():\n  ¦\n  """Doc"""\n  a()', 'def f():\n  \n  """Doc"""\n  CODE\n  a()'],
  ['python', 'if a: ¦b()\nc()', 'if a: b()\nCODE\nc()'],
  ['python', 'a();¦ b()\nc()', 'a(); b()\nCODE\nc()'],
  ['ts', 'function f() {\n  return\n¦\n}', 'function f() {\n  CODE\n  return\n\n}'],
  ['ts', 'a\n¦\n;[b].c()', 'a\n\n;\nCODE\n[b].c()'],
  ['ts', 'a()\n¦\n  .b()', 'a()\n\n  .b()\nCODE'],
  ['ts', 'a(`${b¦}`);', 'a(`${b}`);\nCODE'],
  ['ts', 'function f(): void;¦\nfunction f() {}', 'function f(): void;\nfunction f() {}\nCODE'],
  ['cs', inMethod('    a()\n¦\n    b();'), inMethod('    a()\n    CODE\n    b();')],
  ['cs', 'A();\n\nclass B {}\n¦', 'A();\n\nCODE\nclass B {}\n'],
  [
    'cs',
    inMethod('    if (a) b();\n#if C\n    else if (d) e();\n#endif\n¦\n    else f();'),
    inMethod('    if (a) b();\n#if C\n    else if (d) e();\n#endif\n\n    else f();\n    CODE'),
  ],
  [
    'cs',
    inMethod('#if A\n    b();\n#else\n    c();¦\n#endif'),
    inMethod('#if A\n    b();\n#else\n    c();\n    CODE\n#endif'),
  ],
])('%s: statements in %j', async (language, fixture, expected) => {
  expect(await outline(language, fixture)).toBe(expected);
});

test.each([
  ['groovy', 'println ¦', 'CODE\nprintln root'],
  ['groovy', 'post a: 1,\n  body: ¦', 'CODE\npost a: 1,\n  body: root'],
  ['python', 'if a:\n  e()\n  # b\n  c(d=[¦])', 'if a:\n  e()\n  CODE\n  # b\n  c(d=[root])'],
  ['python', 'a = ¦\nb = 1', 'CODE\na = root\nb = 1'],
  ['ts', 'const a = ¦\nb = 1', 'CODE\nconst a = xml\nb = 1'],
  ['ts', 'const a: string = ¦;', 'CODE\nconst a: string = xml.end({ headless: true });'],
  ['ts', 'let a: string;\na = ¦;', 'let a: string;\nCODE\na = xml.end({ headless: true });'],
  ['cs', inMethod('    return ¦'), inMethod('    return new XElement("a", "x");')],
  ['groovy', 'def f() throws A {\n  b(¦)\n}', 'def f() throws A {\n  CODE\n  b(root)\n}'],
  ['ts', 'send(«old()»);', 'CODE\nsend(xml);'],
  ['cs', inMethod('    var a = ¦\n    B();'), inMethod('    var a = new XElement("a", "x");\n    B();')],
  ['cs', inMethod('    B(¦)'), inMethod('    B(new XElement("a", "x"))')],
])('%s: an expression in %j', async (language, fixture, expected) => {
  expect(await outline(language, fixture, { text: '<a>x</a>' })).toBe(expected);
});

test.each([
  ['groovy', 'a = b ?: ¦', 'a = b ?: buildA()'],
  ['groovy', 'class B {\n  def c = ¦\n}', 'class B {\n  def c = buildA()\n\n  static'],
  ['groovy', '@Field def a = ¦', '@Field def a = buildA()'],
  ['groovy', 'steps {\n  write text: ¦\n}', 'write text: buildA()'],
  ['groovy', 'def "a b"() {\n  then:\n  1 * c.d(¦)\n}', '1 * c.d(buildA())'],
  ['groovy', 'class B {\n  String c = ¦\n}', 'static String buildA()'],
  ['groovy', 'while (a(¦)) b()', 'while (a(buildA())) b()'],
  ['groovy', 'def f(a = ¦) {}', 'def f(a = buildA()) {}'],
  ['python', 'a = [¦ for b in c]', '    return root\n\n\na = [build_a() for b in c]'],
  ['python', '@a\nclass B:\n  c = ¦', '  return root\n\n\n@a\nclass B:\n  c = build_a()'],
  ['python', 'if a: b(¦)', 'if a: b(build_a())'],
  ['ts', 'a(() => ¦);', '}\n\na(() => buildA());'],
  ['ts', 'a?.b(¦);', 'a?.b(buildA());'],
  [
    'java',
    'class B {\n  B() {\n    super(¦);\n  }\n}',
    'super(buildA());\n  }\n\n  private static Document buildA() {',
  ],
  ['java', 'enum B {\n  C(¦)\n}', 'C(buildA())\n  ;\n\n  private static Document buildA() {'],
])('%s: a function for %j', async (language, fixture, expected) => {
  expect(await outline(language, fixture)).toContain(expected);
});

test.each([
  ['java', '¦package a;\nclass B {}', /^Statements cannot stand here/],
  ['java', 'class B {\n  ¦\n}', /^Statements cannot stand here/],
  ['python', 'class B:\n  a = 1\n  ¦\n  b = 2', /^Statements cannot stand here/],
  ['ts', 'declare module "a" {\n  const b = ¦;\n}', /^Only a constant/],
  ['java', '@A(«"<a/>"») class B {}', /^Only a constant/],
  ['java', 'class B { static final String C = «"<a/>"»; @A(C) int d; }', /^Only a constant/],
  ['cs', 'class B { const string C = «"<a/>"»; }', /^Only a constant/],
  ['java', inMethod('final String a = «"<a/>"»; switch (b) { case a: }'), /^Only a constant/],
  ['ts', 'a = «"<a/>"» as const;', /^Only a constant/],
  ['groovy', "a = [«'<a/>'»: 1]", /^Only a constant/],
  ['groovy', "interface B { String C = «'<a/>'» }", /^Only a constant/],
  ['cs', inMethod('FormattableString.Invariant(«$"<a>{b}</a>"»);'), /^Only a constant/],
  ['ts', 'html«`<a/>`»;', /^Only a literal/],
  ['groovy', 'a {\n  b(c,\n  ¦ d e\n}', /syntax error/],
])('%s: %j is refused, with the code for the clipboard', async (language, fixture, reason) => {
  const { edits, error, code } = await insertInto(server, fixture, TARGETS[language]);
  expect([edits, error.message, code]).toEqual([
    [],
    expect.stringMatching(reason),
    expect.stringMatching(/["']a["']|\.a\(/),
  ]);
});

test('a selection that cuts through the syntax is not replaced', async () => {
  expect(await outline('ts', 'if (a) {\n  «b();\n}\nc();»', { text: '<a>x</a>' })).toMatch(/^The selection is neither/);
});

test('a second insertion, with a tab stop of the first selected, leaves that value alone', async () => {
  const fixture = "const xml = create();\nxml.ele('a').txt('«x»');\n";
  const { file } = await insertInto(server, fixture, 'ts-xmlbuilder2', { text: '<b/>' });
  expect(file).toContain(".txt('x');\nconst xml2 = create2();\nxml2.ele('b');\n");
});

test.each([
  ['java-dom', '/* c */\npackage p;\n\nclass A {{¦}}', /^\/\* c \*\/\npackage p;\n\nimport [^]*Element;\n\nclass/],
  ['java-dom', '/** Doc */\nclass A {{¦}}', /^import [^]*;\n\n\/\*\* Doc/],
  ['java-dom', '// Copyright\n// more\nclass A {{¦}}', /^\/\/ Copyright\n\/\/ more\n\nimport /],
  ['java-dom', 'import javax.xml.parsers.*;\nimport org.w3c.dom.*;\nclass A {{¦}}', /dom\.\*;\nclass/],
  ['groovy-markup', '¦#!/bin/groovy\nx()', /^#!\/bin\/groovy\n\nimport groovy.xml.MarkupBuilder\n\ndef writer/],
  ['python-lxml', '"""\nfrom lxml.builder import E\n"""\n¦', /"""\n\nfrom lxml.builder import E\n\nroot/],
  ['python-lxml', 'from lxml.builder import (\n  E,\n)\n¦', /^from lxml.builder import \(\s+E,\s\)\nroot = E.a/],
  ['python-lxml', 'a()\n¦\nfrom lxml.builder import E', /^from lxml.builder import E\n\na\(\)\nroot/],
  ['ts-xen', "const a = require('a')({\n  b,\n});\n¦", /\}\);\nconst \{ elem \} = require\('xen-xml'\);\n/],
  ['python-lxml', '\uFEFFa(¦)', /^\uFEFFfrom lxml/],
  ['groovy-markup', 'a:\nfor (b in c) {¦}', /^import /],
  ['ts-xen', "'use client';\n¦", /^'use client';\n\nimport \{ elem \}/],
  ['csharp-linq', '#if A\nusing System.Xml.Linq;\n#endif\nB();¦', /#endif\n\nusing System.Xml.Linq;\n\nB/],
])('%s: the imports of %j', async (target, fixture, expected) => {
  expect((await insertInto(server, fixture, target)).file).toMatch(expected);
});

test.each([
  ['a.cjs', '¦', /^const \{ elem \} = require/],
  ['a.mjs', "a(require('b'));¦", /^import \{ elem \}/],
])('the name %s decides the kind of module', async (name, fixture, expected) => {
  expect((await insertInto(server, fixture, 'ts-xen', { name, languageId: 'javascript' })).file).toMatch(expected);
});

test('the code has the line ends and the indentation of the file, and its values are tab stops', async () => {
  const fixture = 'class A {\r\n\tvoid f() throws Exception {\r\n¦\r\n\t}\r\n}\r\n';
  const { file, edits } = await insertInto(server, fixture, 'java-xmlbuilder', {
    text: '<a b="1"><c>2</c></a>',
    tabStops: true,
  });
  expect(file).toContain(
    '{\r\n\t\tXMLBuilder builder = XMLBuilder.create("a").a("b", "1")\r\n\t\t\t.e("c").t("2").up();\r\n\t}',
  );
  expect(edits.flatMap(({ newText, values }) => values.map((span) => newText.slice(...span)))).toEqual(['1', '2']);
});

test.each([
  ['python', 'a = «f"<{b}/>"»', /^Select the XML/],
  ['python', 'a = «f"<a {b}/>"»', /not well-formed.*only as text/],
  ['python', 'a = «f"<a><!--{b}--></a>"»', /^A value stands in the comment/],
  ['groovy', 'a = «"<a xmlns=\'$b\'/>"»', /^A value stands in a namespace/],
  ['groovy', 'a = "Sent «<a/>» today"', /only a part of its string/],
  ['ts', 'a = «"<a>" + b + "</a>"».trim();', /takes only a part of this sum/],
  ['python', 'a = «"<a>" + b or c + "</a>"»', /takes only a part of this sum/],
  ['python', 'a = «b"<a>" + b + b"</a>"»', /^A builder writes text/],
  ['ts', "a = «`<a>${b.replace(/}/g, '')}</a>`»;", /cannot tell where a value/],
])('%s: no builder can give the string in %j', async (language, fixture, reason) => {
  expect(await outline(language, fixture)).toMatch(reason);
});

test('a warning says what is escaped from now on, and what is not', async () => {
  const warningsOf = async (fixture) => (await insertInto(server, fixture, 'python-etree')).warnings;
  expect(await warningsOf('a = «f"<a>{rows}</a>"»')).toEqual([expect.stringMatching(/^The builder escapes rows\./)]);
  expect(await warningsOf('a = «"<a>%(b)s</a>"» % c')).toEqual([expect.stringMatching(/values are not escaped/)]);
});

test.each([
  ['python', 'a = «"<a>%s 5%%</a>"» % b.c', 'a = build_a("%s" % b.c)'],
  ['python', 'a = «"<a>%s</a>"» % (b).upper()', ' % (b).upper()'],
  ['java', inMethod('a(String.format(«"<a>%2$s%1$s</a>"», b(), c()));'), 'buildA(), b(), c())'],
  ['java', inMethod('Object[] b; a(String.format(«"<a>%s</a>"», b));'), 'buildA(), b)'],
  ['java', inMethod('a(«"<a>" + ++b + c++ + "</a>"»);'), 'a(buildA(++b, c++));'],
  ['groovy', `a(«"<a>\${b('}')}</a>"»)`, "a(buildA(b('}')))"],
  ['groovy', "a(~/it's/, «'<a/>'»)", "a(~/it's/, writer.toString())"],
  ['python', 'a(«"<a>x</a>\\n"»)', 'encoding="unicode") + "\\n"\na(xml_text)'],
  ['python', 'dedent(«"""\n  <a>x\n    y</a>"""»)', '"x\\n  y"'],
  ['python', 'a = «"<a>{}{x!r}</a>"».format(b(1, 2), x=c)', 'a = build_a(b(1, 2), "{!r}".format(c))'],
  ['python', 'a = «"<a>{}</a>"».format(*b)', '.format(*b)'],
  ['java', inMethod('a(String.format(«"<a>%2$s%1$s</a>"», b, c));'), 'a(buildA(c, b));'],
  ['java', inMethod('a(String.format(«"<a>%1$s%1$s</a>"», b()));'), 'a(String.format(buildA(), b()));'],
])('%s: the string in %j', async (language, fixture, expected) => {
  expect(await outline(language, fixture)).toContain(expected);
});

test('bare XML in a file of code is replaced', async () => {
  expect(await outline('python', 'a = «<a>x</a>»')).toBe('CODE\na = root');
  expect((await insertInto(server, 'a = «<a b="c"/>»', 'python-lxml')).file).toMatch(/\na = E.a\(b="c"\)$/);
});

test.each([false, true])(
  'a warning names the carriage returns that a string loses in C#, with loops: %s',
  async (loops) => {
    const fixture = 'string s = «"<r><a>1&#13;</a><a>2</a><a>3</a></r>"»;';
    const { warnings } = await insertInto(server, fixture, 'csharp-linq', { loops });
    expect(warnings).toEqual([expect.stringContaining('carriage returns')]);
  },
);

test('a target of another language is an error', async () => {
  const { error } = await insertInto(server, '¦', 'java-dom', { languageId: 'python' });
  expect(error.message).toBe('The target java-dom writes Java, which is not the language of this file.');
});

test.each([
  ['java', 'class A {\n  int a;\n¦\n  int b;\n}', 'class A {\n  int a;\n\n  FUNCTION\n\n  int b;\n}'],
  ['java', inMethod('    a("¦");'), 'class A {\n  void f() {\n    a("");\n  }\n\n  FUNCTION\n}'],
  ['java', '¦package p;\n', 'package p;\n\nfinal class AXml {\n    FUNCTION\n}'],
  ['java', 'interface A {\n¦\n}', 'These declarations cannot stand in an interface. Put the cursor in a class.'],
  ['cs', 'namespace N\n{\n  ¦\n}', 'namespace N\n{\n    public static class AXml\n    {\n        FUNCTION\n    }\n}'],
  ['python', '¦"""Doc."""\nx = 1\n', '"""Doc."""\n\n\nFUNCTION\n\n\nx = 1\n'],
  ['python', 'x = 1\n\n\ndef f():\n    ¦\n    pass\n', 'x = 1\n\n\nFUNCTION\n\n\ndef f():\n    \n    pass\n'],
  ['ts', 'let a;\nsend(«"<a>1</a>"»);\n', 'let a;\n\nFUNCTION\n\nsend("<a>1</a>");\n'],
])('in %s, a function for %j goes where declarations may stand', async (language, fixture, expected) => {
  const file = await outline(language, fixture, { as: 'function' });
  const FUNCTION = /(?:public static \w+|function) buildA[^]*?\n *\}|def build_a[^]*?return root/i;
  expect(file.replace(FUNCTION, 'FUNCTION').trim()).toBe(expected.trim());
});
