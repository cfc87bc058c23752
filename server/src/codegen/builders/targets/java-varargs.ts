import { type Doc, verbatim } from '../../../languages/writing/printer';
import { conditional } from '../../../languages/writing/syntax';
import type { Coder } from '../coder';
import { multilineCall, writeNested } from '../shapes/nested';
import type { Target } from '../target';
import { ESCAPE_METHOD } from './support/java';

const METHODS = 'attr|cdata|comment|doctype|each|elem|escape|nodes|pi|repeat';

function helperSource(coder: Coder): string {
  return String.raw`/** Written XML: attributes, content or both. Anything else among a call's content is text. */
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
static <T> Xml each(T[] rows, ${coder.use('java.util.function.Function')}<T, Xml> build) { return nodes(${coder.use('java.util.Arrays')}.stream(rows).map(build).toArray()); }
static Xml repeat(int count, Xml xml) { return nodes(${coder.use('java.util.Collections')}.nCopies(count, xml).toArray()); }

${ESCAPE_METHOD}`;
}

export const javaVarargs: Target = {
  write(markup, coder) {
    const { suffix, isPresent } = findHelper(coder);
    const own = (name: string): string => name + suffix;
    const code = writeNested(markup, coder, {
      type: own('Xml'),
      element: ({ name }) => ({ head: own('elem'), name: coder.string(name) }),
      attribute: (each) => coder.attribute(own('attr'), each),
      leaf: (leaf) => coder.leaf({ [leaf.kind]: own(leaf.kind === 'instruction' ? 'pi' : leaf.kind) }, leaf),
      repeat({ list, row, count }, body) {
        if (coder.isFunction) return [`${own('nodes')}(${list}.stream().map(${row} -> `, body, ').toArray())'];
        return [list ? `${own('each')}(${list}, ${row} -> ` : `${own('repeat')}(${count}, `, body, ')'];
      },
      when: (condition, argument) => conditional(condition, argument, `${own('nodes')}()`),
      list: (nodes) => multilineCall(coder, own('nodes'), [], nodes),
    });
    const helpers = (): Doc[] => {
      const source = helperSource(coder).replace(new RegExp(String.raw`\bXml\b|\b(?:${METHODS})(?=\()`, 'g'), own);
      // A subclass may get the helper too, and its methods could not hide these.
      return [verbatim(coder.setup.isProgram ? source : source.replace(/^static(?! final class)/gm, 'private static'))];
    };
    return { ...code, type: own('Xml'), helpers: isPresent ? undefined : helpers };
  },
};

/** Where the file has other things of the helper's names, all of these get a number. */
function findHelper({ destination: { names, code, classCode } }: Coder): { suffix: string; isPresent: boolean } {
  const present = /\bXml(\d*) elem\1\(String /.exec(classCode) ?? /\bimport static [\w.]+\.elem();/.exec(code);
  if (present) return { suffix: present[1], isPresent: true };
  for (let number = 1; ; number++) {
    const suffix = number > 1 ? String(number) : '';
    const methods = new RegExp(String.raw`(?<![\w.])(?:${METHODS})${suffix}\s*\(`);
    if (!names.has(`Xml${suffix}`) && !methods.test(code)) return { suffix, isPresent: false };
  }
}
