import { matchAt, NAME, NAME_HERE, reportForbidden, SPACE, sticky } from '../characters';
import { recoverStartTag } from './start-tag-recovery';
import type { TokenSink } from './tokens';

const END_TAG = sticky(`</${SPACE}*(${NAME})?[^<>]*(>?)`);
const UP_TO_MARKUP = sticky('[^<]*?(?=\\?>)');
const TARGET = sticky(`${NAME}(?=${SPACE}|\\?>)`);

/** Markup that runs to a terminator, whatever lies between. */
export const SECTIONS = [
  { opener: '<!--', terminator: '-->', description: 'comment' },
  { opener: '<![CDATA[', terminator: ']]>', description: 'CDATA section' },
  { opener: '<?', terminator: '?>', description: 'processing instruction' },
] as const;
type Section = (typeof SECTIONS)[number];
const [COMMENT, CDATA, INSTRUCTION] = SECTIONS;

/** Reads markup that saxes rejected: says in plain words what is wrong, and passes on what was probably meant. */
export class MarkupRecovery {
  /** Sections whose terminator does not occur again. Searching for it each time would be quadratic. */
  private readonly unterminated: Section[] = [];

  constructor(
    private readonly text: string,
    private readonly sink: TokenSink,
  ) {}

  isKnownToBeUnterminated(start: number): boolean {
    return this.unterminated.some(({ opener }) => this.text.startsWith(opener, start));
  }

  /** Takes the offset of a `<`, and returns where sound text resumes. */
  recover(start: number): number {
    const { text, sink } = this;
    const section = SECTIONS.find(({ opener }) => text.startsWith(opener, start));
    if (section) return this.section(section, start);
    if (text.slice(start, start + '<!DOCTYPE'.length).toUpperCase() === '<!DOCTYPE') return sink.doctype(start);
    if (text.startsWith('</', start)) return this.endTag(start);
    if (matchAt(NAME_HERE, text, start + 1)) return recoverStartTag(text, start, sink);
    const message = text.startsWith('<!', start)
      ? 'Expected "<!--" or "<![CDATA[".'
      : 'Expected a tag name after "<". For the character itself, write "&lt;".';
    sink.error('syntax', message, start, start + 1);
    sink.text(start, start + 1, true);
    return start + 1;
  }

  private endTag(start: number): number {
    const [tag, name = '', closer] = matchAt(END_TAG, this.text, start)!;
    const end = start + tag.length;
    let message = `The end tag </${name}> can hold nothing but its name.`;
    if (!name) message = 'Expected an element name after "</".';
    else if (!closer) message = `The end tag </${name}> lacks its ">".`;
    this.sink.error('syntax', message, start, start + tag.trimEnd().length);
    this.sink.endTag(name, start, end, true);
    return end;
  }

  private section(section: Section, start: number): number {
    const { text, sink } = this;
    const bodyStart = start + section.opener.length;
    const bodyEnd = this.findTerminator(section, bodyStart);
    if (bodyEnd < 0) {
      sink.error('unterminated', `This ${section.description} lacks its "${section.terminator}".`, start, bodyStart);
      const next = text.indexOf('<', bodyStart);
      return next < 0 ? text.length : next;
    }
    const end = bodyEnd + section.terminator.length;
    reportForbidden(text.slice(bodyStart, bodyEnd), bodyStart, (message, at) =>
      sink.error('syntax', message, at, at + 1),
    );
    if (section === CDATA) sink.cdata(start, end);
    else if (section === COMMENT) this.comment(start, end);
    else this.instruction(start, end);
    return end;
  }

  private findTerminator(section: Section, from: number): number {
    const { text } = this;
    if (this.unterminated.includes(section)) return -1;
    const target = section === INSTRUCTION ? (matchAt(TARGET, text, from)?.[0] ?? 'xml') : undefined;
    // Without a target it is not an instruction, so it must not swallow the markup after it.
    if (target === 'xml') return matchAt(UP_TO_MARKUP, text, from) ? UP_TO_MARKUP.lastIndex : -1;
    if (section === COMMENT) {
      // A terminator after another opener belongs to that one.
      const boundary = /-->|<!--(?!>)/g;
      boundary.lastIndex = from;
      const found = boundary.exec(text);
      if (found) return found[0] === section.terminator ? found.index : -1;
    }
    const at = text.indexOf(section.terminator, from);
    if (at < 0) this.unterminated.push(section);
    return at;
  }

  private comment(start: number, end: number): void {
    const dashes = this.text.indexOf('--', start + COMMENT.opener.length);
    if (dashes < end - COMMENT.terminator.length) {
      this.sink.error('syntax', 'A comment cannot hold "--".', dashes, dashes + '--'.length);
    }
    this.sink.comment(start, end);
  }

  private instruction(start: number, end: number): void {
    const target = matchAt(TARGET, this.text, start + '<?'.length)?.[0];
    if (target === undefined) {
      this.sink.error('syntax', 'Expected a name and a space after "<?".', start, start + '<?'.length);
    } else if (target.toLowerCase() === 'xml') {
      this.sink.xmlDeclaration(start, end);
    } else {
      this.sink.instruction(target, start, end);
    }
  }
}
