import { java } from '../../../languages/java';
import type { Doc } from '../../../languages/writing/printer';
import { type Element, everyElement, everyNode, type Markup, rootOf, soleText } from '../markup/model';
import { inRow } from '../shapes/calls';
import { appendingRoutines, appendNodes, type VariableApi } from '../shapes/variables';
import type { Serialised, Target } from '../target';
import { DOM_CALLS, serialiseDom, spaceInstruction } from './support/java';

export const javaXgen: Target = {
  lacks: ['doctype', 'outer nodes', 'fragment', 'new names'],
  reserved: ['xGen'],
  adapt: spaceInstruction,
  write(markup, coder) {
    const nodeList = (): string => coder.use('org.tp23.xgen.XGenNodeList');
    const xGen = coder.own('xGen');
    // XGen makes only elements, and text that is alone in one.
    const document = needsDom(markup) ? coder.own('document') : undefined;
    const documentType = (): string => coder.use('org.w3c.dom.Document');
    const build = (outermost: Element, create: (path: string) => Doc, ahead: Doc[] = []): Doc[] => {
      const { path, element } = pathFrom(outermost);
      const text = soleText(element);
      // Attributes stay out of the path, where a comma or a slash in a value would break it.
      const calls = [create(path), ...element.attributes.map((each) => coder.attribute('.setAttribute', each))];
      if (text !== undefined) calls.push(coder.call('.setTextContent', coder.value(text)));
      if (text !== undefined || element.children.length === 0) return [coder.statement(inRow(calls))];
      const variable = coder.name(element.local);
      const declaration = java.declare(nodeList(), variable, inRow(calls));
      return [declaration, ...ahead, ...appendNodes(element.children, variable, coder, api)];
    };
    const api: VariableApi = {
      element: (element, parent) => build(element, (path) => coder.call(`${parent}.create`, coder.string(path))),
      attribute: (attribute, element) => coder.statement(coder.attribute(`${element}.setAttribute`, attribute)),
      leaf: (leaf, parent) => [`${parent}.appendChild(${document}`, coder.leaf(DOM_CALLS, leaf), ');'],
      shared: document ? [[documentType(), document]] : [],
    };
    const routines = appendingRoutines(coder, api, nodeList);
    const owner = `${xGen}.getRoot().getOwnerDocument()`;
    const type = coder.use('org.tp23.xgen.XGen');
    const declaration = `${type} ${xGen} = ${coder.use('org.tp23.xgen.XGenFactory')}.newInstance();`;
    const createRoot = (path: string): Doc => coder.call(`${xGen}.newDocument`, coder.string(`/${path}`));
    const declareDocument = document ? [java.declare(documentType(), document, owner)] : [];
    const statements = [declaration, ...coder.hoisting(() => build(rootOf(markup), createRoot, declareDocument))];
    const serialise = (): Serialised => serialiseDom(markup, coder.isFunction ? owner : (document ?? owner), coder);
    coder.exceptions.add('Exception');
    return { routines, statements, variable: xGen, type, serialise };
  },
};

/** One path makes an element together with those that merely wrap it. */
function pathFrom(element: Element): { path: string; element: Element } {
  const [only, other] = element.children;
  if (element.attributes.length > 0 || only?.kind !== 'element' || other) return { path: element.name, element };
  const inner = pathFrom(only);
  return { ...inner, path: `${element.name}/${inner.path}` };
}

/** Whether any leaf is not the sole text of its element. */
function needsDom(markup: Markup): boolean {
  const leaves = everyNode(markup).filter((node) => node.kind !== 'attribute' && 'value' in node);
  return leaves.length > everyElement(markup).filter((element) => soleText(element) !== undefined).length;
}
