import { matchAt, SPACE, sticky } from './characters';

const SPACES = sticky(`${SPACE}+`);

/** A place in a text that is being read. */
export class Cursor {
  constructor(
    readonly text: string,
    public at = 0,
  ) {}

  sees(wanted: string | RegExp): boolean {
    return typeof wanted === 'string' ? this.text.startsWith(wanted, this.at) : !!matchAt(wanted, this.text, this.at);
  }

  /** Consumes a word or a sticky pattern, and returns it; empty if it is not next. */
  take(wanted: string | RegExp): string {
    const start = this.at;
    if (this.sees(wanted)) this.at = typeof wanted === 'string' ? start + wanted.length : wanted.lastIndex;
    return this.text.slice(start, this.at);
  }

  skipSpace(): boolean {
    return this.take(SPACES) !== '';
  }
}
