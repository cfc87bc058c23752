import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { sourceOf } from '../../../server/src/edits/text-edits';
import { editBytes } from '../../../server/src/files/encode';
import { parse } from '../../../server/src/tree/parse';

test.each(['😀', 'a😀', '日😀', '😀😀', '😀日'])('an edit after %s finds its place in GB18030', (text) => {
  const file = { encoding: 'gb18030', bytes: iconv.encode(`<r>${text}</r>`, 'gb18030') };
  for (const end of [text.length + 3, text.length + 4]) {
    const xml = `<r>${text}</r>`;
    const pieces = editBytes(file, parse(xml).source, sourceOf([{ start: end, end, text: 'x' }]));
    expect(iconv.decode(Buffer.concat(pieces), 'gb18030')).toBe(`${xml.slice(0, end)}x${xml.slice(end)}`);
  }
});
