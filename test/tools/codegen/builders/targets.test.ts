// Every target's code is compiled against the real library and run, and libxml2 compares its output with the input.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { convert } from '../../../../server/src/codegen/builders/convert';
import { parse } from '../../../../server/src/tree/parse';
import { SAMPLES } from '../../../unit/codegen/builders/samples';
import {
  AWKWARD_RECORDS,
  FRAGMENTS,
  generatedDocuments,
  generatedRecords,
  LARGE,
  NAMESPACES,
  SPACE_AS_CONTENT,
} from './documents';
import { canonical, firstDifference, RUNS } from './runners';

/** The warnings that excuse a difference, by target. Any other target has to be exact. */
const LOSSES = {
  'groovy-node': /Comments are|instructions are/,
  'java-diffx': /in the attribute/,
  'java-stax': /in the attribute/,
  'java-flapi': /instructions are|Text after/,
  'ts-xmlbuilder2': /several prefixes|earlier meaning/,
  'python-lxml': /several prefixes|earlier meaning/,
  'csharp-linq': /several prefixes|earlier meaning/,
};

const alternatingLoops = (xml, index) => ({ xml, loops: index % 2 === 0 });
const wrap = (content) => `<r xmlns:p="urn:p">${content}</r>`;

const CASES = [
  ...SAMPLES.map(({ path, loops }) => ({ xml: readFileSync(path, 'utf8'), loops })),
  ...generatedDocuments({ risky: false, count: 20 }).map(alternatingLoops),
  ...generatedDocuments({ risky: true, count: 40 }).map(alternatingLoops),
  { xml: '<r a="${x:-y}">${x:-y}<?go \u00a0x?></r>' },
  ...SPACE_AS_CONTENT.map(alternatingLoops),
  ...[...generatedRecords(12), ...AWKWARD_RECORDS].map((xml) => ({ xml, loops: true })),
  ...NAMESPACES.map((xml) => ({ xml })),
  ...LARGE,
  ...FRAGMENTS.map((content, index) => ({ xml: wrap(content), loops: index === 1, isFragment: true })),
];

/** Where a snippet stands, in each language. The helpers of Xen's own targets come from the program. */
const HOSTS = {
  groovy: (imports, code) => `${imports}\n${code}`,
  typescript: (imports, code) => `${imports}\n${code}`,
  python: (imports, code) => `${imports}\n${code}`,
  csharp: (imports, code) => `${imports} class BuildXml { static void Main() { ${code} } }`,
  java(imports, code, program) {
    const helper = /^ {4}\/\*\*[^]*/m.exec(program.code)?.[0];
    const main = `public static void main(String[] args) throws Exception { ${code} }`;
    return `${helper ? program.imports.join('') : imports} public class BuildXml { ${main} ${helper ?? '}'}`;
  },
};

function converted({ xml, loops, isFragment }, options) {
  const tree = parse(xml);
  return convert(tree, { ...options, loops }, isFragment ? tree.children(tree.rootElement) : 'document');
}

describe.each(RUNS)('%s', (name, run) => {
  const [target] = name.split(' ');

  test('programs rebuild the XML, or name the loss', async () => {
    const results = CASES.map((each) => converted(each, { target, form: 'program' }));
    const outputs = await run(results.map(({ code }) => code));
    const built = await canonical(
      outputs.map((output, index) => (CASES[index].isFragment ? wrap(output.trim()) : output)),
    );
    const wanted = await canonical(CASES.map(({ xml }) => xml));
    let exact = 0;
    results.forEach(({ warnings }, index) => {
      const input = CASES[index].xml.slice(0, 1500);
      expect(wanted[index]).not.toMatch(/^not well-formed/);
      const isExcused = warnings.some((warning) => LOSSES[target]?.test(warning));
      if (built[index] === wanted[index]) exact++;
      else if (isExcused) expect.soft(built[index], input).not.toMatch(/^not well-formed/);
      else expect.soft(firstDifference(built[index], wanted[index]), input).toBeUndefined();
    });
    expect(exact).toBeGreaterThan(CASES.length / 2);
  });

  test('snippets compile and run with their imports', async () => {
    const cases = CASES.filter(
      ({ xml, isFragment }, index) =>
        isFragment || xml === LARGE.at(-1).xml || index < SAMPLES.length || index % 7 === 0,
    );
    const programs = cases.map((each) => {
      const { code, imports, language } = converted(each, { target, statement: true });
      return HOSTS[language](imports.join('\n'), code, converted(each, { target, form: 'program' }));
    });
    expect(await run(programs)).toEqual(cases.map(() => ''));
  });
});
