// In iconv-lite's place for browsers, where it would need Node's modules and add half a megabyte of tables.
import { XenError } from '../../tree/errors';

/** What only Node misreads, by the names that a browser knows. */
const IN_BROWSER: Record<string, string> = { 'euc-kr': 'euc-kr', 'windows-949': 'euc-kr', 'big5-hkscs': 'big5' };

export function encodingExists(): boolean {
  return false;
}

export function getDecoder(encoding: string): { write(bytes: Uint8Array): string } {
  const decoder = decoderFor(encoding);
  return { write: (bytes) => decoder.decode(bytes, { stream: true }) };
}

export function decode(bytes: Uint8Array, encoding: string): string {
  return decoderFor(encoding).decode(bytes);
}

export function encode(_: string, encoding: string): never {
  throw unsupported(encoding);
}

function decoderFor(encoding: string): InstanceType<typeof TextDecoder> {
  if (!Object.hasOwn(IN_BROWSER, encoding)) throw unsupported(encoding);
  return new TextDecoder(IN_BROWSER[encoding]);
}

function unsupported(encoding: string): XenError {
  return new XenError(`The encoding ${encoding.toUpperCase()} is not supported in a browser.`);
}
