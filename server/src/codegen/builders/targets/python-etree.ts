import { python } from '../../../languages/python';
import type { Doc } from '../../../languages/writing/printer';
import type { LeafCalls } from '../coder';
import { anyValue, type Element, rootOf, soleText } from '../markup/model';
import { appendingRoutines, appendNodes, type VariableApi } from '../shapes/variables';
import type { Target } from '../target';
import { serialiseInPython } from './support/python';

const CALLS: LeafCalls = { comment: '.Comment', instruction: '.PI' };

export const pythonEtree: Target = {
  lacks: ['cdata', 'doctype', 'outer nodes', 'fragment'],
  write(markup, coder) {
    const [module, variable] = [coder.use('xml.etree.ElementTree as ET'), coder.own('root')];
    // Names stay as written: given `{uri}name`, the library would choose prefixes and move declarations.
    const create = (head: string, { name, attributes }: Element, ...parent: string[]): Doc => {
      const entries = attributes.map((each) => coder.entry(each.name, each.value));
      const map = entries.length > 0 ? [coder.list('{', entries, '}')] : [];
      return coder.call(head, ...parent, coder.string(name), ...map);
    };
    const api: VariableApi = {
      element(element, parent, fill) {
        const created = create(`${module}.SubElement`, element, parent);
        if (element.children.length === 0) return [created];
        const text = soleText(element);
        if (text !== undefined) return [[created, '.text = ', coder.value(text)]];
        const name = coder.name(element.local);
        return [python.declare('', name, created), ...fill(name)];
      },
      attribute: (attribute, element) => coder.attribute(`${element}.set`, attribute),
      leaf: (leaf, parent, isFirst) =>
        leaf.kind === 'text'
          ? [parent, isFirst ? '.text = ' : '[-1].tail = ', coder.value(leaf.value)]
          : coder.call(`${parent}.append`, [module, coder.leaf(CALLS, leaf)]),
    };
    const type = `${module}.Element`;
    const routines = appendingRoutines(coder, api, () => type);
    const root = rootOf(markup);
    const statements = coder.hoisting(() => [
      python.declare('', variable, create(type, root)),
      ...appendNodes(root.children, variable, coder, api),
    ]);
    // It writes a carriage return in text bare, and a parser would read a line feed.
    const fix = anyValue(markup, /\r/) ? '.replace("\\r", "&#13;")' : '';
    return { routines, statements, variable, type, serialise: () => serialiseInPython(markup, module, coder, { fix }) };
  },
};
