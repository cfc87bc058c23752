import { trimSpace } from '../../../tree/characters';
import { raw, withReferences, written } from '../markup/written';
import { writeBlocks } from '../shapes/blocks';
import type { Target } from '../target';
import { leafCall } from './support/calls';
import { exactPrinter, MKP } from './support/groovy';

export const groovyMarkup: Target = {
  adapt(node, parent) {
    if (node.kind === 'element') return [node];
    // Before the first element, Groovy 2.4 drops whatever goes through `mkp`.
    if (!parent) return [{ kind: 'outer', value: written(node) }];
    if (node.kind === 'text') return withReferences(node, /(\r)/);
    // The builder pads comments, and `mkp.pi` takes only pairs, which it quotes in its own way.
    return [node.kind === 'comment' ? { ...node, value: trimSpace(node.value) } : raw(node)];
  },
  write(markup, coder) {
    const [writer, builder] = [coder.name('writer'), coder.name('xml')];
    const { ahead, body } = writeBlocks(markup, coder, {
      builder,
      leaf: (leaf) => (leaf.kind === 'outer' ? [`${writer} << `, coder.value(leaf.value)] : leafCall(MKP, leaf, coder)),
    });
    const output = markup.mixed ? exactPrinter(writer) : writer;
    return {
      statements: [
        `def ${writer} = new StringWriter()`,
        `def ${builder} = new ${coder.use('groovy.xml.MarkupBuilder')}(${output})`,
        ...ahead,
        ...body,
      ],
      variable: writer,
      type: 'StringWriter',
      serialise: () => ({ text: `${writer}.toString()`, printable: writer }),
    };
  },
};
