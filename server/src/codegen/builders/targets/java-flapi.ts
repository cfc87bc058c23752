import { callsOf, ChainWriter, type Methods } from '../shapes/calls';
import type { Target } from '../target';
import { CHAIN_LIMITS, serialiseDom } from './support/java';

const PACKAGE = 'unquietcode.tools.flapi.examples.xhtml';
const METHODS: Methods = {
  start: '.startElement',
  attribute: '.addAttribute',
  end: '.endElement',
  text: '.setValue',
  comment: '.addComment',
};

export const javaFlapi: Target = {
  limits: CHAIN_LIMITS,
  lacks: ['cdata', 'instruction', 'doctype', 'fragment', 'new names'],
  adapt(node, _parent, warn) {
    // `setValue` replaces all that the element holds, so only the first child can be text.
    if (node.kind !== 'element' || !node.children.slice(1).some(({ kind }) => kind === 'text')) return [node];
    warn(`Text after the first child of <${node.name}> is left out, as Flapi can only set an element's leading text.`);
    return [{ ...node, children: node.children.filter(({ kind }, index) => kind !== 'text' || index === 0) }];
  },
  write(markup, coder) {
    const writer = new ChainWriter(coder, {
      ...callsOf(METHODS, coder),
      type: () => `${coder.use(`${PACKAGE}.builder.Element.ElementBuilder`)}.Head<?>`,
      textChangesType: true,
    });
    const routines = writer.routines();
    const generator = coder.use(`${PACKAGE}.builder.XHTML.XHTMLGenerator`);
    const helper = `new ${coder.use(`${PACKAGE}.XHTMLHelperImpl`)}()`;
    const [builder, document] = [coder.own('builder'), coder.own('document')];
    const type = coder.use('org.w3c.dom.Document');
    const statements = [
      `${coder.use(`${PACKAGE}.builder.XHTML.XHTMLBuilder`)}.Start ${builder} = ${generator}.createDocument(${helper});`,
      ...coder.hoisting(() => writer.append(markup.nodes, builder)),
      `${type} ${document} = ${builder}.done();`,
    ];
    return { routines, statements, variable: document, type, serialise: () => serialiseDom(markup, document, coder) };
  },
};
