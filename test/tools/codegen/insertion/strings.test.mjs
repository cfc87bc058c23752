// A string of XML becomes builder code. The program is run, and has to print the XML with its values escaped.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { insertInto } from '../../../support/insertion.mjs';
import { startServer } from '../../../support/server.mjs';
import { canonical, RUNS } from '../builders/runners';

const VALUE = String.raw`"<&amp; $$ \"x\""`;
const ESCAPED = '&lt;&amp;amp; $$ &quot;x&quot;';
const ORDER = `<order id="${ESCAPED}"><to>Dear ${ESCAPED}, {a} $b &amp;c;</to><n>7</n></order>`;
const FIXED = '<a xmlns="urn:a"><b c="1">x</b></a>';
const DECLARED = `<?xml version="1.0"?><!--c-->${FIXED}`;

const inJava = (body, members = '') => `public class BuildXml {
  ${members}
  public static void main(String[] args) {
    String name = ${VALUE};
    ${body}
  }
}`;
const inCSharp = (body) => `class BuildXml { static void Main() {\nvar name = ${VALUE};\n${body}\n} }`;
const inGroovy = (body) => `def name = '<&amp; $$ "x"'\n${body}`;
const joined = String.raw`"<order id=\"" + name + "\"><to>Dear " + name + ", {a} $b &amp;c;</to><n>" + (3 + 4) + "</n></order>"`;
const percent = String.raw`"<order id=\"%s\"><to>Dear %s, {a} $b &amp;c;</to><n>%.0f</n></order>"`;
const braces = String.raw`"<order id=\"{0}\"><to>Dear {0}, {{a}} $b &amp;c;</to><n>{1:SPEC}</n></order>"`;
const quoted = (xml) => JSON.stringify(xml);

/** Each file, with the XML that it prints. */
const FILES = {
  java: [
    [inJava(`System.out.println(String.format(«${percent}», name, name.trim(), Math.max(7.2, 0)));`), ORDER],
    [inJava(`System.out.println(«${percent}».formatted(name, name, 7.2));`), ORDER],
    [inJava(`System.out.println(«${joined}»);`), ORDER],
    [inJava('System.out.println(XML);', `static final String XML = «${quoted(FIXED)}»;`), FIXED],
    [inJava(`Runnable show = () -> System.out.println(«"""\n      ${DECLARED}\n      """»);\nshow.run();`), DECLARED],
    [inJava(`String text = ¦;\nSystem.out.println(text);`), '<a>x</a>'],
  ],
  groovy: [
    [
      inGroovy(
        '[name].each { println «"""<order id="$it"><to>Dear ${it}, {a} \\$b &amp;c;</to><n>${3 + 4}</n></order>"""» }',
      ),
      ORDER,
    ],
    [`String text = '«${DECLARED}»'\nprintln text.trim()`, DECLARED],
    [`@groovy.transform.CompileStatic class A { String f() { «'${FIXED}'» } }\nprintln new A().f()`, FIXED],
    [`@groovy.transform.TypeChecked String f() { return «'${FIXED}'» }\nprintln f()`, FIXED],
    [`println «"""\n  |<a xmlns="urn:a">\n  |  <b c="\${1}">x</b>\n  |</a>"""».stripMargin()`, FIXED],
  ],
  python: [
    [`name = ${VALUE}\nprint(«${percent}» % (name, name, 7.2))`, ORDER],
    [`name = ${VALUE}\nprint(«${braces.replace('1:SPEC', 'n:.0f')}».format(name, n=7.2))`, ORDER],
    [
      `name = ${VALUE}\nprint(«f"""<order id="{name}"><to>Dear {name!s}, {{a}} $b &amp;c;</to><n>{7.2:.0f}</n></order>"""»)`,
      ORDER,
    ],
    [`root = 1\nprint(«'<a xmlns="urn:a">'\n  '<b c="1">x</b></a>'».strip())`, FIXED],
    [`print(«b'${DECLARED}'».decode())`, DECLARED],
    [`print("<r>" + «'<b/><d/>'» + "</r>")`, '<r><b/><d/></r>'],
  ],
  typescript: [
    [
      `const name = ${VALUE};\nconsole.log(«\`<order id="\${name}"><to>Dear \${name}, {a} $b &amp;c;</to><n>\${3 + 4}</n></order>\`»);`,
      ORDER,
    ],
    [`console.log(«'${DECLARED}'».trim());`, DECLARED],
  ],
  csharp: [
    [inCSharp(`System.Console.WriteLine(string.Format(«${braces.replace('SPEC', 'F0')}», name, 7.2));`), ORDER],
    [inCSharp(`System.Console.WriteLine(«${joined}»);`), ORDER],
    [
      inCSharp(
        'System.Console.WriteLine(«$@"<order id=""{name}""><to>Dear {name}, {{a}} $b &amp;c;</to><n>{7.2:F0}</n></order>"»);',
      ),
      ORDER,
    ],
    [inCSharp(`string text = «${quoted(DECLARED)}»;\nSystem.Console.WriteLine(text);`), DECLARED],
    [inCSharp('System.Console.WriteLine("<r>" + «"<b/><d/>"» + "</r>");'), '<r><b/><d/></r>'],
  ],
};

let server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

describe.each(RUNS)('%s', (name, run) => {
  const [target] = name.split(' ');
  const language = target.startsWith('ts') ? 'typescript' : target.split('-')[0];

  test('a string stands where a string stood, and its values are escaped', async () => {
    const programs = [];
    for (const [fixture] of FILES[language]) {
      // The runner takes each file both as JavaScript and as TypeScript, so the parameters get types by default values.
      const { file, error } = await insertInto(
        server,
        fixture,
        target,
        language === 'typescript' ? { languageId: 'javascript' } : {},
      );
      expect(error).toBeUndefined();
      programs.push(file.replace(/(?<=function \w+\()(\w+), (\w+)/, "$1 = '', $2 = 0"));
    }
    const outputs = await run(programs);
    expect(await canonical(outputs), outputs.join()).toEqual(await canonical(FILES[language].map(([, xml]) => xml)));
  });
});
