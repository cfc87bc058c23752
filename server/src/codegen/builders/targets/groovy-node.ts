import { anyValue } from '../markup/model';
import { exactPrinter, writeBlocks } from '../shapes/blocks';
import type { Target } from '../target';

export const groovyNode: Target = {
  lacks: ['cdata', 'comment', 'instruction', 'doctype', 'outer nodes', 'fragment'],
  write(markup, coder) {
    const [builder, root] = [coder.name('builder'), coder.name('root')];
    const { ahead, body, routines } = writeBlocks(coder, {
      builder,
      builderType: 'NodeBuilder',
      leaf: ({ value }) => coder.call(`${builder}.current.children().add`, coder.value(value)),
    });
    return {
      routines,
      statements: [`def ${builder} = new NodeBuilder()`, ...ahead, [`def ${root} = `, body]],
      variable: root,
      type: 'groovy.util.Node',
      serialise() {
        // XmlNodePrinter is in groovy.util up to Groovy 3, and in groovy.xml from then on.
        coder.use('groovy.xml.*');
        const [writer, printer] = [coder.name('writer'), coder.name('printer')];
        const content = markup.isWrapped ? ".replaceAll(/^<[^>]*>|<[^>]*>$/, '')" : '';
        // The printer writes these bare, and a parser would turn them into spaces or line feeds.
        const fix = anyValue(markup, /\r/, /[\t\r]/) ? ".replace('\\t', '&#9;').replace('\\r', '&#13;')" : '';
        const output = markup.mixed || markup.isWrapped ? exactPrinter(writer) : `new PrintWriter(${writer})`;
        const statements = [
          `def ${writer} = new StringWriter()`,
          `def ${printer} = new XmlNodePrinter(${output})`,
          `${printer}.preserveWhitespace = true`,
          `${printer}.print(${root})`,
        ];
        return { statements, text: `${writer}.toString()${content}${fix}` };
      },
    };
  },
};
