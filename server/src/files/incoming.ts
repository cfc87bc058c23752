// A file that Node's thread pool reads while its first parts are already in use.
import { close, fstatSync, openSync, read, readSync } from 'node:fs';
import { LIMITS } from '../tree/limits';

const FIRST_PART_BYTES = 256 * 1024;
/** Reading is about this many times as fast as scanning, so each part arrives while the one before is scanned. */
const GROWTH = 3;

export class IncomingFile {
  readonly bytes: Buffer;
  /** How many of the bytes, at their end, are not there yet. */
  missing: number;
  /** It could not be read, or its size has changed. */
  hasFailed = false;
  /** Resolves once `missing` or `hasFailed` has changed. */
  nextPart = Promise.resolve();
  private isWanted = true;
  /** One byte longer than the file, to show whether that has grown. */
  private readonly room: Buffer;

  private constructor(private readonly descriptor: number) {
    const size = Math.min(fstatSync(descriptor).size, LIMITS.fileBytes);
    this.room = Buffer.allocUnsafeSlow(size + 1);
    this.bytes = this.room.subarray(0, size);
    this.missing = size - readSync(descriptor, this.bytes, 0, Math.min(FIRST_PART_BYTES, size), 0);
    this.readOn(FIRST_PART_BYTES * GROWTH);
  }

  /** With its first part. Undefined if the file is out of reach. */
  static open(path: string): IncomingFile | undefined {
    let descriptor: number | undefined;
    try {
      return new IncomingFile((descriptor = openSync(path, 'r')));
    } catch {
      if (descriptor !== undefined) close(descriptor, () => {});
      return undefined;
    }
  }

  /** Reads no further part. */
  abandon(): void {
    this.isWanted = false;
  }

  private readOn(most: number): void {
    const start = this.bytes.length - this.missing;
    const length = Math.min(most, this.missing);
    const isLast = length === this.missing;
    this.nextPart = new Promise((resolve) => {
      read(this.descriptor, this.room, start, isLast ? length + 1 : length, start, (error, bytesRead) => {
        this.hasFailed = error !== null || bytesRead !== length;
        if (!this.hasFailed) this.missing -= length;
        if (isLast || this.hasFailed || !this.isWanted) close(this.descriptor, () => {});
        else this.readOn(most * GROWTH);
        resolve();
      });
    });
  }
}
