import { everyElement } from '../markup/model';
import { raw, withValues } from '../markup/written';
import { callsOf, type Methods } from '../shapes/calls';
import { writeStream } from '../shapes/stream';
import type { Target } from '../target';
import { ATTRIBUTE_METHODS, hasTagMethod, isHtml } from './support/jatl-methods';
import { CHAIN_LIMITS, intoWriter } from './support/java';

const METHODS: Methods = { start: '.start', attribute: '.attr', end: '.end', text: '.text', raw: '.raw' };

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
    const calls = callsOf(METHODS, coder);
    const { routines, body } = writeStream(markup, coder, {
      ...calls,
      type,
      isChained: true,
      start: (element) => (usesMethods && hasTagMethod(element) ? `.${element.name}()` : calls.start(element)),
      attribute(each) {
        const method = usesMethods && ATTRIBUTE_METHODS.get(each.name);
        return method ? coder.call(`.${method}`, coder.value(each.value)) : calls.attribute(each);
      },
    });
    // JATL indents inside text too, and only a subclass can turn it off.
    const builder = `${type} ${xml} = new ${type}(${writer}) {{ indent(indentOff); }};`;
    return intoWriter(routines, [builder, ...body, `${xml}.done();`], coder);
  },
};
