import { expect, test } from 'vitest';
import { embeddedXml } from '../../../server/src/shared/embedded-xml';
import { LANGUAGES } from '../../../server/src/languages';
import { importInsertion } from '../../../server/src/languages/reading/imports';

/** The file once it has the imports. The code goes in at |. */
function withImports(language, file, imports) {
  const lines = file.split('\n');
  const insertion = importInsertion(
    LANGUAGES[language].imports,
    file.replace('|', ''),
    imports,
    lines.findIndex((line) => line.includes('|')),
  );
  if (insertion) lines[insertion.line] = insertion.text + lines[insertion.line];
  return lines.join('\n');
}

const JAVA = ['import a.B;'];
const TS = ["import { attr, elem } from 'xen-xml';"];

test.each([
  ['java', '|', JAVA, 'import a.B;\n\n|'],
  ['java', '/* c */\npackage p;\n\nclass A {\n|}', JAVA, '/* c */\npackage p;\n\nimport a.B;\n\nclass A {\n|}'],
  ['java', '/** Doc */\nclass A {\n|}', JAVA, 'import a.B;\n\n/** Doc */\nclass A {\n|}'],
  ['java', '// Licence\n\nclass A {\n|}', JAVA, '// Licence\n\nimport a.B;\n\nclass A {\n|}'],
  ['java', 'import a.*;\n|', JAVA, 'import a.*;\n|'],
  ['java', 'import a.Bc;\n// import a.B;\n|', JAVA, 'import a.Bc;\nimport a.B;\n// import a.B;\n|'],
  ['groovy', '#!/bin/groovy\nx()\n|', ['import a.B'], '#!/bin/groovy\n\nimport a.B\n\nx()\n|'],
  ['groovy', 'import a.B;\n|', ['import a.B'], 'import a.B;\n|'],
  [
    'csharp',
    'namespace N {\n  using S;\n\n|}',
    ['using S;', 'using S.X;'],
    'namespace N {\n  using S;\n  using S.X;\n\n|}',
  ],
  ['python', '"""Doc\n"""\nx = 1\n|', ['import sys'], '"""Doc\n"""\n\nimport sys\n\nx = 1\n|'],
  ['python', 'from m import (\n  A,\n)\n\n|', ['from m import A, B'], 'from m import (\n  A,\n)\nfrom m import B\n\n|'],
  ['python', '|\nimport sys', ['import sys'], 'import sys\n\n|\nimport sys'],
  [
    'typescript',
    'import {\n  elem,\n} from "xen-xml";\n\n|',
    TS,
    'import {\n  elem,\n} from "xen-xml";\nimport { attr } from \'xen-xml\';\n\n|',
  ],
  ['typescript', 'exports.a = 1;\n|', TS, "const { attr, elem } = require('xen-xml');\n\nexports.a = 1;\n|"],
  [
    'typescript',
    "import { attr, elem } from '../codegen/builders/xen-xml';\n\n|",
    TS,
    `import { attr, elem } from '../codegen/builders/xen-xml';\n${TS}\n\n|`,
  ],
  ['typescript', "'use client';\n\n|", TS, `'use client';\n\n${TS}\n\n|`],
  [
    'typescript',
    "const a = require('a');\n\n|",
    TS,
    "const a = require('a');\nconst { attr, elem } = require('xen-xml');\n\n|",
  ],
])('%s: %j gets what it lacks', (language, file, imports, expected) => {
  expect(withImports(language, file, imports)).toBe(expected);
});

test('a long banner of comments is searched in one pass', () => {
  const file = `${'// a // b /* c */\n/* d */\n'.repeat(200)}class A {\n|}`;
  expect(withImports('java', file, JAVA)).toBe(`import a.B;\n\n${file}`);
});

test.each([
  ['<a x="\\n"/>', '<a x="\\n"/>'],
  ['"<a x=\\"1\\">" +\n  "\\u00e9\\n</a>"', '<a x="1">é\n</a>'],
  ['"""\n  <a x="1"/>\n"""', '\n  <a x="1"/>\n'],
  ['`<a/>`', '<a/>'],
  ['"<a>" + name + "</a>"', undefined],
  ['a < b && c > d', undefined],
  ['', undefined],
])('the XML in the selection %j', (selected, xml) => expect(embeddedXml(selected)).toBe(xml));
