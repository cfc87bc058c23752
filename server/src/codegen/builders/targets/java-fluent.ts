import { type Doc, verbatim } from '../../../languages/writing/printer';
import type { Coder } from '../coder';
import { callsOf, type Methods, writeStream } from '../shapes/calls';
import type { Target } from '../target';
import { CHAIN_LIMITS, ESCAPE_METHOD } from './support/java';

const METHODS: Methods = {
  start: '.beginElement',
  attribute: '.attr',
  end: '.endElement',
  text: '.text',
  cdata: '.cdata',
  comment: '.comment',
  instruction: '.pi',
  doctype: '.doctype',
};

/** In a user's class, all of it goes into the one nested class, so that no other name can clash. */
const helperSource = (coder: Coder): string => String.raw`/** Writes XML as it is told, and adds no white space. */
static final class FluentXml {
    private final StringBuilder out = new StringBuilder();
    private final ${coder.use('java.util.Deque')}<String> open = new ${coder.use('java.util.ArrayDeque')}<>();
    private boolean inStartTag;

    FluentXml beginElement(String name) {
        write("<" + name).open.push(name);
        inStartTag = true;
        return this;
    }

    FluentXml attr(String name, String value) {
        if (!inStartTag) throw new IllegalStateException("The attribute " + name + " comes after content.");
        out.append(" " + name + "=\"" + escape(value, true) + "\"");
        return this;
    }

    FluentXml endElement() {
        String name = open.pop();
        out.append(inStartTag ? "/>" : "</" + name + ">");
        inStartTag = false;
        return this;
    }

    FluentXml text(String text) { return write(escape(text, false)); }
    FluentXml cdata(String text) { return write("<![CDATA[" + text.replace("]]>", "]]]]><![CDATA[>") + "]]>"); }
    FluentXml comment(String text) { return write("<!--" + text + "-->"); }
    FluentXml pi(String target, String data) { return write("<?" + target + " " + data + "?>"); }
    FluentXml doctype(String source) { return write(source); }
    @Override public String toString() { return out.toString(); }

    private FluentXml write(String markup) {
        out.append(inStartTag ? ">" : "").append(markup);
        inStartTag = false;
        return this;
    }
${coder.setup.isProgram ? `}\n\n${ESCAPE_METHOD}` : `\n${ESCAPE_METHOD.replace(/^/gm, '    ')}\n}`}`;

export const javaFluent: Target = {
  limits: CHAIN_LIMITS,
  write(markup, coder) {
    const api = { ...callsOf(METHODS, coder), type: 'FluentXml', created: 'new FluentXml()', isChained: true };
    const helpers = (): Doc[] => (hasHelper(coder) ? [] : [verbatim(helperSource(coder))]);
    return { ...writeStream(markup, coder, api), helpers };
  },
};

/** A file that names the helper without declaring it gets it from another file. */
function hasHelper({ destination: { names, code, classCode } }: Coder): boolean {
  const declaration = /\bstatic final class FluentXml\b/;
  return declaration.test(classCode) || (names.has('FluentXml') && !declaration.test(code));
}
