import { java } from '../syntax/java';
import { ChainWriter } from '../shapes/chain';
import type { Target } from '../target';
import { leafCall, openingCalls, rootOf, type LeafCalls } from './support/calls';
import { CHAIN_LIMITS, domLeaf, printDom, spaceInstruction } from './support/java';

const CALLS: LeafCalls = { text: '.t', cdata: '.cdata', comment: '.c', instruction: '.i' };

/** `XMLBuilder` is written for version 0.4, whose `cdata` takes only bytes and encodes them in Base64. */
export function javaXmlBuilder(type: 'XMLBuilder' | 'XMLBuilder2'): Target {
  return {
    language: java,
    limits: CHAIN_LIMITS,
    lacks: ['doctype', 'outer nodes', 'fragment', 'new names'],
    adapt: spaceInstruction,
    write(markup, coder) {
      const writer = new ChainWriter(coder, {
        type: () => coder.use(`com.jamesmurty.utils.${type}`),
        open: (element) => openingCalls('.e', '.a', element, coder),
        close: '.up()',
        leaf: (leaf) => leafCall(CALLS, leaf, coder),
        // `e` throws once its parent holds text.
        interrupts: (node) =>
          node.kind === 'element' ? node.afterText : node.kind === 'cdata' && type === 'XMLBuilder',
        detour(node, parent) {
          const document = `${parent}.getDocument()`;
          const created =
            node.kind === 'element'
              ? coder.call(`${document}.createElement`, coder.string(node.name))
              : domLeaf(document, node, coder);
          const statement = [`${parent}.getElement().appendChild(`, created, ');'];
          if (node.kind !== 'element') return { statement };
          return { statement, opening: ['.xpathFind("*[last()]")', ...openingCalls('', '.a', node, coder).slice(1)] };
        },
      });
      const routines = writer.routines();
      const root = rootOf(markup);
      const statements = coder.unit(() =>
        writer.element(root, type, openingCalls('.create', '.a', root, coder), 'builder'),
      );
      return {
        routines,
        statements,
        variable: 'builder',
        print: () => printDom(markup, 'builder.getDocument()', coder),
      };
    },
  };
}
