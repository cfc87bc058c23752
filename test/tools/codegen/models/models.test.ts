// Functions and classes are compiled against the real libraries and run, and libxml2 compares their output.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { convertSamples } from '../../../../server/src/codegen/models/convert';
import { TARGETS } from '../../../../server/src/protocol';
import { parse } from '../../../../server/src/tree/parse';
import { folderWith } from '../../../support/folders.mjs';
import { SAMPLES } from '../../../unit/codegen/builders/samples';
import { FRAGMENTS, generatedDocuments, generatedRecords } from '../builders/documents';
import { canonical, firstDifference, RUNS, typescript } from '../builders/runners';
import { EXACT, EXACT_AS_FUNCTION, LARGE } from './samples';

const COUNT = Number(process.env.XEN_COUNT ?? 4);
const OTHERS = [
  ...SAMPLES.map(({ path }) => readFileSync(path, 'utf8')),
  ...generatedDocuments({ risky: true, count: COUNT }),
  ...generatedRecords(COUNT),
].filter((xml) => xml.length < 10_000);
const STANDARD_INPUT = {
  'System.in': (path) => `new java.io.FileInputStream(${path})`,
  'sys.stdin.buffer': (path) => path,
  'Console.OpenStandardInput()': (path) => `File.OpenRead(${path})`,
  'readFileSync(0)': (path) => `readFileSync(${path})`,
};

const generate = (samples, options) =>
  convertSamples(
    [samples].flat().map((xml) => [parse(xml), 'document']),
    options,
  );
const wrap = (content) => `<r xmlns:p="urn:p">${content}</r>`;

/** The programs share one process, so each reads a file in place of standard input. */
function reading(code, xml) {
  const path = JSON.stringify(folderWith({ 'in.xml': xml }).path('in.xml'));
  const [input, file] = Object.entries(STANDARD_INPUT).find(([each]) => code.includes(each));
  return code.replace(input, () => file(path));
}

/** Only a case with a warning may differ, and the first `exact` may not. */
async function expectRebuilt(outputs, cases, results, exact) {
  const [built, wanted] = [await canonical(outputs), await canonical(cases)];
  cases.forEach((xml, at) => {
    if (built[at] === wanted[at]) return;
    const about = `${xml.slice(0, 1000)}\n${outputs[at].slice(0, 500)}`;
    if (at >= exact && results[at].warnings.length > 0) expect.soft(built[at], about).not.toMatch(/^not well-formed/);
    else expect.soft(firstDifference(built[at], wanted[at]), about).toBeUndefined();
  });
}

describe.each(RUNS)('%s', (name, run) => {
  const [target] = name.split(' ');

  test('a function rebuilds its sample, or names the loss', async () => {
    const exact = [
      ...(/^(?:java-dom|groovy-markup)/.test(target) ? LARGE : []),
      ...EXACT,
      ...EXACT_AS_FUNCTION.filter((xml) => target !== 'java-flapi' || !xml.startsWith('<p>')),
    ];
    const options = { target, as: 'function', form: 'program' };
    const fragments = FRAGMENTS.filter((each) => /<\w/.test(each)).map(wrap);
    const results = [
      ...[...exact, ...OTHERS].map((xml) => generate(xml, options)),
      ...fragments.map(parse).map((tree) => convertSamples([[tree, tree.children(tree.rootElement)]], options)),
    ];
    const outputs = await run(results.map(({ code }) => code));
    const whole = outputs.map((output, at) => (at < exact.length + OTHERS.length ? output : wrap(output.trim())));
    await expectRebuilt(whole, [...exact, ...OTHERS, ...fragments], results, exact.length);
  });

  if (!TARGETS.find(({ id }) => id === target).hasClasses) return;
  const options = { target, as: 'classes', form: 'program' };

  test('classes rebuild their sample, or name the loss', async () => {
    const exact = target === 'java-dom' ? [LARGE[0], ...EXACT] : EXACT;
    const cases = [...exact, ...OTHERS.filter((xml) => !xml.includes('<!ENTITY'))];
    const results = cases.map((xml) => generate(xml, options));
    await expectRebuilt(
      await run(results.map(({ code }, at) => reading(code, cases[at]))),
      cases,
      results,
      exact.length,
    );
  });

  test('classes read other documents of their shape, and drop nothing in silence', async () => {
    const order = (content, more = '') => `<order xmlns="urn:o"${more}>${content}</order>`;
    const line = (qty, more = '') => `<line><qty>${qty}</qty>${more}</line>`;
    const { code } = generate(
      [order(`<to>a</to>${line(1)}`), order(`<to>b</to>${line(2, '<due>2024-01-01</due>')}${line(3)}`)],
      options,
    );
    const other = order(`<to>é &amp;lt; $x</to>${line(0)}${line(-7, '<due>1999-12-31</due>')}${line(9)}`);
    const secret = folderWith({ 'secret.txt': 'classified' }).uri('secret.txt');
    const refused = [
      [order(`<to/>${line(1, '<discount/>')}`), 'discount'],
      [order('<to/>', ' rush="1"'), '@rush'],
      [order('<to><b/></to>'), '/order/to has the unknown'],
      [order(line(1)), 'lacks to'],
      [order('<to/><to/>'), 'more than one to'],
      [order('<to/>stray'), 'unknown text'],
      [order(`<to/>${line('007')}`), '/order/line/qty has a value of another type: 007'],
      ['<order><to/></order>', '{}order'],
      ...(target.startsWith('ts') ? [[order(`<to/>${line(1, '<due>2024-02-30</due>')}`), 'no valid date']] : []),
    ];
    const external = `<!DOCTYPE order [<!ENTITY e SYSTEM "${secret}">]>${order('<to>&e;</to>')}`;
    const inputs = [other, external, ...refused.map(([xml]) => xml)];
    const [rebuilt, withEntity, ...errors] = await run(inputs.map((xml) => reading(code, xml)));
    expect(await canonical([rebuilt])).toEqual(await canonical([other]));
    expect(withEntity).toMatch(/entity/i);
    expect(withEntity).not.toContain('classified');
    expect(errors).toEqual(refused.map(([, message]) => expect.stringContaining(message)));
  });
});

test('the snippets for TypeScript pass its strict checks', async () => {
  const forms = [
    { target: 'ts-xmlbuilder2', as: 'classes' },
    { target: 'ts-xmlbuilder2', as: 'function' },
    { target: 'ts-xen', as: 'function' },
  ];
  const snippets = forms.flatMap((options) => EXACT.map((xml) => generate(xml, options)));
  const outputs = await typescript(snippets.map(({ imports, code }) => `${imports.join('\n')}\n${code}`));
  // Node itself cannot run them.
  expect(outputs.filter((output) => !/^$|^SyntaxError/.test(output))).toEqual([]);
});
