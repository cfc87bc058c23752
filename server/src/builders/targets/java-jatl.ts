import { java } from '../syntax/java';
import { raw } from '../markup/written';
import { writeStream } from '../shapes/stream';
import type { Target } from '../target';
import { leafCall, openingCalls, withValues, type LeafCalls } from './support/calls';
import { CHAIN_LIMITS, declareWriter, printInJava } from './support/java';

const CALLS: LeafCalls = { text: '.text', raw: '.raw' };

/** JATL reads `$$` as `$` and `${x:-y}` as `y`: once in text, twice in an attribute. It leaves a plain `${x}` alone. */
const escapeDollars = (value: string): string =>
  /\$\$|\$\{[^]*:-/.test(value) ? value.replaceAll('$', () => '$$') : value;

export const javaJatl: Target = {
  language: java,
  limits: CHAIN_LIMITS,
  adapt(node) {
    if (node.kind !== 'element' && node.kind !== 'text') return [raw(node)];
    return [withValues(node, escapeDollars, (value) => escapeDollars(escapeDollars(value)))];
  },
  write(markup, coder) {
    const type = coder.use('com.googlecode.jatl.Html');
    const { routines, body } = writeStream(markup, coder, {
      type,
      chained: true,
      open: (element) => openingCalls('.start', '.attr', element, coder),
      close: '.end()',
      leaf: (leaf) => leafCall(CALLS, leaf, coder),
    });
    // Its indentation goes into text too, and only a subclass can turn it off.
    const builder = `${type} xml = new ${type}(writer) {{ indent(indentOff); }};`;
    return {
      routines,
      statements: [declareWriter(coder), builder, ...body, 'xml.done();'],
      variable: 'writer',
      print: () => [printInJava(markup, 'writer', coder)],
    };
  },
};
