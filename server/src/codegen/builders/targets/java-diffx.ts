import { trimSpace } from '../../../tree/characters';
import { raw, withReferences } from '../markup/written';
import { callsOf, type Methods, writeStream } from '../shapes/calls';
import type { Target } from '../target';

const METHODS: Methods = {
  start: '.openElement',
  attribute: '.attribute',
  end: '.closeElement',
  text: '.writeText',
  cdata: '.writeCDATA',
  comment: '.writeComment',
  instruction: '.writePI',
  raw: '.writeXML',
};

export const javaDiffx: Target = {
  adapt(node, _parent, warn) {
    if (node.kind === 'text') return withReferences(node, /([\r\x7F-\x9F])/, warn);
    if (node.kind === 'doctype') return [raw(node)];
    if (node.kind === 'comment') return [{ ...node, value: trimSpace(node.value) }];
    for (const { name, value } of node.kind === 'element' ? node.attributes : []) {
      if (/\p{Cc}/u.test(value))
        warn(`XMLWriter loses the tabs, line breaks and control characters in the attribute ${name}.`);
    }
    return [node];
  },
  write(markup, coder) {
    const type = coder.use('org.pageseeder.xmlwriter.XMLStringWriter');
    const whole = { emptyElement: '.emptyElement', textElement: '.element' };
    return writeStream(markup, coder, { ...callsOf(METHODS, coder), ...whole, type, created: `new ${type}(false)` });
  },
};
