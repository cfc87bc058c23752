// Copy as Assertions: a test that reads a document and checks the values of some of its nodes.
import { LANGUAGES } from '../../languages';
import { isIdentifier, Names, words } from '../../languages/names';
import { below, braces, lines, paragraphs, print } from '../../languages/writing/printer';
import { xpathLiteral } from '../../languages/xpath';
import type { CodeResult, TestTarget } from '../../protocol';
import { textOf } from '../../query/run-query';
import { getOrInsert } from '../../tree/collections';
import { XenError } from '../../tree/errors';
import { Kind, type Name, type NodeId } from '../../tree/node';
import type { Tree } from '../../tree/tree';
import { groupBySize } from '../builders/markup/groups';
import { groovyWithSlurper, javaImports, javaReading, javaString } from '../query-code/jvm';
import { pythonImports, pythonSource, pythonString } from '../query-code/other-languages';
import { asciiString, entries, type Input, planInput, program, type ReadingSpec } from '../query-code/program';
import { type Assertion, assertionsOn, type Condition, type Step, Steps } from './assertions';

interface Test {
  assertions: Assertion[];
  notations: Notations;
  /** The local name of the root element. */
  root: string;
  /** Its bindings are complete only when all paths have been written. */
  spec: ReadingSpec;
}

type Variable = { step: Step; variable: string };

/** How a language writes the body of a test. */
interface Syntax {
  names: Names;
  commentMark: string;
  path(step: Step, from?: Variable): string;
  declare(variable: string, path: string): string;
  assertCount(path: string, count: number): string;
  assertText(path: string, text: string): string;
}

const TARGETS = {
  groovy: { language: 'groovy', dialect: 'gpath', write: groovy },
  junit: { language: 'java', dialect: 'xpath', write: junit },
  pytest: { language: 'python', dialect: 'xpath', write: pytest },
} as const;
const ORDER_COUNTS = 'Some elements have no short value that tells them apart, so their order counts.';
/** An assert compiles to much code, and a method holds only 64 KB of it. */
const GROOVY_ASSERTS_IN_METHOD = 60;

const groovyString = (text: string): string => asciiString(text, { quote: "'" });
const word = (name: string): string => (isIdentifier(name) ? name : groovyString(name));

export function writeTest(tree: Tree, nodes: NodeId[], target: TestTarget, input: Input): CodeResult {
  if (tree.readAs !== 'xml') throw new XenError('A test reads one XML document, so it cannot read HTML or a log.');
  const { language, dialect, write } = TARGETS[target];
  const steps = new Steps(tree, (node) => textOf(tree, dialect, node));
  const assertions = assertionsOn(nodes, steps);
  const { spec, warnings } = planInput(tree, input, language);
  if (spec.text !== undefined) warnings.push('The document is not a file, so the test holds a copy of it.');
  if (steps.dependsOnOrder) warnings.push(ORDER_COUNTS);
  const notations = new Notations(tree, spec.bindings);
  return { code: write({ assertions, notations, root: tree.name(tree.rootElement).local, spec }), warnings };
}

/** A record with several assertions gets a variable, and a paragraph of its own. */
function statements(assertions: Assertion[], syntax: Syntax): string[] {
  const recordOf = (step?: Step): Step | undefined =>
    !step || step.key.length > 0 || step.position !== undefined ? step : recordOf(step.parent);
  const records = assertions.map(({ path }) => recordOf(path));
  const variables = new Map<Step, Variable>();
  const nearest = (step?: Step): Variable | undefined => step && (variables.get(step) ?? nearest(step.parent));
  const code: string[] = [];
  let previous: Step | undefined;
  assertions.forEach(({ path, expected, comment }, at) => {
    const record = records[at];
    const declarations: string[] = [];
    if (record && !variables.has(record) && records.includes(record, at + 1)) {
      const variable = syntax.names.take(`${record.name.local} ${record.key[0]?.value ?? ''}`);
      declarations.push(syntax.declare(variable, syntax.path(record, nearest(record))));
      variables.set(record, { step: record, variable });
    }
    const from = nearest(path);
    if (at > 0 && from?.step !== previous) code.push('');
    previous = from?.step;
    code.push(...declarations, ...(comment ? [`${syntax.commentMark} ${comment}`] : []));
    const nodes = syntax.path(path, from);
    code.push(typeof expected === 'number' ? syntax.assertCount(nodes, expected) : syntax.assertText(nodes, expected));
  });
  return code;
}

function xpathIn(notations: Notations, string: (text: string) => string): Syntax['path'] {
  return (step, from) => {
    const rest = notations.xpath(step, from?.step);
    return [from?.variable, rest && string(rest)].filter(Boolean).join(' + ');
  };
}

function groovy({ assertions, notations, root, spec }: Test): string {
  const { keywords, reserved, indent } = LANGUAGES.groovy;
  const names = new Names('camel', [...keywords, ...reserved, 'slurper', 'slurper2']);
  const variable = names.take(root);
  const syntax: Syntax = {
    names,
    commentMark: '//',
    path: (step, from) => (from?.variable ?? variable) + notations.gpath(step, from?.step),
    declare: (name, path) => `def ${name} = ${path}`,
    assertCount: (path, count) => `assert ${path}.size() == ${count}`,
    // A node that is missing has the empty text too.
    assertText: (path, text) => `assert ${path}${text ? `.text() == ${groovyString(text)}` : "*.text() == ['']"}`,
  };
  const groups = groupBySize(assertions, GROOVY_ASSERTS_IN_METHOD, () => 1);
  const parts = groups.map((group, at) => {
    const [body, method] = [statements(group, syntax), `checkPart${at + 1}(${variable})`];
    return groups.length === 1 ? body : [braces(`void ${method}`, body), method];
  });
  const gpath = print(['\n', paragraphs(...parts)], indent);
  return groovyWithSlurper({ variable, gpath, prints: true }, spec);
}

function junit({ assertions, notations, root, spec }: Test): string {
  const names = new Names('camel', [...LANGUAGES.java.keywords, 'document', 'xpath']);
  const body = statements(assertions, {
    names,
    commentMark: '//',
    path: xpathIn(notations, javaString),
    declare: (name, path) => `String ${name} = ${path};`,
    assertCount: (path, count) => `assertCount(${count}, ${path});`,
    assertText: (path, text) => `assertText(${javaString(text)}, ${path});`,
  });
  const assertText = braces('private void assertText(String expected, String path) throws Exception', [
    'assertCount(1, path);',
    'assertEquals(expected, xpath.evaluate(path, document), path);',
  ]);
  const assertCount = braces('private void assertCount(int expected, String path) throws Exception', [
    'int found = Integer.parseInt(xpath.evaluate("count(" + path + ")", document));',
    'assertEquals(expected, found, "The number of nodes at " + path);',
  ]);
  const members = paragraphs(
    ['private Document document;', 'private XPath xpath;'],
    ['@BeforeEach', braces('void readDocument() throws Exception', javaReading(spec, true))],
    ['@Test', braces('void hasTheExpectedValues() throws Exception', body)],
    [assertText, '', assertCount],
  );
  const imports = javaImports(spec, ['org.junit.jupiter.api.BeforeEach', 'org.junit.jupiter.api.Test']);
  const test = braces(`class ${names.takeCapitalised(`${root} xml test`)}`, [members]);
  return program('import static org.junit.jupiter.api.Assertions.assertEquals;', '', ...imports, '', test);
}

function pytest({ assertions, notations, root, spec }: Test): string {
  const { keywords, reserved } = LANGUAGES.python;
  const names = new Names('snake', [...keywords, ...reserved, ...words('assert_count assert_text gzip io tree')]);
  const body = statements(assertions, {
    names,
    commentMark: '#',
    path: xpathIn(notations, pythonString),
    declare: (name, path) => `${name} = ${path}`,
    assertCount: (path, count) => `assert_count(tree, ${path}, ${count})`,
    assertText: (path, text) => `assert_text(tree, ${path}, ${pythonString(text)})`,
  });
  const namespaces = spec.bindings.size > 0 ? ', namespaces=NAMESPACES' : '';
  const test = [`tree = etree.parse(${pythonSource(spec)})`, '', ...body];
  return program(
    ...pythonImports(spec),
    'from lxml import etree',
    namespaces !== '' && lines(['', `NAMESPACES = {${entries(spec.bindings, pythonString)}}`]),
    lines(['', '', 'def assert_count(tree, path, expected):', '    __tracebackhide__ = True']),
    `    found = len(tree.xpath(path${namespaces}))`,
    '    assert found == expected, f"The number of nodes at {path}"',
    lines(['', '', 'def assert_text(tree, path, expected):', '    __tracebackhide__ = True']),
    '    assert_count(tree, path, 1)',
    `    found = tree.xpath(f"string({path})"${namespaces})`,
    '    assert found == expected, path',
    lines(['', '', [`def ${names.take(`test ${root} xml`)}():`, below(test)]]),
  );
}

/** The steps as XPath and as GPath, with one map of prefixes. */
class Notations {
  private readonly prefixes = new Map<string, string>();
  private readonly taken = new Names('camel', []);

  /** Each prefix that is written is added to `bindings`. */
  constructor(
    private readonly tree: Tree,
    private readonly bindings: Map<string, string>,
  ) {}

  /** The steps after `from`, which by default is the document. */
  xpath(step: Step | undefined, from?: Step): string {
    if (!step || step === from) return '';
    const test = (name: Name): string => (name.kind === Kind.Attribute ? '@' : '') + this.qualified(name);
    const conditions = step.key.map(({ path, value, isAbsent }) => {
      const nodes = path.map(test).join('/') || '.';
      return value !== undefined ? `[${nodes}=${xpathLiteral(value)}]` : isAbsent ? `[not(${nodes})]` : `[${nodes}]`;
    });
    const position = step.position === undefined ? '' : `[${step.position + 1}]`;
    return `${this.xpath(step.parent, from)}/${test(step.name)}${conditions.join('')}${position}`;
  }

  /** The steps after `from`, which by default is the root element. */
  gpath(step: Step, from?: Step): string {
    const { parent, name, key, position } = step;
    if (!parent || step === from) return '';
    const conditions = key.map((each) => this.gpathCondition(each)).join(' && ');
    const filter = conditions && `.${position === undefined ? 'find' : 'findAll'} { ${conditions} }`;
    return this.gpath(parent, from) + this.gpathStep(name) + filter + (position === undefined ? '' : `[${position}]`);
  }

  private gpathCondition({ path, value, isAbsent, repeats }: Condition): string {
    const nodes = `it${path.map((name) => this.gpathStep(name)).join('')}`;
    if (value === undefined) return `${nodes}.size() ${isAbsent ? '==' : '>'} 0`;
    return repeats ? `${groovyString(value)} in ${nodes}*.text()` : `${nodes}.text() == ${groovyString(value)}`;
  }

  /** A bare name matches elements in any namespace, and `:a` those in none. */
  private gpathStep(name: Name): string {
    if (name.kind === Kind.Attribute) return `.@${word(this.qualified(name))}`;
    const sameLocal = this.tree.names.all.filter(({ kind, local }) => kind === Kind.Element && local === name.local);
    const isAmbiguous = sameLocal.some(({ uri }) => uri !== name.uri);
    const written = name.prefix || isAmbiguous ? (name.uri ? '' : ':') + this.qualified(name) : name.local;
    return `.${word(written)}`;
  }

  private qualified({ uri, prefix, local }: Name): string {
    if (!uri) return local;
    const bound = getOrInsert(this.prefixes, uri, () => this.taken.takeLike(prefix || 'ns'));
    this.bindings.set(bound, uri);
    return `${bound}:${local}`;
  }
}
