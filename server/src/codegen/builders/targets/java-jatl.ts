import { words } from '../../../languages/names';
import { HTML_NAMESPACE } from '../../../tree/node';
import { type Element, everyElement } from '../markup/model';
import { raw, withValues } from '../markup/written';
import { callsOf, type Methods, writeStream } from '../shapes/calls';
import type { Target } from '../target';
import { CHAIN_LIMITS, intoWriter } from './support/java';

const METHODS: Methods = { start: '.start', attribute: '.attr', end: '.end', text: '.text', raw: '.raw' };

// The HTML names for which JATL 0.2 has a method.
const TAGS = new Set(
  words(`
    a abbr acronym address applet b bdo big blockquote body button caption center cite code colgroup dd del dfn dir div
    dl dt em fieldset font form h1 h2 h3 h4 h5 h6 head html i iframe ins kbd label legend li map menu noframes noscript
    object ol optgroup option p pre q s samp script select small span strike strong style sub sup table tbody td
    textarea tfoot th thead title tr tt u ul var`),
);

/** JATL closes these at the next call that is not an attribute's. */
const EMPTY_TAGS = new Set(words('area base basefont br col hr img input isindex link meta param'));

const PLAIN_ATTRIBUTES = words(`
  abbr accept accesskey action align alink alt archive axis background bgcolor border cellpadding cellspacing charoff
  charset checked cite classid clear code codebase codetype color cols colspan compact content coords data datetime
  declare defer dir disabled enctype face frame frameborder headers height href hreflang hspace id ismap label lang
  language link longdesc marginheight marginwidth maxlength media method multiple name nohref noshade nowrap object
  onblur onchange onclick ondblclick onfocus onkeydown onkeypress onkeyup onload onmousedown onmousemove onmouseout
  onmouseover onmouseup onreset onselect onsubmit onunload profile prompt readonly rel rev rows rowspan rules scheme
  scope scrolling selected shape size span src standby style summary tabindex target title type usemap valign value
  valuetype vlink vspace width`);

const ATTRIBUTE_METHODS = new Map([
  ...PLAIN_ATTRIBUTES.map((name) => [name, name] as const),
  ...words('char class for start text').map((name) => [name, `${name}Attr`] as const),
  ['accept-charset', 'acceptCharset'],
  ['http-equiv', 'httpEquiv'],
]);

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
    const usesMethods = isHtml(everyElement(markup));
    const calls = callsOf(METHODS, coder);
    const code = writeStream(markup, coder, {
      ...calls,
      type,
      // JATL indents inside text too, and only a subclass can turn it off.
      created: `new ${type}(${coder.own('writer')}) {{ indent(indentOff); }}`,
      isChained: true,
      start: (element) => (usesMethods && hasTagMethod(element) ? `.${element.name}()` : calls.start(element)),
      attribute(each) {
        const method = usesMethods && ATTRIBUTE_METHODS.get(each.name);
        return method ? coder.call(`.${method}`, coder.value(each.value)) : calls.attribute(each);
      },
    });
    return intoWriter(code, '.done', coder);
  },
};

function hasTagMethod({ name, children }: Element): boolean {
  return TAGS.has(name) || (EMPTY_TAGS.has(name) && children.length === 0);
}

/** Other XML may happen to have a `title` or a `code`, and reads best with one kind of call throughout. */
function isHtml(elements: Element[]): boolean {
  const isKnown = (element: Element): boolean =>
    element.uri === HTML_NAMESPACE || (element.uri === '' && hasTagMethod(element));
  return elements.filter(isKnown).length > elements.length / 2;
}
