import { forbiddenCharacterMessage, isSpace } from '../characters';
import { MarkupRecovery } from './markup-recovery';
import { Saxes, State } from './saxes-internals';
import { TagEnd, type AttributeToken, type TokenSink } from './tokens';

const GREATER_THAN = '>'.charCodeAt(0);
const SLASH = '/'.charCodeAt(0);
const LONE_SURROGATE = /\p{Surrogate}/gu;

/** Unwinds saxes from faulty markup. Made once, since a stack trace for each fault would be the main cost. */
const FAULTY_MARKUP = new Error('faulty markup');

/** Feeds the tokens of `text`, from `start` on, to the sink. Nesting, references and namespaces are the sink's. */
export function tokenize(text: string, start: number, sink: TokenSink): void {
  new Tokenizer(text, sink).run(start);
}

/**
 * saxes reads all sound markup. Markup that it rejects goes to MarkupRecovery, and saxes restarts after it.
 * Overriding its methods, unlike `on()`, adds no properties later, which would make V8 six times slower here.
 */
class Tokenizer extends Saxes {
  private readonly markupRecovery: MarkupRecovery;
  private textStart = 0;
  private textIsPlain = true;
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
    this.markupRecovery = new MarkupRecovery(source, sink);
  }

  run(start: number): void {
    let offset = start;
    while (!this.readFrom(offset)) offset = this.markupRecovery.recover(this.markupStart);
    this.flushText(this.source.length);
  }

  /** False if it stops in faulty markup. */
  private readFrom(offset: number): boolean {
    const { stateTable } = this;
    const { length } = this.source;
    this.i = offset;
    this.forbiddenState = 0;
    this.resumeText();
    try {
      while (this.i < length) stateTable[this.state].call(this);
    } catch (error) {
      if (error !== FAULTY_MARKUP) throw error;
      return false;
    }
    return this.state === State.Text || (this.state === State.Entity && this.entityReturnState === State.Text);
  }

  private resumeText(): void {
    this.state = State.Text;
    this.textStart = this.i;
    this.textIsPlain = true;
    this.name = this.text = this.piTarget = '';
  }

  private flushText(end: number): void {
    if (end > this.textStart) this.sink.text(this.textStart, end, this.textIsPlain);
  }

  protected override fail(): void {
    if (this.state !== State.Text) throw FAULTY_MARKUP;
    const code = this.source.charCodeAt(this.prevI);
    if (code === GREATER_THAN) {
      this.sink.error('syntax', 'Text cannot hold "]]>". Write "]]&gt;".', this.i - ']]>'.length, this.i);
    } else {
      this.sink.error('syntax', forbiddenCharacterMessage(code), this.prevI, this.i);
    }
  }

  protected override sText(): void {
    this.handleTextInRoot();
    if (this.state === State.Entity) this.textIsPlain = false;
    if (this.state !== State.AfterLessThan) return;
    this.markupStart = this.prevI;
    this.flushText(this.markupStart);
    if (this.markupRecovery.isKnownToBeUnterminated(this.markupStart)) throw FAULTY_MARKUP;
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
    if (next === GREATER_THAN) this.openTag();
    else if (next === SLASH) this.state = State.TagSlash;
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
    this.sink.startTag(this.tagName, this.attributes, this.markupStart, this.i, TagEnd.Open, false);
    this.resumeText();
  }

  protected override openSelfClosingTag(): void {
    this.sink.startTag(this.tagName, this.attributes, this.markupStart, this.i, TagEnd.SelfClosing, false);
    this.resumeText();
  }

  protected override closeTag(): void {
    if (this.name === '') this.fail();
    this.sink.endTag(this.name, this.markupStart, this.i, false);
    this.resumeText();
  }

  protected override sCommentEnded(): void {
    super.sCommentEnded();
    this.sink.comment(this.markupStart, this.i);
    this.resumeText();
  }

  protected override sCDataEnding2(): void {
    super.sCDataEnding2();
    if (this.state !== State.Text) return;
    this.sink.cdata(this.markupStart, this.i);
    this.resumeText();
  }

  protected override sPIEnding(): void {
    const target = this.piTarget;
    const isSpaced = isSpace(this.source.charCodeAt(this.markupStart + '<?'.length + target.length));
    // saxes lets `<?a?b?>` pass.
    if (!isSpaced && this.source.charCodeAt(this.i) !== GREATER_THAN) this.fail();
    super.sPIEnding();
    if (this.state !== State.Text) return;
    this.sink.instruction(target, this.markupStart, this.i);
    this.resumeText();
  }
}
