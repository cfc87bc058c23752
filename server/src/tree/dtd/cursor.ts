import { matchAt, NAME_HERE, SPACE, sticky } from '../characters';

const SPACES = sticky(`${SPACE}+`);
const QUOTE = sticky(`["']`);
const AFTER_VALUE = sticky(`${SPACE}|[>[]`);

/** A fault in a declaration. Not an Error: it never leaves the DTD reader, and needs no stack. */
export class DtdFault {
  constructor(
    readonly message: string,
    readonly offset: number,
  ) {}
}

/** A place in the text of a DTD. */
export class DtdCursor {
  constructor(
    readonly text: string,
    public at = 0,
  ) {}

  get atEnd(): boolean {
    return this.at >= this.text.length;
  }

  sees(word: string): boolean {
    return this.text.startsWith(word, this.at);
  }

  /** Consumes a word or a sticky pattern, and returns it; empty if it is not next. */
  take(wanted: string | RegExp): string {
    let taken: string;
    if (typeof wanted === 'string') taken = this.sees(wanted) ? wanted : '';
    else taken = matchAt(wanted, this.text, this.at)?.[0] ?? '';
    this.at += taken.length;
    return taken;
  }

  expect(wanted: string | RegExp, description = `"${String(wanted)}"`): string {
    return this.take(wanted) || this.fail(`Expected ${description} in the document type declaration.`);
  }

  skipSpace(): boolean {
    return this.take(SPACES) !== '';
  }

  space(): void {
    this.expect(SPACES, 'a space');
  }

  name(): string {
    return this.expect(NAME_HERE, 'a name');
  }

  nameWithoutColon(): string {
    const name = this.name();
    return name.includes(':') ? this.fail(`The name ${name} cannot hold a colon.`, this.at - name.length) : name;
  }

  quoted(): string {
    const start = this.at;
    const quote = this.expect(QUOTE, 'a quoted value');
    const end = this.text.indexOf(quote, this.at);
    const value = this.text.slice(this.at, Math.max(end, this.at));
    // If text follows the quote at once, it opens another value and does not close this one.
    if (end < 0 || (value.includes('<') && !matchAt(AFTER_VALUE, this.text, end + 1))) {
      this.fail(`This value lacks its closing ${quote}.`, start);
    }
    this.at = end + 1;
    return value;
  }

  fail(message: string, offset = this.at): never {
    throw new DtdFault(message, offset);
  }
}
