import type { Doc } from '../../languages/lines';
import { java } from '../syntax/java';
import { soleText, type Element } from '../markup/model';
import { inRow } from '../shapes/calls';
import { appendNodes, type VariableDialect } from '../shapes/variables';
import type { Target } from '../target';
import { attributeCall, rootOf } from './support/calls';
import { domLeaf, printDom, spaceInstruction } from './support/java';

export const javaXgen: Target = {
  language: java,
  lacks: ['doctype', 'outer nodes', 'fragment', 'new names'],
  reserved: ['xGen'],
  adapt: spaceInstruction,
  write(markup, coder) {
    const nodeList = (): string => coder.use('org.tp23.xgen.XGenNodeList');
    const build = (element: Element, create: Doc, fill: (variable: string) => Doc[]): Doc[] => {
      const text = soleText(element);
      // Attributes stay out of the path, where a comma or a slash in a value would break it.
      const calls = [create, ...element.attributes.map((each) => attributeCall('.setAttribute', each, coder))];
      if (text !== undefined) calls.push(coder.call('.setTextContent', coder.value(text)));
      if (text !== undefined || element.children.length === 0) return [coder.statement(inRow(calls))];
      const variable = coder.name(element.local);
      return [java.declare(nodeList(), variable, inRow(calls)), ...fill(variable)];
    };
    const dialect: VariableDialect = {
      element: (element, parent, fill) =>
        build(element, coder.call(`${parent}.create`, coder.string(element.name)), fill),
      leaf: (leaf, parent) => [
        `${parent}.appendChild(`,
        domLeaf(`${parent}.item(0).getOwnerDocument()`, leaf, coder),
        ');',
      ],
    };
    const routines = coder.routines(
      () => [[nodeList(), 'parent']],
      (nodes) => appendNodes(nodes, 'parent', coder, dialect),
    );
    const root = rootOf(markup);
    const create = coder.call('xGen.newDocument', coder.string(`/${root.name}`));
    const statements = [
      `${coder.use('org.tp23.xgen.XGen')} xGen = ${coder.use('org.tp23.xgen.XGenFactory')}.newInstance();`,
      ...coder.unit(() => build(root, create, (variable) => appendNodes(root.children, variable, coder, dialect))),
    ];
    return {
      routines,
      statements,
      variable: 'xGen',
      print: () => printDom(markup, 'xGen.getRoot().getOwnerDocument()', coder),
    };
  },
};
