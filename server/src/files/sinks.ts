// Where an export goes.
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { formatMegabytes } from '../tree/limits';
import { XenError } from '../tree/xen-error';
import { withPlainErrors } from './file-errors';

const MAX_TEXT_LENGTH = 64 * 1024 * 1024;
/** Other requests get their turn after this many bytes. */
const CHUNK_BYTES = 4 * 1024 * 1024;

export class TextSink {
  private text = '';

  async write(text: string): Promise<void> {
    if (this.text.length + text.length > MAX_TEXT_LENGTH) {
      throw new XenError(
        `The text is longer than the limit of ${formatMegabytes(MAX_TEXT_LENGTH)}. Export it to a file.`,
      );
    }
    this.text += text;
  }

  finish(): string {
    return this.text;
  }

  close(): void {}
}

/** Writes beside the target and renames at the end, so an export that fails or is cancelled leaves the old file. */
export class FileSink {
  private readonly path: string;
  private readonly temporary: string;
  private descriptor: number | undefined;

  constructor(fsPath: string) {
    const old = withPlainErrors('write', () => fs.statSync(fsPath, { throwIfNoEntry: false }));
    if (old && !old.isFile()) throw new XenError('The target is not a regular file.');
    // Renaming would succeed over a read-only file, and would replace a link instead of following it.
    if (old) withPlainErrors('write', () => fs.accessSync(fsPath, fs.constants.W_OK));
    this.path = old ? fs.realpathSync(fsPath) : fsPath;
    if (!fs.existsSync(dirname(this.path))) throw new XenError(`The folder ${dirname(this.path)} does not exist.`);
    this.temporary = join(dirname(this.path), `.xen-${randomUUID()}.tmp`);
    this.descriptor = withPlainErrors('write', () => fs.openSync(this.temporary, 'wx', old?.mode));
  }

  async write(text: string): Promise<void> {
    const bytes = Buffer.from(text);
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
      withPlainErrors('write', () => fs.writeFileSync(this.descriptor!, bytes.subarray(at, at + CHUNK_BYTES)));
      await new Promise(setImmediate);
    }
  }

  finish(): string {
    this.release();
    withPlainErrors('write', () => fs.renameSync(this.temporary, this.path));
    return '';
  }

  close(): void {
    this.release();
    fs.rmSync(this.temporary, { force: true });
  }

  private release(): void {
    if (this.descriptor !== undefined) fs.closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}
