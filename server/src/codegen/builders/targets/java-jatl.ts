import type { Doc } from '../../../languages/writing/printer';
import { type Attribute, type Element, everyElement } from '../markup/model';
import { raw } from '../markup/written';
import { writeStream } from '../shapes/stream';
import type { Target } from '../target';
import { attributeCall, leafCall, withValues, type LeafCalls } from './support/calls';
import { ATTRIBUTE_METHODS, hasTagMethod, isHtml } from './support/jatl-methods';
import { CHAIN_LIMITS, declareWriter, heldIn } from './support/java';

const CALLS: LeafCalls = { text: '.text', raw: '.raw' };

/** JATL reads `$$` as `$` and `${x:-y}` as `y`: once in text, twice in an attribute. It leaves a plain `${x}` alone. */
const escapeDollars = (value: string): string =>
  /\$\$|\$\{[^]*:-/.test(value) ? value.replaceAll('$', () => '$$') : value;

export const javaJatl: Target = {
  limits: CHAIN_LIMITS,
  adapt(node) {
    if (node.kind !== 'element' && node.kind !== 'text') return [raw(node)];
    return [withValues(node, escapeDollars, (value) => escapeDollars(escapeDollars(value)))];
  },
  escapeAtRunTime: (expression, inAttribute) =>
    `${expression.includes(' + ') ? `(${expression})` : expression}.replace("$", "${inAttribute ? '$$$$' : '$$'}")`,
  write(markup, coder) {
    const type = coder.use('com.googlecode.jatl.Html');
    const [xml, writer] = [coder.own('xml'), coder.own('writer')];
    const usesMethods = isHtml(everyElement(markup));
    const attribute = (each: Attribute): Doc => {
      const method = usesMethods && ATTRIBUTE_METHODS.get(each.name);
      return method ? coder.call(`.${method}`, coder.value(each.value)) : attributeCall('.attr', each, coder);
    };
    const start = (element: Element): Doc =>
      usesMethods && hasTagMethod(element) ? `.${element.name}()` : coder.call('.start', coder.string(element.name));
    const { routines, body } = writeStream(markup, coder, {
      type,
      chained: true,
      open: (element) => [start(element), ...element.attributes.map(attribute)],
      attribute,
      close: '.end()',
      leaf: (leaf) => leafCall(CALLS, leaf, coder),
    });
    // JATL indents inside text too, and only a subclass can turn it off.
    const builder = `${type} ${xml} = new ${type}(${writer}) {{ indent(indentOff); }};`;
    return {
      routines,
      statements: [declareWriter(coder), builder, ...body, `${xml}.done();`],
      ...heldIn(writer, coder.use('java.io.StringWriter')),
    };
  },
};
