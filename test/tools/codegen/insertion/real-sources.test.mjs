// Code goes in at seeded places in real projects, several times into each file, and then the projects are compiled.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ROOT } from '../../../../scripts/run.mjs';
import { TARGETS } from '../../../../server/src/protocol';
import { folderWith } from '../../../support/folders.mjs';
import { insertInto } from '../../../support/insertion.mjs';
import { startServer } from '../../../support/server.mjs';
import { groovyc, javac, mcs, python, tsc } from './compilers.mjs';
import { debianSource } from './sources.mjs';

const SEED = Number(process.env.XEN_SEED ?? 1);
const PLACES = Number(process.env.XEN_PLACES ?? 300);
const XML = '<order xmlns="urn:shop" id="7"><item>Pen</item><note>see <b>this</b></note></order>';
const RECORDS =
  '<file xmlns="urn:a"><line on="2024-01-01"><price>1.50</price></line><line><n>1</n><line><n>2</n></line></line></file>';

const PROJECTS = {
  java: {
    folder: () => join(debianSource('commons-io'), 'src/main/java'),
    files: /\.java$/,
    targets: ['java-dom', 'java-stax', 'java-varargs', 'java-fluent', 'java-xmlbuilder', 'java-jatl'],
    compile: javac,
  },
  csharp: {
    folder: () => join(debianSource('newtonsoft-json'), 'Src/Newtonsoft.Json'),
    files: /\.cs$/,
    targets: ['csharp-linq'],
    compile: mcs,
  },
  groovy: {
    folder: () => debianSource('groovy'),
    files: /^(?:src\/spec\/test|subprojects\/groovy-(?:json|xml|console)\/src\/(?:main|test))\/.*\.groovy$/,
    targets: ['groovy-markup', 'groovy-streaming', 'groovy-node'],
    compile: groovyc,
  },
  python: {
    folder: () =>
      join(
        '/usr/lib',
        readdirSync('/usr/lib').find((name) => /^python3\.\d+$/.test(name)),
      ),
    files: /^(?:(?:asyncio|email|http|logging|unittest)\/)?[a-z]\w+\.py$/,
    targets: ['python-etree', 'python-lxml'],
    compile: python,
  },
  typescript: {
    folder: () => join(ROOT, 'node_modules/ajv/lib'),
    files: /\.ts$/,
    targets: ['ts-xmlbuilder2', 'ts-xen'],
    compile: tsc,
    // Elsewhere, a literal is often a type of its own.
    literal: /(?<=Error\()"[^"\\]*"/,
  },
};

/** A plain literal that is an argument or an operand. */
const LITERAL = /(?<=^[^"'/#*@]*[(,=+] ?)"[^"\\$]+"(?=[,);]| \+|$)/;

/** Each takes a line, and gives it with a mark, or nothing if that does not suit the line. */
const MARKS = [
  (line) => `¦\n${line}`,
  (line) => `${/^\s*/.exec(line)[0]}¦\n${line}`,
  (line) => line.replace(/^\s*/, '$&¦'),
  (line) => `${line}¦`,
  (line) => /"\w|\/\/ ?\w|# \w/.test(line) && line.replace(/"\w|\/\/ ?\w|# \w/, '$&¦'),
  (line, literal) => literal.test(line) && line.replace(literal, '«"<a><b>x</b></a>"»'),
  (line, literal) => literal.test(line) && line.replace(literal, '"«<a>" + 1 + "</a>»"'),
];

/** The numbers of the lines inside functions, by indentation alone, so that Xen's own parsers have no say. */
function linesInFunctions(lines, language) {
  const depthOf = (line) => line.search(/\S/);
  const head =
    language === 'python'
      ? /^\s*(?:async )?def .*:$/
      : /^\s*(?!(?:if|for|foreach|while|switch|catch|else|new|using|lock|return)\b)[\w<>[\],.? ]+ \w+\(.*\)[\w\s,:<>|[\]]*\{?$/;
  return lines.flatMap((line, at) => {
    const opens = language === 'python' || line.endsWith('{') ? at : lines[at + 1]?.trim() === '{' && at + 1;
    if (!head.test(line) || opens === false) return [];
    const length = lines
      .slice(opens + 1)
      .findIndex((each) => /^\s*[^\s#]/.test(each) && depthOf(each) <= depthOf(line));
    const body = Array.from({ length: Math.max(length, 0) }, (_, offset) => opens + 1 + offset);
    return body.filter((each) => lines[each].trim() !== '');
  });
}

/** A string of several lines may hold what looks like a literal. */
const isInTextBlock = (fixture) => fixture.slice(0, fixture.search(/[¦«]/)).split(/"""|'''/).length % 2 === 0;

/** A value there would have to be of the type that the code expects. */
const isInOpenList = (fixture) => /[,([]\s*¦\s*[)\]}]/.test(fixture);

let server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

test.each(Object.keys(PROJECTS))('%s still compiles, and few places are refused', async (language) => {
  const { folder, files: pattern, targets, compile, literal = LITERAL } = PROJECTS[language];
  const names = readdirSync(folder(), { recursive: true })
    .filter((name) => pattern.test(name))
    .sort();
  const texts = Object.fromEntries(
    names.map((name) => [name, readFileSync(join(folder(), name), 'utf8').replace(/^\uFEFF/, '')]),
  );
  const { root, write } = folderWith(texts);
  const faulty = compile(root, names).join('\n');
  const sound = names.filter((name) => !faulty.includes(name));
  expect(sound.length).toBeGreaterThan(names.length / 2);

  const numbers = fc.sample(fc.noBias(fc.nat()), { seed: SEED, numRuns: PLACES * 400 }).values();
  const any = (choices) => choices[numbers.next().value % choices.length];
  const refused = [];
  for (let count = 0; count < PLACES;) {
    const name = any(sound);
    const eol = /\r?\n/.exec(texts[name])[0];
    const lines = texts[name].split(/\r?\n/);
    const mark = any(MARKS);
    const at = any(linesInFunctions(lines, language).filter((each) => mark(lines[each], literal)));
    if (at === undefined || /[¦«»]/.test(texts[name])) continue;
    const fixture = lines.with(at, mark(lines[at], literal).replace('\n', eol)).join(eol);
    if (isInOpenList(fixture) || (fixture.includes('«') && isInTextBlock(fixture))) continue;
    count++;
    const { file, error } = await insertInto(server, fixture, any(targets), fixture.includes('¦') ? { text: XML } : {});
    if (error) refused.push(`${name}:${at + 1}: ${error.message} ${mark(lines[at], literal)}`);
    else write(name, (texts[name] = file));
  }

  // Types and functions go in from any line, also twice into one file.
  for (let count = 0, name; count < PLACES / 15; count++) {
    if (count % 4 !== 1) name = any(sound);
    if (/[¦«»]/.test(texts[name])) continue;
    const lineEnds = [...texts[name].matchAll(/\r?\n/g)].map(({ index }) => index);
    const at = any(lineEnds);
    const target = any(targets);
    const as = TARGETS.find(({ id }) => id === target).hasClasses && count % 3 > 0 ? 'classes' : 'function';
    // Files of one package cannot have classes of one name.
    const text = RECORDS.replaceAll('file', `file${count}`);
    const fixture = `${texts[name].slice(0, at)}¦${texts[name].slice(at)}`;
    const { file, error } = await insertInto(server, fixture, target, { text, as, name });
    if (error) refused.push(`${name}: ${error.message}`);
    else write(name, (texts[name] = file));
  }

  console.log(`${language}: ${refused.length} of ${PLACES} places refused`);
  const errors = compile(root, names).filter((error) => sound.some((name) => error.includes(name)));
  expect(errors).toEqual([]);
  expect(refused.length / PLACES, refused.join('\n')).toBeLessThan(0.05);
});
