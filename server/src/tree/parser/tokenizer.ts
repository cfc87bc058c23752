import { forbiddenCharacterMessage, isSpace } from '../characters';
import { Byte } from '../scanner/byte';
import { Saxes, State } from './saxes-internals';
import { type ForwardSearch, forwardSearch, readSection, sectionAt } from './sections';
import { recoverTag } from './tag-recovery';
import type { AttributeToken, TextForm, TokenSink } from './tokens';

const LONE_SURROGATE = /\p{Surrogate}/gu;

/** Unwinds saxes from faulty markup. Made once, since a stack trace for each fault would be the main cost. */
const FAULTY_MARKUP = new Error('faulty markup');

/**
 * saxes reads text and sound tags. It restarts after each section, and after a tag that it has left to `recoverTag`.
 * Overriding its methods, unlike `on()`, adds no properties later, which would make V8 six times slower here.
 */
export class Tokenizer extends Saxes {
  private readonly search: ForwardSearch;
  private textStart = 0;
  private textForm: TextForm = 'plain';
  private markupStart = 0;
  private tagName = '';
  private attributes: AttributeToken[] = [];
  private attributeStart = 0;

  constructor(
    private readonly source: string,
    private readonly sink: TokenSink,
  ) {
    super({ fragment: true, position: false });
    // saxes would swallow whatever follows a lone surrogate, so it sees another forbidden character instead.
    this.chunk = source.isWellFormed() ? source : source.replace(LONE_SURROGATE, '\uffff');
    this.search = forwardSearch(source);
  }

  /** Feeds the tokens from `start` on to the sink. Nesting, references and namespaces are the sink's. */
  run(start: number): void {
    this.resumeText(start);
    while (!this.readOn()) this.resumeText(recoverTag(this.source, this.markupStart, this.sink));
    this.flushText(this.source.length);
  }

  /** False if it stops in faulty markup. */
  private readOn(): boolean {
    const { stateTable } = this;
    const { length } = this.source;
    try {
      while (this.i < length) stateTable[this.state].call(this);
    } catch (error) {
      if (error !== FAULTY_MARKUP) throw error;
      return false;
    }
    return this.state === State.Text || (this.state === State.Entity && this.entityReturnState === State.Text);
  }

  private resumeText(offset = this.i): void {
    this.state = State.Text;
    this.i = this.textStart = offset;
    this.forbiddenState = 0;
    this.textForm = 'plain';
    this.name = this.text = '';
  }

  private flushText(end: number): void {
    if (end > this.textStart) this.sink.text(this.textStart, end, this.textForm);
  }

  protected override fail(): void {
    if (this.state !== State.Text) throw FAULTY_MARKUP;
    const code = this.source.charCodeAt(this.prevI);
    if (code !== Byte.GreaterThan)
      return this.sink.error('syntax', forbiddenCharacterMessage(code), this.prevI, this.i);
    this.sink.error('syntax', 'Text cannot hold "]]>". Write "]]&gt;".', this.i - ']]>'.length, this.i);
  }

  protected override sText(): void {
    this.handleTextInRoot();
    if (this.state === State.Entity) this.textForm = 'references';
    if (this.state !== State.AfterLessThan) return;
    const { source, prevI: start } = this;
    this.markupStart = start;
    this.flushText(start);
    // Most markup is a tag, which the second character shows at once.
    const second = source[start + 1];
    if ((second === '!' || second === '?') && sectionAt(source, start)) {
      this.resumeText(readSection(source, start, this.search, this.sink));
    }
  }

  /** saxes would read to the next `;`, however far. The sink checks references; this only notes that there is one. */
  protected override sEntity(): void {
    this.state = this.entityReturnState;
    this.text = '&';
  }

  /** Does what saxes does, without creating its two objects for each tag. */
  protected override sOpenTag(): void {
    const next = this.captureNameChars();
    this.tagName = this.name;
    this.name = this.text = '';
    this.attributes = [];
    if (next === Byte.GreaterThan) this.openTag();
    else if (next === Byte.Slash) this.state = State.TagSlash;
    else if (isSpace(next)) this.state = State.BetweenAttributes;
    else this.fail();
  }

  protected override sAttribName(): void {
    this.attributeStart = this.i;
    super.sAttribName();
  }

  protected override pushAttribPlain(name: string): void {
    // saxes gathers `text` only when the value differs from its source.
    this.attributes.push({ name, start: this.attributeStart, end: this.i, encoded: this.text !== '' });
  }

  protected override openTag(): void {
    this.sink.startTag(this.tagName, this.attributes, this.markupStart, this.i, '>', false);
    this.resumeText();
  }

  protected override openSelfClosingTag(): void {
    this.sink.startTag(this.tagName, this.attributes, this.markupStart, this.i, '/>', false);
    this.resumeText();
  }

  protected override closeTag(): void {
    if (this.name === '') this.fail();
    this.sink.endTag(this.name, this.markupStart, this.i, false);
    this.resumeText();
  }
}
