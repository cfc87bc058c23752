// Runs the test of each NAME.xml on every variant in the folder NAME, with one start of the real tool for all.
// Each runner gives the message of each failure, or '' for a pass, by NAME/VARIANT.
import { execFile } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { groovy4ClassPath } from '../../../support/groovy.ts';

const JUNIT = ['jupiter-api', 'jupiter-engine', 'platform-commons', 'platform-engine', 'platform-launcher']
  .map((name) => `junit-${name}`)
  .concat('opentest4j', 'apiguardian-api')
  .map((name) => `/usr/share/java/${name}.jar`)
  .join(':');
const QUICK_START = '-XX:TieredStopAtLevel=1';

const run = (cwd, command, ...args) =>
  promisify(execFile)(command, args, { cwd, env: { ...process.env, LC_ALL: 'C.UTF-8', JAVA_OPTS: QUICK_START } });

function outcomesIn(folder, names) {
  const files = names.flatMap((name) => readdirSync(join(folder, name)).map((file) => `${name}/${file}`));
  const variants = files.filter((file) => !file.endsWith('.out'));
  return Object.fromEntries(variants.map((file) => [file, readFileSync(join(folder, `${file}.out`), 'utf8')]));
}

const GROOVY_MAIN = `
  for (name in args) {
    def test = new GroovyShell().parse(new File(name + '.groovy'))
    for (variant in new File(name).listFiles()) {
      new File(name + '.xml').bytes = variant.bytes
      def message = ''
      try { test.run() } catch (AssertionError error) { message = error.message }
      new File(variant.path + '.out').setText(message, 'UTF-8')
    }
  }`;

const inGroovy = (command) => async (folder, tests) => {
  for (const [name, code] of Object.entries(tests)) writeFileSync(join(folder, `${name}.groovy`), code);
  writeFileSync(join(folder, 'all.groovy'), GROOVY_MAIN);
  await run(folder, ...command(), 'all.groovy', ...Object.keys(tests));
  return outcomesIn(folder, Object.keys(tests));
};

const JAVA_MAIN = `
  import java.nio.file.*;
  import org.junit.platform.engine.discovery.DiscoverySelectors;
  import org.junit.platform.launcher.core.*;
  import org.junit.platform.launcher.listeners.*;

  class All {
    public static void main(String[] names) throws Exception {
      var launcher = LauncherFactory.create();
      for (String name : names) {
        var request = LauncherDiscoveryRequestBuilder.request().selectors(DiscoverySelectors.selectPackage(name)).build();
        for (var variant : new java.io.File(name).listFiles()) {
          Files.write(Path.of(name + ".xml"), Files.readAllBytes(variant.toPath()));
          var listener = new SummaryGeneratingListener();
          launcher.execute(request, listener);
          var summary = listener.getSummary();
          String message = summary.getTestsSucceededCount() == 1 ? "" : summary.getFailures().get(0).getException().toString();
          Files.writeString(Path.of(variant + ".out"), message);
        }
      }
    }
  }`;

async function inJUnit(folder, tests) {
  const names = Object.keys(tests);
  for (const name of names) writeFileSync(join(folder, `${name}.java`), `package ${name};\n${tests[name]}`);
  writeFileSync(join(folder, 'All.java'), JAVA_MAIN);
  mkdirSync(join(folder, 'classes'));
  const sources = ['All', ...names].map((name) => `${name}.java`);
  await run(folder, 'javac', `-J${QUICK_START}`, '-encoding', 'US-ASCII', '-cp', JUNIT, '-d', 'classes', ...sources);
  await run(folder, 'java', QUICK_START, '-cp', `classes:${JUNIT}`, 'All', ...names);
  return outcomesIn(folder, names);
}

const CONFTEST = `
import pathlib, pytest

def pytest_generate_tests(metafunc):
    folder = pathlib.Path(metafunc.module.__name__.removeprefix("test_"))
    metafunc.parametrize("variant", list(folder.iterdir()), indirect=True)

@pytest.fixture(autouse=True)
def variant(request):
    request.param.parent.with_suffix(".xml").write_bytes(request.param.read_bytes())

def pytest_runtest_makereport(item, call):
    if call.when == "call":
        message = call.excinfo.exconly() if call.excinfo else ""
        item.callspec.params["variant"].with_suffix(".out").write_text(message)

def pytest_sessionfinish(session, exitstatus):
    if exitstatus == pytest.ExitCode.TESTS_FAILED:
        session.exitstatus = 0
`;

async function inPytest(folder, tests) {
  for (const [name, code] of Object.entries(tests)) writeFileSync(join(folder, `test_${name}.py`), code);
  writeFileSync(join(folder, 'conftest.py'), CONFTEST);
  await run(folder, '/usr/bin/python3', '-m', 'pytest', '-q', '--tb=no');
  return outcomesIn(folder, Object.keys(tests));
}

/** By tool: the target that it runs, and how. */
export const RUNNERS = {
  'Groovy 2': ['groovy', inGroovy(() => ['groovy'])],
  'Groovy 4': ['groovy', inGroovy(() => ['java', QUICK_START, '-cp', groovy4ClassPath(), 'groovy.ui.GroovyMain'])],
  'JUnit 5': ['junit', inJUnit],
  pytest: ['pytest', inPytest],
};
