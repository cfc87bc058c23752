// JavaScript knows no Unicode blocks. xspattern does, but tells only whether a character is in one.
import { getOrInsert } from '../../../tree/get-or-insert';
import { ensure } from '../../../tree/set-up';

/** Its package does not export its types. */
interface XsPattern {
  compile(pattern: string, options: { language: 'xpath' }): (text: string) => boolean;
}

/** Blocks start and end at multiples of this. */
const BLOCK_UNIT = 16;
const CODE_POINTS = 0x110000;

const ranges = new Map<string, string>();
let xspattern: XsPattern;

function load(): void {
  xspattern = require('xspattern') as XsPattern;
}

/** For a name such as `IsGreek`, the block as the inside of a character class. Undefined if there is none. */
export function blockRange(name: string): string | undefined {
  if (!/^Is[a-zA-Z\d-]+$/.test(name)) return undefined;
  ensure(load);
  let isInBlock: (text: string) => boolean;
  try {
    isInBlock = xspattern.compile(`\\p{${name}}`, { language: 'xpath' });
  } catch {
    return undefined;
  }
  return getOrInsert(ranges, name, () => {
    let range = '';
    for (let start = 0; start < CODE_POINTS; start += BLOCK_UNIT) {
      if (!isInBlock(String.fromCodePoint(start))) continue;
      range += `\\u{${start.toString(16)}}-\\u{${(start + BLOCK_UNIT - 1).toString(16)}}`;
    }
    return range;
  });
}
