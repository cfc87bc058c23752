import { PLACEHOLDER } from '../../../languages/reading/templates';
import { trimSpace } from '../../../tree/characters';
import { raw, withReferences, written } from '../markup/written';
import { exactPrinter, MKP, writeBlocks } from '../shapes/blocks';
import type { Target } from '../target';

export const groovyMarkup: Target = {
  adapt(node, parent, warn) {
    if (node.kind === 'element') return [node];
    // Before the first element, Groovy 2.4 drops whatever goes through `mkp`.
    if (!parent) return [written(node).includes(PLACEHOLDER) ? node : { kind: 'outer', value: written(node) }];
    if (node.kind === 'text') return withReferences(node, /(\r)/, warn);
    // The builder pads comments, and `mkp.pi` takes only pairs, which it quotes in its own way.
    return [node.kind === 'comment' ? { ...node, value: trimSpace(node.value) } : raw(node)];
  },
  write(markup, coder) {
    const [writer, builder] = [coder.name('writer'), coder.name('xml')];
    const builderType = coder.use('groovy.xml.MarkupBuilder');
    const receiver = coder.isFunction ? `${builder}.` : '';
    const { ahead, body, routines } = writeBlocks(coder, {
      builder,
      builderType,
      leaf(leaf) {
        const value = coder.value(leaf.value);
        if (leaf.kind === 'outer') return [`${writer} << `, value];
        if (!markup.nodes.includes(leaf)) return [receiver, coder.leaf(MKP, leaf)];
        return [`${writer} << ${coder.use('groovy.xml.XmlUtil')}.escapeXml(`, value, ')'];
      },
    });
    const output = markup.mixed ? exactPrinter(writer) : writer;
    const start = [`def ${writer} = new StringWriter()`, `def ${builder} = new ${builderType}(${output})`];
    return { routines, statements: [...start, ...ahead, ...body], variable: writer, type: 'StringWriter' };
  },
};
