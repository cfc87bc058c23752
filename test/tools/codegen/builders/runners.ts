// Compiles and runs many generated programs at once, with one start of each compiler and runtime.
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { ROOT } from '../../../../scripts/run.mjs';
import { groovy4ClassPath } from '../../../support/groovy';

export const DEBIAN_JARS = '/usr/share/java';
const QUICK_START = '-XX:TieredStopAtLevel=1';
const PYTHON = '/usr/bin/python3';

/** Each runner prints NUL after each program, and the error in place of the output of one that fails. */
function runner(files, commands) {
  return async (programs) => {
    const cwd = mkdtempSync(join(tmpdir(), 'xen-builders-'));
    try {
      for (const [name, text] of Object.entries(files(programs, cwd))) {
        mkdirSync(join(cwd, name, '..'), { recursive: true });
        writeFileSync(join(cwd, name), text);
      }
      let output;
      for (const [command, ...args] of commands(programs)) {
        output = await promisify(execFile)(command, args, { cwd, maxBuffer: 1 << 30 }).catch((error) => {
          throw new Error(`${command} failed: ${`${error.stderr}${error.stdout}`.slice(0, 3000) || error.message}`);
        });
      }
      return output.stdout.split('\0').slice(0, -1);
    } finally {
      rmSync(cwd, { recursive: true });
    }
  };
}

const numbered = (programs, name, wrap = (code) => code) =>
  Object.fromEntries(programs.map((code, index) => [name(index), wrap(code, index)]));

const groovy = (classPath) =>
  runner(
    (programs) => ({
      ...numbered(programs, (index) => `p${index}.groovy`),
      'all.groovy': `${programs.length}.times {
        try { new GroovyShell().evaluate(new File("p\${it}.groovy").getText('UTF-8')) } catch (Throwable error) { print error }
        System.out.write(0)
        System.out.flush()
      }`,
    }),
    () => [['java', QUICK_START, '-cp', classPath(), 'groovy.ui.GroovyMain', 'all.groovy']],
  );

export const GROOVIES = { '2.4': groovy(() => `${DEBIAN_JARS}/groovy-all.jar`), '4': groovy(groovy4ClassPath) };

export function java(...jars) {
  const classPath = ['.', ...jars].join(delimiter);
  const source = (index) => `p${index}/BuildXml.java`;
  return runner(
    (programs) => ({
      ...numbered(programs, source, (code, index) => `package p${index}; ${code}`),
      'All.java': `class All { public static void main(String[] args) {
        ${programs.map((_, index) => `try { p${index}.BuildXml.main(args); } catch (Throwable e) { System.out.print(e); } System.out.write(0);`).join('\n')}
        System.out.flush();
      } }`,
    }),
    (programs) => [
      [
        'javac',
        `-J${QUICK_START}`,
        '-encoding',
        'UTF-8',
        '-cp',
        classPath,
        'All.java',
        ...programs.map((_, index) => source(index)),
      ],
      ['java', '-cp', classPath, 'All'],
    ],
  );
}

export const python = runner(
  (programs) => ({
    ...numbered(programs, (index) => `p${index}.py`),
    'all.py': `import runpy
for index in range(${programs.length}):
    try:
        runpy.run_path(f"p{index}.py")
    except Exception as error:
        print(ascii(error))
    print(end="\\0")`,
  }),
  () => [[PYTHON, 'all.py']],
);

export const csharp = runner(
  (programs) => ({
    ...numbered(
      programs,
      (index) => `p${index}.cs`,
      (code, index) => `namespace P${index} { ${code} }`,
    ),
    'All.cs': `using System; using System.Reflection;
      class All { static void Main() { for (var index = 0; index < ${programs.length}; index++) {
        var main = Type.GetType("P" + index + ".BuildXml").GetMethod("Main", BindingFlags.Static | BindingFlags.NonPublic);
        try { main.Invoke(null, null); } catch (Exception error) { Console.Write(error.InnerException.Message); }
        Console.Write('\\0');
      } } }`,
  }),
  () => [
    ['mcs', '-r:System.Xml.Linq', '-main:All', '-out:All.exe', '-recurse:*.cs'],
    ['mono', 'All.exe'],
  ],
);

/** Checks each program as strict TypeScript, then runs it as an ES module. */
export const typescript = runner(
  (programs, cwd) => {
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(ROOT, join(cwd, 'node_modules/xen-xml'));
    for (const name of ['xmlbuilder2', '@types'])
      symlinkSync(join(ROOT, 'node_modules', name), join(cwd, 'node_modules', name));
    return {
      ...numbered(programs, (index) => `p${index}.mjs`),
      ...numbered(
        programs,
        (index) => `p${index}.mts`,
        (code) => (code.includes('@returns {') ? '' : code),
      ),
      'tsconfig.json': JSON.stringify({
        compilerOptions: { strict: true, module: 'nodenext', types: ['node'], skipLibCheck: true, noEmit: true },
      }),
      'all.mjs': `for (let index = 0; index < ${programs.length}; index++) {
        await import(\`./p\${index}.mjs\`).catch((error) => console.log(String(error)));
        process.stdout.write('\\0');
      }`,
    };
  },
  () => [
    [process.execPath, join(ROOT, 'node_modules/typescript/bin/tsc')],
    [process.execPath, 'all.mjs'],
  ],
);

/** What libxml2 makes of each text, in a form that is equal for the same XML. */
export const canonical = runner(
  (texts) => ({ 'texts.json': JSON.stringify(texts) }),
  () => [[PYTHON, join(import.meta.dirname, 'canonical.py'), 'texts.json']],
);

/** These libraries are in no package. They run only when XEN_CLASSPATH names their classes. */
const UNPACKAGED = ['java-xmlbuilder2', 'java-jlibs', 'java-diffx', 'java-xgen', 'java-flapi'];
const { XEN_CLASSPATH } = process.env;

/** Each target, with the version of its language where there are two, and what runs its programs. */
export const RUNS = [
  ...['groovy-markup', 'groovy-streaming', 'groovy-node'].flatMap((target) =>
    Object.entries(GROOVIES).map(([version, run]) => [`${target} on ${version}`, run]),
  ),
  ['java-dom', java()],
  ['java-stax', java()],
  ['java-varargs', java()],
  ['java-fluent', java()],
  ['java-xmlbuilder', java(`${DEBIAN_JARS}/java-xmlbuilder.jar`)],
  ['java-jatl', java(`${DEBIAN_JARS}/jatl.jar`)],
  ['ts-xmlbuilder2', typescript],
  ['ts-xen', typescript],
  ['python-etree', python],
  ['python-lxml', python],
  ['csharp-linq', csharp],
  ...(XEN_CLASSPATH ? UNPACKAGED.map((target) => [target, java(XEN_CLASSPATH)]) : []),
];

export function firstDifference(built, wanted) {
  if (built.startsWith('not well-formed')) return built;
  let at = 0;
  while (built[at] === wanted[at]) at++;
  const around = (text) => JSON.stringify(text.slice(Math.max(at - 60, 0), at + 60));
  return `${around(built)} in place of ${around(wanted)}`;
}
