import { conditional } from '../../../languages/writing/syntax';
import { multilineCall, writeNested } from '../shapes/nested';
import type { Target } from '../target';
import { attributeCall, leafCall, type LeafCalls } from './support/calls';
import { ESCAPE_METHOD, printInJava } from './support/java';

const CALLS: LeafCalls = { cdata: 'cdata', comment: 'comment', instruction: 'pi' };

const HELPER = String.raw`/** Written XML: attributes, content or both. Anything else among a call's content is text. */
static final class Xml {
    final String attributes;
    final String content;

    Xml(String attributes, String content) {
        this.attributes = attributes;
        this.content = content;
    }

    @Override public String toString() { return content; }
}

static Xml elem(String name, Object... content) {
    Xml inner = nodes(content);
    String rest = inner.content.isEmpty() ? "/>" : ">" + inner.content + "</" + name + ">";
    return new Xml("", "<" + name + inner.attributes + rest);
}

static Xml nodes(Object... items) {
    StringBuilder attributes = new StringBuilder();
    StringBuilder content = new StringBuilder();
    for (Object item : items) {
        if (item instanceof Xml) attributes.append(((Xml) item).attributes);
        content.append(item instanceof Xml ? item : escape(item.toString(), false));
    }
    return new Xml(attributes.toString(), content.toString());
}

static Xml attr(String name, String value) { return new Xml(" " + name + "=\"" + escape(value, true) + "\"", ""); }
static Xml cdata(String text) { return new Xml("", "<![CDATA[" + text.replace("]]>", "]]]]><![CDATA[>") + "]]>"); }
static Xml comment(String text) { return new Xml("", "<!--" + text + "-->"); }
static Xml pi(String target, String data) { return new Xml("", "<?" + target + " " + data + "?>"); }
static Xml doctype(String source) { return new Xml("", source); }
static <T> Xml each(T[] rows, Function<T, Xml> build) { return nodes(Arrays.stream(rows).map(build).toArray()); }
static Xml repeat(int count, Xml xml) { return nodes(Collections.nCopies(count, xml).toArray()); }

${ESCAPE_METHOD}`;

export const javaVarargs: Target = {
  write(markup, coder) {
    const code = writeNested(markup, coder, {
      type: 'Xml',
      element: ({ name }) => ({ head: 'elem', name: coder.string(name) }),
      attribute: (each) => attributeCall('attr', each, coder),
      leaf: (leaf) => leafCall(CALLS, leaf, coder),
      doctype: ({ source }) => coder.call('doctype', coder.string(source)),
      repeat: ({ list, row, count }, body) => [list ? `each(${list}, ${row} -> ` : `repeat(${count}, `, body, ')'],
      when: (condition, argument) => conditional(condition, argument, 'nodes()'),
      list: (nodes) => multilineCall(coder, 'nodes', [], nodes),
    });
    return {
      ...code,
      helper: HELPER,
      print() {
        for (const name of ['Arrays', 'Collections', 'function.Function']) coder.use(`java.util.${name}`);
        return [printInJava(markup, 'xml', coder)];
      },
    };
  },
};
