// Each takes the paths of files in a folder, and gives the errors of its compiler, one a line.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../../../scripts/run.mjs';

const JARS = '/usr/share/java';

function errorsOf(cwd, pattern, command, ...args) {
  const { stdout, stderr, status, error } = spawnSync(command, args, { cwd, encoding: 'utf8', maxBuffer: 1 << 28 });
  const errors = `${stdout}${stderr}`.split('\n').filter((line) => pattern.test(line));
  if (status !== 0 && errors.length === 0) throw new Error(`${command} failed: ${error ?? stderr}`);
  return errors;
}

export function javac(cwd, files) {
  const classPath = `${JARS}/java-xmlbuilder.jar:${JARS}/jatl.jar`;
  const options = ['-J-XX:TieredStopAtLevel=1', '-encoding', 'UTF-8', '-cp', classPath, '-d', 'classes'];
  return errorsOf(cwd, /: error:/, 'javac', ...options, ...files);
}

export function mcs(cwd, files) {
  const references = '-r:System.Xml.Linq,System.Data,System.Numerics,System.Runtime.Serialization';
  return errorsOf(cwd, /: error /, 'mcs', '-target:library', '-out:all.dll', references, ...files);
}

const COMPILE_GROOVY = `args.each { file ->
  def unit = new org.codehaus.groovy.control.CompilationUnit()
  unit.addSource(new File(file))
  try {
    unit.compile(org.codehaus.groovy.control.Phases.CLASS_GENERATION)
  } catch (Throwable error) {
    println "$file: error: \${error.toString().replaceAll(/\\s+/, ' ').take(400)}"
  }
}`;

export function groovyc(cwd, files) {
  const classPath = ['groovy-all', 'junit4'].map((name) => `${JARS}/${name}.jar`).join(':');
  const main = ['-XX:TieredStopAtLevel=1', '-cp', classPath, 'groovy.ui.GroovyMain'];
  return errorsOf(cwd, /: error:/, 'java', ...main, '-e', COMPILE_GROOVY, ...files);
}

/** It also reports a docstring that is no longer the first statement. */
const COMPILE_PYTHON = `import ast, sys
for file in sys.argv[1:]:
    try:
        source = open(file, encoding="utf-8").read()
        compile(source, file, "exec")
    except SyntaxError as error:
        print(f"{file}: error: {error}")
        continue
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, (ast.Module, ast.FunctionDef, ast.ClassDef)) and ast.get_docstring(node) is None:
            if any(isinstance(each, ast.Expr) and isinstance(each.value, ast.Constant) for each in node.body):
                print(f"{file}: error: a string stands alone, but is no docstring")`;

export function python(cwd, files) {
  return errorsOf(cwd, /: error:/, '/usr/bin/python3', '-I', '-c', COMPILE_PYTHON, ...files);
}

export function tsc(cwd, files) {
  mkdirSync(join(cwd, 'node_modules'), { recursive: true });
  const links = { 'xen-xml': ROOT, xmlbuilder2: join(ROOT, 'node_modules/xmlbuilder2') };
  for (const [name, path] of Object.entries(links))
    if (!existsSync(join(cwd, 'node_modules', name))) symlinkSync(path, join(cwd, 'node_modules', name));
  const compilerOptions = { strict: true, noEmit: true, skipLibCheck: true, module: 'preserve', types: [] };
  writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  return errorsOf(cwd, /: error /, process.execPath, join(ROOT, 'node_modules/typescript/bin/tsc'));
}
