import { trimSpace } from '../../../tree/characters';
import { soleText } from '../markup/model';
import { raw, withReferences } from '../markup/written';
import { writeStream } from '../shapes/stream';
import type { Target } from '../target';
import { leafCall, namingCalls, type LeafCalls } from './support/calls';
import { heldIn } from './support/java';

const CALLS: LeafCalls = {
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
    const { routines, body } = writeStream(markup, coder, {
      type,
      chained: false,
      ...namingCalls('.openElement', '.attribute', coder),
      close: '.closeElement()',
      whole(element) {
        if (element.attributes.length > 0) return undefined;
        if (element.children.length === 0) return coder.call('.emptyElement', coder.string(element.name));
        const text = soleText(element);
        return text === undefined ? undefined : coder.call('.element', coder.string(element.name), coder.value(text));
      },
      leaf: (leaf) => leafCall(CALLS, leaf, coder),
    });
    const xml = coder.own('xml');
    return {
      routines,
      statements: [`${type} ${xml} = new ${type}(false);`, ...body],
      ...heldIn(xml, type),
    };
  },
};
