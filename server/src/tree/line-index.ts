import type { Position, Range } from '../protocol';
import { lowerBound } from './collections';
import type { Span, XmlError } from './node';
import { shiftRange } from './shift';
import { findLineStarts, type SourceText } from './source-text';
import { Utf8Text } from './utf8-text';

/** Converts between offsets and lines. Built on first use. */
export class LineIndex {
  private lineStarts: Int32Array | undefined;

  constructor(private readonly source: SourceText) {}

  private get starts(): Int32Array {
    return (this.lineStarts ??= new Int32Array(this.source.lineStarts()));
  }

  locate(offset: number): Position {
    const starts = this.source instanceof Utf8Text ? this.source.lineStarts(offset) : this.starts;
    const line = lowerBound(starts, offset + 1) - 1;
    return { line, character: offset - starts[line] };
  }

  /** A place past the end of its line, or of the text, means that end. */
  offsetAt({ line, character }: Position): number {
    const { starts, source } = this;
    if (line < 0) return 0;
    if (line >= starts.length) return source.length;
    const [wanted, next] = [starts[line] + Math.max(character, 0), starts[line + 1]];
    if (next === undefined) return Math.min(wanted, source.length);
    return Math.min(wanted, next - (next >= 2 && source.slice(next - 2, next) === '\r\n' ? 2 : 1));
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.locate(start), end: this.locate(end) };
  }

  spanOf({ start, end }: Range): Span {
    const [from, to] = [this.offsetAt(start), this.offsetAt(end)];
    return { start: Math.min(from, to), end: Math.max(from, to) };
  }

  /** The message of a fault, after its line and column. */
  describe({ start, message }: XmlError): string {
    const { line, character } = this.locate(start);
    return `Line ${line + 1}, column ${character + 1}: ${message}`;
  }

  /** Call after the source has had `[start, oldEnd)` replaced by `[start, newEnd)`. */
  update(start: number, oldEnd: number, newEnd: number): void {
    const old = this.lineStarts;
    if (!old) return;
    // One character more on each side, since the edit may split or join a CR LF.
    const from = Math.max(start - 1, 0);
    const added = findLineStarts(this.source.slice(from, newEnd + 1), from, []).filter((each) => each <= newEnd);
    const first = lowerBound(old, from + 1);
    const rest = lowerBound(old, oldEnd + 1);
    let starts = old;
    if (added.length !== rest - first) {
      starts = new Int32Array(first + added.length + old.length - rest);
      starts.set(old.subarray(0, first));
      starts.set(old.subarray(rest), first + added.length);
    }
    starts.set(added, first);
    shiftRange(starts, first + added.length, starts.length, newEnd - oldEnd);
    this.lineStarts = starts;
  }
}
