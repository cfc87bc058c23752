// Where an export goes.
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { formatMegabytes, XenError } from '../tree/errors';
import { withPlainErrors } from './file-errors';
import { createScratch, discard, overwrite, type Scratch } from './write';

const MAX_TEXT_LENGTH = 64 * 1024 * 1024;
/** Other requests get their turn after this many bytes. */
const CHUNK_BYTES = 4 * 1024 * 1024;

export class TextSink {
  private text = '';

  async write(text: string): Promise<void> {
    if (this.text.length + text.length > MAX_TEXT_LENGTH) {
      const limit = formatMegabytes(MAX_TEXT_LENGTH);
      throw new XenError(`The text is longer than the limit of ${limit}. Export it to a file.`);
    }
    this.text += text;
  }

  finish(): string {
    return this.text;
  }

  close(): void {}
}

/** Touches the target only at the end, so an export that fails or is cancelled leaves the old file. */
export class FileSink {
  private readonly draft: Scratch;

  constructor(private readonly path: string) {
    const old = withPlainErrors('write', () => fs.statSync(path, { throwIfNoEntry: false }));
    if (old && !old.isFile()) throw new XenError('The target is not a regular file.');
    if (!fs.existsSync(dirname(path))) throw new XenError(`The folder ${dirname(path)} does not exist.`);
    withPlainErrors('write', () => fs.accessSync(old ? path : dirname(path), fs.constants.W_OK));
    this.draft = withPlainErrors('write', () => createScratch(path));
  }

  async write(text: string): Promise<void> {
    const bytes = Buffer.from(text);
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
      withPlainErrors('write', () => fs.writeFileSync(this.draft.descriptor, bytes.subarray(at, at + CHUNK_BYTES)));
      await new Promise(setImmediate);
    }
  }

  finish(): string {
    const isNew = !fs.existsSync(this.path);
    if (isNew) withPlainErrors('write', () => fs.appendFileSync(this.path, ''));
    try {
      overwrite(this.path, this.draft.descriptor);
    } catch (error) {
      if (isNew) fs.rmSync(this.path);
      throw error;
    }
    return '';
  }

  close(): void {
    discard(this.draft);
  }
}
