import { rowsBetween } from '../../../languages/writing/syntax';
import { isFragment } from '../markup/model';
import { writeNested } from '../shapes/nested';
import type { Target } from '../target';

export const tsXen: Target = {
  lacks: ['doctype', 'printed fragment'],
  reserved: ['attr', 'cdata', 'comment', 'doc', 'elem', 'pi'],
  write(markup, coder) {
    const use = (name: string): string => coder.use(`xen-xml.${name}`);
    const code = writeNested(markup, coder, {
      type: '',
      listType: "import('xen-xml').Content[]",
      element: ({ name }) => ({ head: use('elem'), name: coder.string(name) }),
      attribute: (each) => coder.attribute(use('attr'), each),
      leaf: (leaf) => coder.leaf({ [leaf.kind]: use(leaf.kind === 'instruction' ? 'pi' : leaf.kind) }, leaf),
      repeat: ({ list, row, count }, body) =>
        list ? [`${list}.map((${row}) => `, body, ')'] : [`Array.from({ length: ${count} }, () => `, body, ')'],
      when: (condition, argument) => [`${condition} && `, argument],
      list: (nodes) => rowsBetween('[', nodes, ']'),
      document: () => use('doc'),
    });
    const { isWrapped, wrapperName } = markup;
    const content = isWrapped ? `.slice('<${wrapperName}>'.length, -'</${wrapperName}>'.length)` : '';
    const type = isFragment(markup.nodes) ? "import('xen-xml').Content[]" : "import('xen-xml').Xen";
    return { ...code, type, serialise: () => ({ text: `${code.variable}.toString()${content}` }) };
  },
};
