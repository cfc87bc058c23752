import { braces } from '../../languages/lines';
import { groovy } from '../syntax/groovy';
import { raw, withReferences } from '../markup/written';
import { writeBlocks } from '../shapes/blocks';
import type { Target } from '../target';
import { leafCall } from './support/calls';
import { MKP, printInGroovy } from './support/groovy';

/** The builder escapes these in comments and instructions, where a reference is not read as one. */
const ESCAPED = /[<>&\p{Cc}]/u;
/** On Groovy 4, a default stack can run out before 60 levels. */
const SAFE_DEPTH = 30;

export const groovyStreaming: Target = {
  language: groovy,
  limits: { depth: SAFE_DEPTH },
  programBringsStack: true,
  adapt(node) {
    if (node.kind === 'element') return [node];
    if (node.kind === 'text') return withReferences(node, /(\r)/);
    const isSafe =
      (node.kind === 'comment' || node.kind === 'instruction') && !ESCAPED.test(node.value.replace(/[\n\t]/g, ''));
    return [isSafe ? node : raw(node)];
  },
  write(markup, coder) {
    const result = coder.name('xml');
    const { ahead, body } = writeBlocks(markup, coder, {
      leaf: (leaf) =>
        leaf.target === undefined
          ? leafCall(MKP, leaf, coder)
          : coder.call('mkp.pi', [coder.string(leaf.target), ': ', coder.value(leaf.value)]),
      include: (closure) => `mkp.yield(${closure})`,
    });
    // Without an encoding it writes character references, even in names.
    const builder = `new ${coder.use('groovy.xml.StreamingMarkupBuilder')}(encoding: 'UTF-8')`;
    return {
      statements: [...ahead, braces(`def ${result} = ${builder}.bind`, body)],
      variable: result,
      print() {
        const output = `${result}.toString()`;
        if (markup.depth <= SAFE_DEPTH) return [printInGroovy(markup, output, coder)];
        const task = coder.name('task');
        const callable = `{ ${output} } as ${coder.use('java.util.concurrent.Callable')}`;
        return [
          `def ${task} = new ${coder.use('java.util.concurrent.FutureTask')}(${callable})`,
          `new Thread(null, ${task}, 'large stack', 512 << 20).start()`,
          printInGroovy(markup, `${task}.get()`, coder),
        ];
      },
    };
  },
};
