import { apart, braces, type Doc, verbatim } from '../../../languages/writing/printer';
import type { Coder } from '../coder';
import { type Node, rootOf } from '../markup/model';
import { callsOf, ChainWriter, type Methods, startTag } from '../shapes/calls';
import type { Code, Target } from '../target';
import { CHAIN_LIMITS, serialiseDom, spaceInstruction } from './support/java';

const METHODS: Methods = {
  start: '.e',
  attribute: '.a',
  end: '.up',
  text: '.t',
  cdata: '.cdata',
  comment: '.c',
  instruction: '.i',
};

/** `XMLBuilder` is written for version 0.4, whose `cdata` takes only bytes and encodes them in Base64. */
export function javaXmlBuilder(className: 'XMLBuilder' | 'XMLBuilder2'): Target {
  const isOld = className === 'XMLBuilder';
  return {
    limits: CHAIN_LIMITS,
    lacks: ['doctype', 'outer nodes', 'fragment', 'new names'],
    adapt(node) {
      // `e` throws once its parent holds text. Later versions allow white space.
      if (node.kind === 'element') markElementsAfter(isOld ? /^/ : /[^ \t\r\n]/, node.children);
      return spaceInstruction(node);
    },
    write(markup, coder) {
      const type = coder.use(`com.jamesmurty.utils.${className}`);
      // The methods that the code brings along, each only if it is called.
      const methods = new Set<string>();
      let holder: string | undefined;
      const callHelper = (name: string, source: string, ...args: Doc[]): Doc => {
        methods.add(source);
        const isStatic = coder.setup.isProgram || coder.isFunction;
        return coder.call(isStatic ? name : `${(holder ??= coder.name('dom'))}.${name}`, ...args);
      };
      const writer = new ChainWriter(coder, {
        ...callsOf(METHODS, coder),
        type: () => type,
        breaksChain: (node) => (node.kind === 'element' ? node.afterText === true : node.kind === 'cdata' && isOld),
        helperCall: (node, parent) =>
          node.kind === 'element'
            ? callHelper('element', elementMethod(type, isOld, coder), parent, coder.string(node.name))
            : callHelper('cdata', cdataMethod(type), parent, coder.value(node.value)),
      });
      const routines = writer.routines();
      const [root, variable] = [rootOf(markup), coder.own('builder')];
      const opening = startTag(root, callsOf({ ...METHODS, start: '.create' }, coder));
      const statements = coder.hoisting(() => writer.element(root, type, opening, variable));
      if (isOld) coder.exceptions.add('javax.xml.parsers.ParserConfigurationException');
      const serialise: Code['serialise'] = () => serialiseDom(markup, `${variable}.getDocument()`, coder);
      const code = { routines, statements, variable, type, serialise };
      // Each source has one line of comment.
      const helpers = (): Doc[] => Array.from(methods, (source) => verbatim(source.replace('\n', '\nstatic ')));
      if (!holder) return { ...code, helpers };
      // Where statements stand, only an object of a local class can hold methods.
      const local = coder.outer.takeCapitalised('dom calls');
      const declaration = braces(`class ${local}`, [apart(Array.from(methods, verbatim))]);
      return { ...code, preamble: [declaration, `${local} ${holder} = new ${local}();`] };
    },
  };
}

function markElementsAfter(text: RegExp, siblings: Node<string>[]): void {
  const first = siblings.findIndex((node) => node.kind === 'text' && text.test(node.value));
  for (const node of first < 0 ? [] : siblings.slice(first)) if (node.kind === 'element') node.afterText = true;
}

function elementMethod(type: string, isOld: boolean, coder: Coder): string {
  const exception = 'javax.xml.xpath.XPathExpressionException';
  if (isOld) coder.exceptions.add(exception);
  const throws = isOld ? ` throws ${coder.use(exception)}` : '';
  return `// The builder's own call refuses an element after text.
${type} element(${type} parent, String name)${throws} {
    parent.getElement().appendChild(parent.getDocument().createElement(name));
    return parent.xpathFind("*[last()]");
}`;
}

function cdataMethod(type: string): string {
  return `// In version 0.4, the builder's own call encodes the text in Base64.
void cdata(${type} parent, String text) {
    parent.getElement().appendChild(parent.getDocument().createCDATASection(text));
}`;
}
