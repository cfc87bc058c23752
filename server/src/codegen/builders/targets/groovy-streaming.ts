import { braces } from '../../../languages/writing/printer';
import { declarationsOf, elementsOf, everyElement, type Markup } from '../markup/model';
import { raw, withReferences } from '../markup/written';
import { MKP, writeBlocks } from '../shapes/blocks';
import type { Target } from '../target';

/** The builder escapes these in comments and instructions, where a reference is not read as one. */
const ESCAPED = /[<>&\p{Cc}]/u;
/** On Groovy 4, a default stack can run out before 60 levels. */
const SAFE_DEPTH = 30;

export const groovyStreaming: Target = {
  limits: { depth: SAFE_DEPTH },
  programBringsStack: true,
  adapt(node, _parent, warn) {
    if (node.kind === 'element') return [node];
    if (node.kind === 'text') return withReferences(node, /(\r)/, warn);
    const isSafe =
      (node.kind === 'comment' || node.kind === 'instruction') && !ESCAPED.test(node.value.replace(/[\n\t]/g, ''));
    return [isSafe ? node : raw(node)];
  },
  write(markup, coder) {
    const result = coder.name('xml');
    const text = `${result}.toString()`;
    const { ahead, body, routines } = writeBlocks(coder, {
      knownPrefixes: declarablePrefixes(markup),
      leaf: (leaf) =>
        leaf.target === undefined
          ? coder.leaf(MKP, leaf)
          : coder.call('mkp.pi', [coder.string(leaf.target), ': ', coder.value(leaf.value)]),
    });
    // Without an encoding it writes character references, even in names.
    const builder = `new ${coder.use('groovy.xml.StreamingMarkupBuilder')}(encoding: 'UTF-8')`;
    return {
      routines,
      statements: [...ahead, braces(`def ${result} = ${builder}.bind`, body)],
      variable: result,
      type: 'Writable',
      serialise() {
        if (markup.depth <= SAFE_DEPTH || !coder.setup.isProgram) return { text };
        const task = coder.name('task');
        const callable = `{ ${text} } as ${coder.use('java.util.concurrent.Callable')}`;
        const statements = [
          `def ${task} = new ${coder.use('java.util.concurrent.FutureTask')}(${callable})`,
          `new Thread(null, ${task}, 'large stack', 512 << 20).start()`,
        ];
        return { statements, text: `${task}.get()` };
      },
    };
  },
};

/** `declareNamespace` cannot undeclare or bind again, and what it declares also goes on each later sibling. */
function declarablePrefixes(markup: Markup): Set<string> {
  const counts = new Map<string, number>();
  for (const [prefix] of everyElement(markup).flatMap(declarationsOf))
    counts.set(prefix, (counts.get(prefix) ?? 0) + 1);
  const lastOnes = [markup.nodes, ...elementsOf(markup.nodes).map(({ children }) => children)].map((siblings) =>
    siblings.findLast((node) => !('value' in node)),
  );
  const safe = lastOnes
    .flatMap((node) => (node?.kind === 'element' ? declarationsOf(node) : []))
    .filter(([prefix, uri]) => uri !== '' && counts.get(prefix) === 1 && prefix !== 'xml' && prefix !== 'mkp');
  return new Set(safe.map(([prefix]) => prefix));
}
