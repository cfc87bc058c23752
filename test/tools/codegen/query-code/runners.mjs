// Runs generated programs with the real tools. Each runner takes many programs, and gives what each one prints.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { findProgram } from '../../../../scripts/run.mjs';
import { groovy4ClassPath } from '../../../support/groovy';

const MARK = '--- next program ---';
const ENVIRONMENT = { ...process.env, LC_ALL: 'C.UTF-8' };

const runIn = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env: ENVIRONMENT, encoding: 'utf8', stdio: 'pipe' });
const outputs = (printed) => printed.split(`${MARK}\n`).slice(1);

function writeAll(folder, texts, nameOf) {
  return texts.map((text, at) => (writeFileSync(join(folder, nameOf(at)), text), nameOf(at)));
}

const inGroovy = (command) => (folder, programs) => {
  const names = writeAll(folder, programs, (at) => `read${at}.groovy`);
  const script = `args.each { println '${MARK}'; try { new GroovyShell().evaluate(new File(it)) } catch (e) { println e } }`;
  writeFileSync(join(folder, 'all.groovy'), script);
  return outputs(runIn(folder, ...command(), 'all.groovy', ...names));
};

/** By tool: the target that it runs, and how. */
export const RUNNERS = {
  'Groovy 2': ['groovy', inGroovy(() => ['groovy'])],
  'Groovy 4': ['groovy', inGroovy(() => ['java', '-cp', groovy4ClassPath(), 'groovy.ui.GroovyMain'])],
  Java: ['java', inJava],
  'C#': ['csharp', inMono],
  lxml: ['python', (folder, programs) => programs.map((code) => runIn(folder, '/usr/bin/python3', '-c', code))],
  xmllint: ['xmllint', (folder, programs) => programs.map((code) => runIn(folder, 'sh', '-c', code))],
  Chromium: ['javascript', inBrowser],
};

/** One compiler run for all, each in a package of its own. */
function inJava(folder, programs) {
  programs.forEach((_, at) => mkdirSync(join(folder, `p${at}`)));
  const sources = programs.map((code, at) => `package p${at};\n${code}`);
  const names = writeAll(folder, sources, (at) => `p${at}/ReadXml.java`);
  const calls = programs.map((_, at) => `System.out.println("${MARK}"); p${at}.ReadXml.main(a);`).join('\n');
  writeFileSync(
    join(folder, 'All.java'),
    `class All { public static void main(String[] a) throws Exception { ${calls} } }`,
  );
  runIn(folder, 'javac', '-encoding', 'US-ASCII', 'All.java', ...names);
  return outputs(runIn(folder, 'java', 'All'));
}

function inMono(folder, programs) {
  const sources = programs.map((code, at) => `namespace P${at} {\n${code}}`);
  const names = writeAll(folder, sources, (at) => `Read${at}.cs`);
  const all = `using System; using System.Reflection;
    class All {
      static void Run(Type type) {
        Console.WriteLine("${MARK}");
        type.GetMethod("Main", BindingFlags.Static | BindingFlags.NonPublic).Invoke(null, null);
      }
      static void Main() { ${programs.map((_, at) => `Run(typeof(P${at}.ReadXml));`).join(' ')} }
    }`;
  writeFileSync(join(folder, 'All.cs'), all);
  runIn(folder, 'mcs', '-main:All', '-out:all.exe', 'All.cs', ...names);
  return outputs(runIn(folder, 'mono', 'all.exe'));
}

async function inBrowser(folder, programs) {
  const executablePath = process.env.CHROMIUM ?? findProgram('chromium', 'chromium-browser', 'google-chrome');
  const args = ['--host-resolver-rules=MAP * ~NOTFOUND', '--disable-background-networking'];
  const browser = await chromium.launch({ executablePath, args });
  try {
    const page = await browser.newPage();
    // Every request is answered from the folder, so none leaves the browser.
    await page.route('**', (route) => {
      const name = decodeURIComponent(new URL(route.request().url()).pathname.slice(1));
      return route.fulfill(name ? { body: readFileSync(join(folder, name)) } : { contentType: 'text/html', body: '' });
    });
    await page.goto('http://folder.test/');
    const printing = (code) =>
      `(async () => { let out = ''; const console = { log: (line) => (out += line + '\\n') };\n${code}\nreturn out; })()`;
    return await Promise.all(programs.map((code) => page.evaluate(printing(code))));
  } finally {
    await browser.close();
  }
}
