import { matchAt, NAME_HERE, SPACE, sticky } from '../characters';
import { Cursor } from '../cursor';

const QUOTE = sticky(`["']`);
const AFTER_VALUE = sticky(`${SPACE}|[>[]`);

/** A fault in a declaration. Not an Error: it never leaves the DTD reader, and needs no stack. */
export class DtdFault {
  constructor(
    readonly message: string,
    readonly offset: number,
  ) {}
}

/** A place in the text of a DTD. It throws a DtdFault where it does not find what it is asked for. */
export class DtdCursor extends Cursor {
  expect(wanted: string | RegExp, description = `"${String(wanted)}"`): string {
    return this.take(wanted) || this.fail(`Expected ${description} in the document type declaration.`);
  }

  space(): void {
    if (!this.skipSpace()) this.expect(' ', 'a space');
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
