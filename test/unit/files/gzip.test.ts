import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { contentOf } from '../../../server/src/files/read';

const PACKED = gzipSync('<r/>');

test('several members are one content, and other bytes may follow them', () => {
  const { bytes, trailing } = contentOf(Buffer.concat([PACKED, PACKED, Buffer.from('signature')]));
  expect([String(bytes), String(trailing)]).toEqual(['<r/><r/>', 'signature']);
});

test.each([
  ['its data', PACKED.subarray(0, 12)],
  ['a header that announces an extra field', Buffer.from('1f8b0804000000000003', 'hex')],
])('a file that is cut off in %s says so', (_, packed) => {
  expect(() => contentOf(packed)).toThrow('compressed with gzip, but damaged: unexpected end of file.');
});
